#include "daemon/model/ownership.h"

#include <algorithm>
#include <array>

#include "drivers/text.h"

namespace borda {

bool Ownership::contradicts(const Ownership& other) const {
  return std::ranges::any_of(
      std::array{&Ownership::customer, &Ownership::set, &Ownership::serial_number},
      [&](auto member) {
        return !(this->*member).empty() && !(other.*member).empty() &&
               lower_case(this->*member) != lower_case(other.*member);
      });
}

std::string Ownership::text() const {
  std::string all = customer;
  const auto add = [&all](const char* label, const std::string& value) {
    if (!value.empty()) all += (all.empty() ? "" : ", ") + (label + value);
  };
  add("set ", set);
  add("serial number ", serial_number);
  return all;
}

Ownership ownership_of(const Scheme& scheme, const std::string& id) {
  const WeightDetails& details = scheme.lab.weight_details.at(id);
  return {scheme.certificate.customer.name, details.set, details.serial_number};
}

}  // namespace borda
