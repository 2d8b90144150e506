#include "daemon/simulation/simulated_lab.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "daemon/plan/loadings.h"
#include "daemon/simulation/true_bodies.h"
#include "drivers/async/signal.h"

namespace borda {
namespace {

using namespace std::chrono_literals;

sim::BalanceSettings balance_settings(const Scheme& scheme) {
  const ComparatorSpec& comparator = *scheme.comparator;
  const ComparatorModel& model = comparator.model;
  const SimulationSpec& truth = scheme.simulation;
  sim::BalanceSettings settings{

      .capacity = comparator.capacity.value_or(units::kg),
      .resolution = model.resolution > Mass{} ? model.resolution : units::ug,
      .settling = truth.settling.value_or(std::min<Duration>(2s, scheme.procedure.settle / 15)),
      .gravity_gradient = scheme.lab.site.gravity.gradient.value,
      .seed = truth.seed + 1 + (truth.stream << 32U)};
  settings.scale_error = truth.scale_error;
  settings.nonlinearity = truth.nonlinearity;
  settings.hysteresis = truth.hysteresis;
  settings.noise = truth.noise.value_or(settings.resolution);
  if (!truth.noise && truth.stream > 0) {
    settings.noise_at = [model, step = settings.resolution](Mass load) {
      return model.process_at(load).reading_sd.value_or(step);
    };
  }
  settings.drift_per_hour = truth.drift_per_hour.value_or(20 * settings.resolution);
  if (model.sensitivity) {
    settings.scale = model.sensitivity->value;
    settings.adjusted_with.reset();
  } else if (model.adjustment) {
    settings.scale = model.adjustment->mass.value / model.adjustment->reading;
    settings.adjusted_with = model.adjustment->density;
  }
  return settings;
}

/// Errors of single positions that the listed corrections undo, as far as any can.
std::map<int, Mass> position_errors(const Scheme& scheme) {
  std::map<int, Mass> errors = scheme.simulation.position_errors;
  if (!errors.empty()) return errors;
  const ComparatorModel& model = scheme.comparator->model;
  for (const auto& [positions, correction] : model.position_corrections) {
    if (errors.contains(positions.b) && !errors.contains(positions.a)) {
      errors[positions.a] = errors[positions.b] - correction.value;
    } else {
      errors.emplace(positions.b, errors[positions.a] + correction.value);
    }
  }
  return errors;
}

}  // namespace

SimulatedLab::SimulatedLab(const Scheme& scheme, Loop& loop, sim::MemoryPorts& ports)
    : scheme_(scheme),
      loop_(loop),
      random_(scheme.simulation.seed),
      bodies_(true_bodies(scheme, random_)),
      weather_(loop, scheme.simulation.climate, scheme.simulation.swing,
               scheme.simulation.seed + 2) {
  const auto wire = [&](const Connection& connection) -> sim::Wire& {
    return ports.wire(address_of(connection.endpoint));
  };
  if (scheme.comparator) {
    const Connection& connection = *scheme.comparator->connection;
    balance_.emplace(loop, weather_, balance_settings(scheme));
    if (!connection.is_manual())
      speakers_.push_back(sim::speak_for(*balance_, connection, loop, wire(connection)));
  }
  if (scheme.comparator && scheme.exchanger) {
    const Connection& connection = scheme.exchanger->connection;
    // Of Mettler's handlers, only that of the 10 kg comparator has four levels.
    const bool is_h10005 = !connection.profile && balance_->capacity() > 5 * units::kg &&
                           scheme.comparator->connection->driver == "mt-sics";
    turntable_.emplace(
        loop, *balance_,
        sim::TurntableSettings{scheme.exchanger->positions, scheme.simulation.move_time, is_h10005,
                               position_errors(scheme)});
    speakers_.push_back(sim::speak_for(*turntable_, connection, loop, wire(connection)));
  }
  if (turntable_ && scheme.procedure.loading) {
    // The loading does not say how its loads are stacked; the plan has worked that out.
    Request in_place{*scheme.procedure.loading, true};
    const std::vector<LoadingGroup> groups = work_out_loadings(scheme);
    const LoadingGroup first = groups.empty() ? LoadingGroup{} : groups.front();
    for (const auto& [position, load] : first.loading) {
      if (first.in_place) in_place.wanted[position] = load;
    }
    fulfil(in_place);
  }
  if (const auto& spec = scheme.pressure_controller)
    controller_.emplace(spec->connection, wire(spec->connection), weather_);
  if (scheme.procedure.pressure.leak_wait) weather_.set_leak(scheme.simulation.leak_time);
  for (const StationSpec& station : scheme.stations) {
    const auto show = [this, &station] {
      const auto& fault = station_faults_[station.name];
      return station.shown_in(fault ? fault(weather_.now()) : weather_.now());
    };
    speakers_.push_back(sim::speak_for(sim::Sensor{show, scheme.simulation.station_decimals},
                                       station.connection, loop, wire(station.connection)));
  }
}

Mass SimulatedLab::planted_correction(WeightIndex weight) const {
  return bodies_[weight].mass - scheme_.lab.weights[weight].nominal;
}

sim::Pile SimulatedLab::put(const Load& load, int position) {
  sim::Pile pile{.centre_height = centre_of_gravity(load, scheme_.lab.weights)};
  for (const WeightIndex index : load.weights) {
    pile.bodies.push_back(bodies_[index]);
    if (!arrivals_.contains(index) || arrivals_[index].position != position)
      arrivals_[index] = {position, loop_.now()};
  }
  if (!load.weights.empty()) pile.passing_error = [this, load] { return passing_error(load); };
  return pile;
}

Mass SimulatedLab::passing_error(const Load& load) const {
  const SimulationSpec& truth = scheme_.simulation;
  Mass error;
  for (const auto& [index, at_first] : truth.warmth) {
    if (load.holds(index))
      error += at_first * std::exp(-in_seconds(loop_.now() - arrivals_.at(index).time) /
                                   in_seconds(truth.warmth_time));
  }
  if (truth.placement_sd == Mass{}) return error;
  // Drawn anew at each reading from what it depends on, so that it is the same after a restart.
  std::seed_seq seed{truth.seed, comparison_ + (truth.stream << 16U),
                     std::uint64_t{load.weights.front()}};
  std::mt19937_64 random(seed);
  return error +
         truth.placement_sd / std::numbers::sqrt2 * std::normal_distribution<double>()(random);
}

void SimulatedLab::fulfil(const Request& request) {
  if (request.pressure) return weather_.pump(*request.pressure, std::nullopt);
  std::map<int, sim::Pile> piles;
  for (const auto& [position, load] : request.wanted) piles[position] = put(load, position);
  if (request.on_exchanger) return turntable_->arrange(std::move(piles));
  const auto& places = scheme_.simulation.eccentricity;
  balance_->load(piles[0], places.contains(request.where) ? places.at(request.where) : Mass{});
}

Task<std::string> SimulatedLab::ask(const Request& request) {
  if (request.wants_reading) {
    co_await sleep_until(loop_, std::max<Instant>(balance_->stable_from(), loop_.now() + 3s));
    co_return balance_->indicate().digits() + " g";
  }
  const Duration by_hand = from_seconds(std::uniform_real_distribution<double>(10, 20)(random_));
  co_await sleep_for(loop_, request.on_exchanger ? Duration(2min) : by_hand);
  fulfil(request);
  co_return "";
}

}  // namespace borda
