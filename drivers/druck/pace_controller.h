#pragma once

#include "drivers/instrument.h"

namespace borda {

/// A Druck PACE pressure controller. It is set to MPa. Its settings are silent and may be clamped,
/// so each is read back.
class PaceController final : public PressureController {
 public:
  using PressureController::PressureController;

  Task<Identity> connect() override;
  Task<Pressure> pressure() override;
  Task<> control(Pressure target, Pressure per_minute) override;
  Task<> release() override;

 private:
  Task<Line> ask(std::string header);
  Task<> set(std::string header, std::string value);
};

}  // namespace borda
