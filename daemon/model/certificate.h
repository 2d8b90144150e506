#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

/// What reports and certificates say beside the measurement. A text that is not given is empty.
namespace borda {

struct Party {
  std::string name;
  std::string street;
  std::string post_code;
  std::string city;
  std::string country;  ///< Two capitals, by ISO 3166-1.
  std::string email;
};

struct WeightDetails {
  std::string serial_number;
  std::string manufacturer;
  std::string certificate;
  std::optional<std::chrono::sys_days> calibrated_on;
  std::optional<std::chrono::sys_days> calibrated_until;
  std::string material;
  std::string set;
  bool is_customers =
      false;  ///< Only a job lists it, so its id need not be unique in the laboratory.
  std::string calibrated_by;
  std::vector<std::string> other_names;  ///< That its DCC has for it. A scheme may use them too.
};

struct CertificateDetails {
  std::string number;
  Party customer;
  std::optional<Party> laboratory;  ///< In place of the site's.
  std::string performed_by;
  std::string signed_by;
  std::vector<std::chrono::sys_days>
      measured;  ///< Of typed-in data: the day, or the first and last.
  std::optional<std::chrono::sys_days> received;
  std::string order;
  std::string item;                  ///< What was calibrated, in the laboratory's words.
  std::vector<std::string> weights;  ///< The ids of those that it is for. Empty for all.
  std::optional<std::vector<std::string>> adjusted;  ///< Their ids, if it is said at all.
  std::vector<std::string> remarks;
};

}  // namespace borda
