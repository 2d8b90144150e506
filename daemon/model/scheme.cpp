#include "daemon/model/scheme.h"

#include <fmt/core.h>

#include <algorithm>

namespace borda {
namespace {

using Renumbering = std::map<WeightIndex, WeightIndex>;

std::vector<Correlation> reference_correlations(const Scheme& scheme, const Renumbering& index) {
  std::vector<Correlation> pairs;
  if (const auto r = scheme.lab.site.reference_correlation) {
    std::vector<WeightIndex> earlier;
    for (const auto& [weight, role] : scheme.roles) {
      if (role != Role::reference) continue;
      for (const WeightIndex other : earlier) pairs.push_back({other, index.at(weight), *r});
      earlier.push_back(index.at(weight));
    }
  }
  // A later pair replaces an earlier one.
  for (const Correlation& pair : scheme.lab.correlations) {
    if (!index.contains(pair.first) || !index.contains(pair.second)) continue;
    pairs.push_back({index.at(pair.first), index.at(pair.second), pair.r});
  }
  return pairs;
}

/// Runs on one comparator share its errors, as long as they state the same of it.
bool is_same_comparator(const ComparatorSpec* one, const ComparatorSpec* other) {
  return one == other || (one != nullptr && other != nullptr && one->name == other->name &&
                          one->model == other->model);
}

}  // namespace

std::optional<Climate> TypedAir::climate() const {
  if (!temperature || !pressure || !(humidity || dew_point)) return std::nullopt;
  Climate result{temperature->value, pressure->value, {}, co2 ? co2->value : standard_co2};
  if (dew_point) result.dew_point = dew_point->value;
  result.humidity = dew_point ? relative_humidity(result) : humidity->value;
  return result;
}

std::size_t Comparison::typed_cycles() const {
  if (!readings || readings->empty()) return 0;
  std::size_t count = 0;
  for (const Series& one : *readings) count += cycle.is_one_series() ? one.size() / cycle.loads : 1;
  return count;
}

void Scheme::take(Setup chosen) {
  comparator = std::move(chosen.comparator);
  exchanger = std::move(chosen.exchanger);
  stations = std::move(chosen.stations);
  procedure = std::move(chosen.procedure);
}

const ComparatorSpec* Scheme::comparator_of(const Comparison& comparison) const {
  if (comparison.comparator) return comparison.comparator.get();
  return comparator ? &*comparator : nullptr;
}

AcceptedProcess Scheme::process_of(const Comparison& comparison) const {
  const ComparatorSpec* own = comparator_of(comparison);
  return own != nullptr ? own->model.process_at(nominal_of(comparison.a, lab.weights))
                        : AcceptedProcess{};
}

bool Scheme::are_alike(const Comparison& one, const Comparison& other) const {
  const ComparatorSpec* own = comparator_of(one);
  const ComparatorSpec* others = comparator_of(other);
  const Mass load = nominal_of(one.a, lab.weights);
  // Within a makeweight of each other, which we take to be at most 1 %.
  return one.cycle == other.cycle && one.part == other.part &&
         one.sensitivity_weight == other.sensitivity_weight && is_same_comparator(own, others) &&
         abs(nominal_of(other.a, lab.weights) - load) < 0.01 * load;
}

bool Scheme::uses_air(const Comparison& comparison) const {
  if (!is_conventional()) return corrects_buoyancy();
  const bool is_typed = comparison.air && (comparison.air->density || comparison.air->pressure);
  return is_typed || !comparison.air_per_reading.empty() ||
         (comparison.to_measure() && !stations_of(comparison).empty());
}

bool Scheme::has_work() const {
  return std::ranges::any_of(comparisons, &Comparison::to_measure) ||
         std::ranges::any_of(sequences, [](const Sequence& one) { return one.readings.empty(); });
}

std::vector<const Connection*> Scheme::connections() const {
  std::vector<const Connection*> used;
  const auto use = [&used](const Connection& one) {
    const auto named = [](const Connection* other) { return other->settings.name; };
    if (std::ranges::count(used, one.settings.name, named) == 0) used.push_back(&one);
  };
  // A scheme has the members of a Setup.
  const auto use_all = [&use](const auto& own) {
    if (own.comparator && own.comparator->connection && !own.comparator->connection->is_manual())
      use(*own.comparator->connection);
    if (own.exchanger) use(own.exchanger->connection);
    for (const StationSpec& station : own.stations) use(station.connection);
  };
  if (!is_job()) use_all(*this);
  for (const Leg& leg : legs) use_all(leg.setup);
  if (pressure_controller) used.push_back(&pressure_controller->connection);
  return used;
}

Load Scheme::in_problem(const Load& load) const {
  Renumbering index;
  for (const auto& [weight, role] : roles) index.emplace(weight, index.size());
  return renumbered(load, index);
}

Mass Scheme::wrong_weight_limit(Mass load) const {
  return guards.load_tolerance.value_or(100 * comparator.value().model.resolution + 2e-6 * load);
}

std::optional<std::string> narrow_range(Density least, Density most) {
  // A rule of thumb: over this span, the intercept at zero density is already about 16 times as
  // uncertain as one of the two ends.
  if (most - least >= 0.1 * units::kg_m3) return std::nullopt;
  return fmt::format(
      "the air densities span only {:.3f} kg/m³, which is too narrow a range: to find the mass, "
      "the line is extrapolated over {:.0f} such spans to zero density",
      (most - least).in(units::kg_m3), least.in(most - least));
}

std::string name_of(const Comparison& comparison, const Lab& lab) {
  const auto side = [&](const Load& load) {
    return load.weights.size() > 1 ? "(" + name_of(load, lab) + ")" : name_of(load, lab);
  };
  return side(comparison.a) + " − " + side(comparison.b);
}

std::string name_of_weighing(const Comparison& comparison, const Lab& lab) {
  if (comparison.loads.size() <= 2) return name_of(comparison, lab);
  std::string names;
  for (const Load& load : comparison.loads)
    names += (names.empty() ? "" : ", ") + name_of(load, lab);
  return names;
}

Problem problem_of(const Scheme& scheme) {
  Problem problem{.gravity = scheme.lab.site.gravity,
                  .convection = scheme.convection,
                  .extra_terms = scheme.extra_terms,
                  .corrections = scheme.corrections,
                  .estimator = scheme.solving.estimator,
                  .chained = scheme.solving.chained};
  Renumbering index;
  for (const auto& [weight, role] : scheme.roles) {
    index[weight] = problem.weights.size();
    const Weight& stated = scheme.lab.weights[weight];
    problem.weights.push_back(scheme.is_conventional() ? in_conventional_mass(stated) : stated);
    problem.roles.push_back(role);
  }
  for (std::size_t part = 0; part < scheme.parts.size(); ++part) {
    if (scheme.parts[part].run) problem.convection_of_parts[part] = scheme.parts[part].convection;
  }
  problem.reference_correlations = reference_correlations(scheme, index);
  for (ExtraTerm& term : problem.extra_terms) term.renumber(index);
  for (Combination one : scheme.combinations) {
    one.a = renumbered(one.a, index);
    one.b = renumbered(one.b, index);
    problem.combinations.push_back(std::move(one));
  }

  std::vector<const ComparatorSpec*> known{nullptr};
  for (const Comparison& comparison : scheme.comparisons) {
    const ComparatorSpec* own = scheme.comparator_of(comparison);
    auto found = std::ranges::find_if(
        known, [own](const ComparatorSpec* other) { return is_same_comparator(own, other); });
    if (found == known.end()) {
      found = known.insert(found, own);
      problem.comparators.push_back(own->model);
    }
    problem.observations.push_back(
        {.a = renumbered(comparison.a, index),
         .b = renumbered(comparison.b, index),
         .positions = comparison.planned_positions(),
         .comparator = static_cast<std::size_t>(found - known.begin()),
         .part = comparison.part,
         .occasion = comparison.run ? static_cast<std::size_t>(*comparison.run) : comparison.leg,
         .foreseen = comparison.foreseen});
    if (comparison.interchange)
      problem.observations.back().position_group = comparison.interchange->group;
  }
  return problem;
}

}  // namespace borda
