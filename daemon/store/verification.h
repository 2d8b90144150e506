#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/store/issued.h"

namespace borda {

struct Verification {
  struct Whole {
    RunId run;
    std::string last_hash;  ///< In hexadecimal.
  };
  std::vector<std::string> problems;
  std::vector<Whole> whole;
  std::vector<RunId> damaged;
  std::size_t rows = 0;                         ///< Of the whole runs.
  std::vector<IssuedCertificate> certificates;  ///< Those of the whole runs.

  /// "Runs 1 to 3 and 5 are whole, and run 4 is not."
  [[nodiscard]] std::string summary() const;
};

/// Checks the file, every run's chain and every certificate, or one run alone. Damage is a problem,
/// not an exception.
[[nodiscard]] Verification verify_store(Store& store, std::optional<RunId> only = std::nullopt);

}  // namespace borda
