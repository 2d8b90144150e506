#pragma once

#include <string>
#include <vector>

#include "core/quantity.h"

namespace borda::test {

/// How one seeded night ended.
struct RandomNight {
  std::string kind;
  std::vector<std::string> faults;
  std::vector<std::string> stops;  ///< The reasons. A person has resumed the run after each.
  bool finished = false;
  bool suspended = false;
  bool asked = false;  ///< The operator had to confirm a loading that was in place.
  bool passed = false;
  /// The codes of its warnings, but for those that say what any such design cannot see.
  std::vector<std::string> warnings;
  Mass error;              ///< The largest distance of a mass from the truth.
  Mass sd;                 ///< That the planted noise gives a mass.
  Mass limit;              ///< Five times that, and any rounding.
  bool covered = false;    ///< Each mass is within its U of the truth.
  int extra_readings = 0;  ///< Of load checks and spare cycles that the plan does not have.
  int readings = 0;
  std::string flaws;  ///< Of the journal.
  std::string log;

  [[nodiscard]] bool is_wrong() const { return passed && error > limit; }
  [[nodiscard]] bool is_silently_wrong() const { return is_wrong() && warnings.empty(); }
};

/// A night of `random_scheme`. A faulty one has two passing mishaps and two lies, each at a random
/// time of its planned length. When it stops, a person repairs all and resumes it an hour later;
/// one time in three, they first resume it as it is.
[[nodiscard]] RandomNight random_night(std::uint64_t seed, bool faulty);

}  // namespace borda::test
