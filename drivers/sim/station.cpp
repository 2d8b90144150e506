#include "drivers/sim/station.h"

#include <fmt/core.h>

#include "drivers/text.h"

namespace borda::sim {

Station::Station(Wire& wire, const Weather& weather, StationSettings settings)
    : weather_(weather), settings_(std::move(settings)) {
  wire.attach([this, &wire](std::string_view command) {
    const std::string reply = answer(lower_case(trimmed(command)));
    wire.say(settings_.echo ? fmt::format("{}\r\n{}>", command, reply) : reply);
    return true;
  });
}

std::string Station::answer(std::string_view command) const {
  if (command == "?") {
    return fmt::format("{} / 1.00\r\nSerial number  : {}\r\nEcho           : {}\r\n",
                       simulator_mark, settings_.serial_number, settings_.echo ? "ON" : "OFF");
  }
  if (command != "send") return "";
  const Climate truth = weather_.now();
  const ClimateValues& errors = settings_.errors;
  std::string line;
  if (errors.pressure) {
    line += fmt::format("P={:8.2f} hPa ", (truth.pressure + *errors.pressure).in(units::hpa));
  }
  if (errors.temperature) {
    const Temperature shown = truth.temperature + *errors.temperature;
    line += fmt::format("T={:7.3f} 'C ", shown.in(units::celsius));
  }
  if (errors.humidity) {
    line += fmt::format("RH={:6.2f} %RH ", (truth.humidity + *errors.humidity).in(units::percent));
  }
  return std::string(trimmed(line)) + "\r\n";
}

}  // namespace borda::sim
