// The steps of a stage that set the air's pressure. The others are in stage_runner.cpp.

#include <fmt/format.h>

#include "daemon/engine/inspection.h"
#include "daemon/engine/stage_runner.h"
#include "daemon/model/finding_kinds.h"

namespace borda {

using namespace std::chrono_literals;

Task<Pressure> StageRunner::chamber_pressure() {
  co_await halt_switch_.interruptibly(climate_.refresh());
  co_return climate_.latest().value().pressure;
}

/// A barometer that jumps while the chamber is pumped shows only against the controller's sensor.
void StageRunner::compare_barometers(Pressure of_controller, Pressure of_stations) {
  // A controller's own error is some 0.01 % of a range of a few bar.
  if (abs(of_controller - of_stations) <= 2 * units::hpa) return;
  const std::string& name = context_.scheme.pressure_controller->name;
  note({finding::stations_disagree,
        fmt::format("{} reads {:.1f} hPa in the chamber, and the climate stations {:.1f} hPa.",
                    name, of_controller.in(units::hpa), of_stations.in(units::hpa)),
        {.instrument = name}});
}

Task<> StageRunner::pressurise_by_controller(Pressure target) {
  PressureController& controller = *bench_.pressure_controller();
  const PressureControllerSpec& spec = *context_.scheme.pressure_controller;
  const Pressure in_chamber = co_await chamber_pressure();
  Pressure now = co_await halt_switch_.interruptibly(controller.pressure());
  // A gauge sensor, or a hose that is off, would make it pump far beyond the limits.
  if (abs(now - in_chamber) > 30 * units::hpa) {
    throw Fault(
        FaultKind::hardware, spec.name,
        fmt::format("it reads {:.1f} hPa, and the climate station {:.1f} hPa. Check that it "
                    "measures absolute pressure, in the same chamber.",
                    now.in(units::hpa), in_chamber.in(units::hpa)));
  }
  if (index_) compare_barometers(now, in_chamber);
  const Instant deadline = loop_.now() +
                           from_seconds(120 * abs(target - now).in(spec.slew_per_minute)) + 1min +
                           spec.connection.settings.timeout;
  co_await halt_switch_.interruptibly(controller.control(target, spec.slew_per_minute));
  while (abs(now - target) > context_.scheme.procedure.pressure.tolerance) {
    if (loop_.now() > deadline) {
      throw Fault(FaultKind::hardware, spec.name,
                  fmt::format("it has reached only {:.1f} of {:.1f} hPa after twice the expected "
                              "time. Check the chamber for a leak.",
                              now.in(units::hpa), target.in(units::hpa)));
    }
    const Duration left = from_seconds(60 * abs(target - now).in(spec.slew_per_minute));
    // It asks at half the time left, and at least every 30 s, so that a stall is soon seen.
    co_await halt_switch_.sleep(std::clamp<Duration>(left / 2, 100ms, 30s));
    now = co_await halt_switch_.interruptibly(controller.pressure());
  }
}

Task<> StageRunner::perform(step::Pressurise next) {
  const Pressure tolerance = context_.scheme.procedure.pressure.tolerance;
  const Pressure before = co_await chamber_pressure();
  const bool is_there = abs(before - next.target) <= std::max(tolerance, 20 * units::hpa);
  if (bench_.pressure_controller() != nullptr) {
    co_await pressurise_by_controller(next.target);
  } else if (abs(before - next.target) > tolerance) {
    Request request;
    request.pressure = next.target;
    request.text = fmt::format("Bring the chamber from {:.0f} to {:.0f} hPa, and close it.",
                               before.in(units::hpa), next.target.in(units::hpa));
    co_await ask(request);
    const Pressure after = co_await chamber_pressure();
    if (abs(after - next.target) > tolerance) {
      throw Implausible(
          fmt::format("the chamber is at {:.0f} hPa, more than {:g} hPa from its target.",
                      after.in(units::hpa), tolerance.in(units::hpa)));
    }
  }
  // A pressure that has held through a gap need not settle again.
  if (index_ || !is_there) co_await halt_switch_.sleep(next.settle);
}

Task<> StageRunner::perform(step::Release /*next*/) {
  PressureController& controller = *bench_.pressure_controller();
  // After a change to `finish_at` the pressure has not settled, and was compared before it.
  if (const auto air = climate_.latest(); air && !context_.scheme.procedure.pressure.finish_at) {
    const Pressure own = co_await controller.pressure();
    compare_barometers(own, air->pressure);
  }
  co_await controller.release();
}

}  // namespace borda
