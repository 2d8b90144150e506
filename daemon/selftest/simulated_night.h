#pragma once

#include <string>
#include <vector>

#include "core/time.h"
#include "daemon/selftest/figure.h"

namespace borda::selftest {

struct NightCheck {
  Duration length{};
  std::size_t rows = 0;  ///< Of its journal.
  bool passed = false;
  bool journal_is_whole = false;
  bool solves_alike = false;   ///< From its stored readings, as when it finished.
  std::vector<Figure> masses;  ///< Minus nominal, in mg, against the planted ones.
  std::string error;

  [[nodiscard]] bool holds() const;
};

/// Measures config/night.yaml as `run --simulate` does, into a temporary database.
[[nodiscard]] NightCheck check_simulated_night();

}  // namespace borda::selftest
