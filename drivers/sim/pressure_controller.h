#pragma once

#include <map>
#include <string>

#include "drivers/sim/weather.h"
#include "drivers/sim/wire.h"

namespace borda::sim {

/// A Druck PACE on an airtight chamber, which holds the simulated weather's air.
class PressureController {
 public:
  PressureController(Wire& wire, Weather& weather);

  [[nodiscard]] bool controlling() const { return settings_.at(":OUTP:STAT") == "1"; }

 private:
  bool handle(std::string_view command);

  Wire& wire_;
  Weather& weather_;
  std::map<std::string, std::string, std::less<>> settings_{{":UNIT:PRES", "MPA"},
                                                            {":SOUR:PRES:SLEW:MODE", "LINEAR"},
                                                            {":SOUR:PRES:SLEW", "0"},
                                                            {":SOUR:PRES", "0"},
                                                            {":OUTP:STAT", "0"}};
};

}  // namespace borda::sim
