#pragma once

#include <span>

#include "tests/support/night.h"

namespace borda::test {

/// Something that goes wrong at one moment of a night, and then comes right by itself.
struct Mishap {
  const char* name;
  /// `cable` is the one that a command is about to enter.
  void (*strike)(Night& night, Cable& cable);
};

/// Those that a run must get over without help.
[[nodiscard]] std::span<const Mishap> passing_mishaps();

/// How one night with random faults ended.
struct RandomNight {
  int faults = 0;
  int resumptions = 0;  ///< By a person, after the run had stopped with a reason.
  bool finished = false;
  bool passed = false;
  Mass error;         ///< The largest distance of a mass from the truth.
  Mass limit;         ///< What noise alone could make of that.
  std::string flaws;  ///< Of the journal.
  std::string stops;  ///< The reasons.
  std::string log;

  [[nodiscard]] bool silently_wrong() const { return passed && error > limit; }
};

/// A night of about ten hours with a dozen faults, among them some that no protocol can notice (a
/// changed digit, a knock) and some that retrying cannot mend (a jam, another balance).
[[nodiscard]] RandomNight random_night(std::uint64_t seed);

}  // namespace borda::test
