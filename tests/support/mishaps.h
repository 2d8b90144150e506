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

}  // namespace borda::test
