#include "drivers/sim/pressure_controller.h"

#include <fmt/format.h>

#include "core/units.h"

namespace borda::sim {

PressureController::PressureController(Wire& wire, Weather& weather)
    : wire_(wire), weather_(weather) {
  wire.attach([this](std::string_view command) { return handle(command); });
}

bool PressureController::handle(std::string_view command) {
  constexpr Pressure megapascal = 1e6 * units::pa;
  if (command == ":SENS:PRES?") {
    wire_.say(fmt::format(":SENS:PRES {:.7f}\n", weather_.now().pressure.in(megapascal)));
    return true;
  }
  const auto setting = settings_.find(command.substr(0, command.find_first_of(" ?")));
  if (setting == settings_.end() || command == setting->first) return false;
  if (command.ends_with('?')) {
    wire_.say(fmt::format("{} {}\n", setting->first, setting->second));
    return true;
  }
  setting->second = command.substr(setting->first.size() + 1);
  const auto number = [&](const char* name) {
    return parse_decimal(settings_[name]).value_or(0) * megapascal;
  };
  if (controlling()) {
    weather_.pump(number(":SOUR:PRES"), 60 * number(":SOUR:PRES:SLEW"));
  } else if (setting->first == ":OUTP:STAT") {
    weather_.pump(weather_.now().pressure, std::nullopt);
  }
  return true;
}

}  // namespace borda::sim
