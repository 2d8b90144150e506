#pragma once

#include "drivers/instrument.h"

namespace borda {

/// A Vaisala transmitter or barometer in text mode, with echo and prompt on or off. It sends `S`,
/// `?` and `SEND`, none of which changes a stored setting.
class VaisalaStation final : public ClimateStation {
 public:
  using ClimateStation::ClimateStation;

  Task<Identity> connect() override;
  Task<ClimateSample> sample() override;

 private:
  Task<Identity> identify();
};

}  // namespace borda
