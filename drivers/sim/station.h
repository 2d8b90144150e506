#pragma once

#include <string>

#include "drivers/instrument.h"
#include "drivers/sim/weather.h"
#include "drivers/sim/wire.h"

namespace borda::sim {

struct StationSettings {
  std::string serial_number;
  bool echo = true;  ///< And with it the prompt.
  /// What it shows minus the truth. It does not show a quantity that has no value here.
  ClimateValues errors{Temperature{}, Pressure{}, Fraction{}};
};

/// A Vaisala transmitter in STOP mode that answers `SEND`, `?` and `S`.
class Station {
 public:
  Station(Wire& wire, const Weather& weather, StationSettings settings);

 private:
  [[nodiscard]] std::string answer(std::string_view command) const;

  const Weather& weather_;
  StationSettings settings_;
};

}  // namespace borda::sim
