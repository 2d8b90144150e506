#pragma once

#include <list>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "daemon/engine/operator.h"
#include "daemon/model/scheme.h"
#include "drivers/sim/balance.h"
#include "drivers/sim/pressure_controller.h"
#include "drivers/sim/speakers.h"
#include "drivers/sim/turntable.h"

namespace borda {

/// A scheme's laboratory, simulated: its instruments on wires at their own addresses, its weights
/// with true masses, and an operator who does as asked.
///
/// A weight's true mass is the one under `simulation`, or else its certified one, or else drawn
/// from the seed within half its class's tolerance (E2 where it has no class). All else that the
/// lab file states, such as volumes and corrections, is true as stated, unless
/// `draw_errors` is set.
class SimulatedLab final : public Operator {
 public:
  /// The scheme must outlive it. The scheme's `loading` is in place at the start.
  SimulatedLab(const Scheme& scheme, Loop& loop, sim::MemoryPorts& ports);

  /// True mass minus nominal.
  [[nodiscard]] Mass planted_correction(WeightIndex weight) const;

  [[nodiscard]] Volume planted_volume(WeightIndex weight) const { return bodies_[weight].volume; }

  /// Carries out a request at once.
  void fulfil(const Request& request);
  /// The same in a person's time: two minutes for an exchanger, 10 to 20 s for the pan.
  Task<std::string> ask(const Request& request) override;
  void watch(std::size_t comparison) override { comparison_ = comparison; }

  /// From now on the air that a station reports passes through `fault`, unless that is empty.
  void tamper_with(const std::string& station, std::function<Climate(Climate)> fault) {
    station_faults_[station] = std::move(fault);
  }

  [[nodiscard]] sim::Balance& balance() { return *balance_; }
  [[nodiscard]] sim::Turntable& turntable() { return *turntable_; }
  [[nodiscard]] bool is_pumping() const { return controller_ && controller_->controlling(); }
  [[nodiscard]] sim::Weather& weather() { return weather_; }

 private:
  struct Arrival {
    int position;
    Instant time;
  };
  [[nodiscard]] sim::Pile put(const Load& load, int position);
  [[nodiscard]] Mass passing_error(const Load& load) const;

  const Scheme& scheme_;
  Loop& loop_;
  std::mt19937_64 random_;
  std::vector<sim::Body> bodies_;
  std::map<WeightIndex, Arrival> arrivals_;
  std::size_t comparison_ = 0;
  std::map<std::string, std::function<Climate(Climate)>> station_faults_;
  sim::Weather weather_;
  std::optional<sim::Balance> balance_;
  std::optional<sim::Turntable> turntable_;
  std::vector<std::unique_ptr<sim::Speaker>> speakers_;
  std::optional<sim::PressureController> controller_;
};

}  // namespace borda
