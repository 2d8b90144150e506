#pragma once

#include <array>
#include <string>
#include <string_view>
#include <variant>

/// The replies of Mettler's turntable handlers, as the Measurement Standards Laboratory of New
/// Zealand's Mass-Circular-Weighing records them. No vendor text was available.
namespace borda::handler {

enum class Level { top, panbraking, weighing, calibration };

[[nodiscard]] constexpr std::string_view name_of(Level level) {
  constexpr std::array names{"top", "panbraking", "weighing", "calibration"};
  return names.at(static_cast<std::size_t>(level));
}

/// `ready`, or one of the harmless errors `ERROR: In top position already. ready`.
struct Done {};
/// `2 in top position. ready`
struct Status {
  int position = 0;
  Level level = Level::top;
};
/// `H10005, serial number #0003, software V 1.03.  ready`
struct Nameplate {
  std::string serial_number;
  std::string description;  ///< Model and software.
};
/// Any other `ERROR`, or `FATAL ERROR`.
struct Error {
  bool fatal = false;
};
/// Not the handler's: it shares its line with the balance.
struct Unrelated {};

using Reply = std::variant<Done, Status, Nameplate, Error, Unrelated>;

[[nodiscard]] Reply parse_reply(std::string_view line);

}  // namespace borda::handler
