#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/quantity.h"
#include "core/time.h"

namespace borda {

/// How a weighing compared with the fingerprints of its loads, as the raw bytes of its last entry.
/// One that fits, or has nothing to be compared with, has none. Journals hold these words.
namespace match {
inline constexpr std::string_view doubted = "doubted";  ///< A load check is to decide.
inline constexpr std::string_view moved = "moved";      ///< The fingerprints begin anew with it.
inline constexpr std::string_view refused = "fingerprint";  ///< The rule that voided it.
}  // namespace match

/// What one load check, or one cycle of any purpose, showed of its loads.
struct Sighting {
  struct Seen {
    std::string load;  ///< Its name.
    int position = 0;
    Mass value;  ///< From a zero that the loads of this sighting share.
  };

  std::vector<Seen> loads;
  std::optional<std::size_t> comparison;  ///< Nothing for a load check.
  int attempt = 0;
  Duration age{};  ///< By the run's clock.
  std::optional<Density> air;
  std::optional<Mass> drift;  ///< From one reading of a cycle to the next.

  Duration loaded_at{};   ///< When the plan last had the exchanger loaded.
  int confirmations = 0;  ///< How often the operator had confirmed a loading by then.
  int breaks = 0;         ///< How often the run had stopped or been suspended.

  std::string match;
  bool counts = false;  ///< It is a cycle of the result.
  bool voided = false;

  [[nodiscard]] bool is_load_check() const { return !comparison; }
  [[nodiscard]] bool is_trusted() const { return !voided && match != match::doubted; }

  /// The first load minus the second, if it has both.
  [[nodiscard]] std::optional<Mass> difference(const std::string& a, const std::string& b) const {
    const Seen* first = nullptr;
    const Seen* second = nullptr;
    for (const Seen& one : loads) {
      if (one.load == a) first = &one;
      if (one.load == b) second = &one;
    }
    if (first == nullptr || second == nullptr) return std::nullopt;
    return first->value - second->value;
  }
};

}  // namespace borda
