#include "core/error_model.h"

#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <string>
#include <tuple>
#include <utility>

#include "core/corrections.h"

namespace borda {
namespace {

using linear::SparseVector;

/// Quantities that may be correlated: each has one standard uncertainty's effect on one row.
struct CorrelatedGroup {
  std::map<std::size_t, linear::Entry> members;  ///< By the index that the correlations use.
  std::map<std::size_t, double> explained;  ///< The part of each effect that other inputs carry.
};

class Builder {
 public:
  Builder(const Problem& problem, const Design& design, std::span<const Mass> masses)
      : problem_(problem), design_(design), masses_(masses) {}

  std::vector<ErrorInput> build() && {
    add_scatter();
    add_each_weighing();
    add_common_corrections();
    if (problem_.is_conventional()) {
      add_neglected_buoyancy();
    } else {
      add_air();
      add_volumes();
    }
    add_convection();
    add_between_runs();
    add_certificates();
    add_extra_terms();
    return std::move(inputs_);
  }

 private:
  void add(ErrorInput input) {
    std::erase_if(input.effect_mg, [](const linear::Entry& entry) { return entry.value == 0; });
    const bool matters =
        !input.effect_mg.empty() || !input.direct_mg.empty() ||
        (input.cause.source == Source::volume && volume(*input.weight).u > Volume{});
    if (matters) inputs_.push_back(std::move(input));
  }
  void add(Source source, SparseVector effect) { add({{source}, std::move(effect)}); }
  void add(Source source, std::size_t row, Mass u, Distribution shape = Distribution::normal) {
    add({{source, "", shape}, {{row, u.in(units::mg)}}});
  }

  void add_correlated(const Cause& cause, const CorrelatedGroup& group,
                      const std::vector<Correlation>& correlations) {
    std::map<std::size_t, std::size_t> place;
    std::vector<linear::Entry> entries;
    linear::Matrix covariance(group.members.size(), group.members.size());
    for (const auto& [key, entry] : group.members) {
      const std::size_t i = place[key] = entries.size();
      const double explained = group.explained.contains(key) ? group.explained.at(key) : 0;
      covariance(i, i) = entry.value * entry.value - explained * explained;
      entries.push_back(entry);
    }
    for (const Correlation& pair : correlations) {
      if (!place.contains(pair.first) || !place.contains(pair.second)) continue;
      const std::size_t i = place[pair.first];
      const std::size_t j = place[pair.second];
      covariance(i, j) = covariance(j, i) = pair.r * entries[i].value * entries[j].value;
    }
    const auto factor = linear::factorise_covariance(covariance);
    if (!factor) {
      throw ModelError("the stated correlations contradict each other");
    }
    for (std::size_t column = 0; column < factor->columns(); ++column) {
      SparseVector effect;
      for (std::size_t i = 0; i < entries.size(); ++i) {
        effect.push_back({entries[i].index, (*factor)(i, column)});
      }
      add({cause, std::move(effect)});
    }
  }

  /// Correlated observations come from one weighing, and so follow each other. Errors that stay
  /// with a load throughout that weighing are correlated as its repeatabilities are.
  void add_scatter() {
    std::vector<std::size_t> first_of(problem_.observations.size());
    std::iota(first_of.begin(), first_of.end(), std::size_t{0});
    for (const Correlation& pair : problem_.difference_correlations) {
      first_of[pair.second] = std::min(first_of[pair.second], pair.first);
    }
    std::map<Source, std::pair<Cause, CorrelatedGroup>> linked;
    for (std::size_t row = 0; row < first_of.size(); ++row) {
      const auto link = [&](const Cause& cause, Mass u) {
        if (u == Mass{}) return;
        linked[cause.source].first = cause;
        linked[cause.source].second.members[row] = {row, u.in(units::mg)};
      };
      const Observation& one = problem_.observations[row];
      link({Source::repeatability, "", one.difference.shape, one.estimate},
           one.scale() * one.difference.u);
      link({Source::placement}, problem_.process_of(one).placement_sd);
      for (const auto& [source, error] : one.found)
        link({source, "", Distribution::normal, error.estimate}, error.u);
      if (row + 1 < first_of.size() && first_of[row + 1] <= row) continue;
      for (const auto& [source, errors] : linked)
        add_correlated(errors.first, errors.second, problem_.difference_correlations);
      linked.clear();
    }
  }

  void add_each_weighing() {
    for (std::size_t row = 0; row < problem_.observations.size(); ++row) {
      const Observation& observation = problem_.observations[row];
      const ComparatorModel& comparator = problem_.comparator_of(observation);
      add(Source::resolution, row, resolution_u(comparator), Distribution::triangular);
      add(Source::eccentricity, row, comparator.eccentricity.u, comparator.eccentricity.shape);
      add(Source::linearity, row, comparator.linearity.u, comparator.linearity.shape);
      add(Source::added, row, observation.added_u);
      if (!problem_.corrects(observation)) continue;
      // Two heights. The manual's equation 34 lacks the square of the nominal mass here.
      add(Source::centre_of_gravity, row,
          std::sqrt(2.0) * nominal_of(observation.a, problem_.weights) *
              problem_.gravity.gradient.value * problem_.gravity.height_u);
    }
  }

  /// One gradient serves all rows, and one sensitivity or position correction all of a comparator.
  void add_common_corrections() {
    std::map<std::pair<std::size_t, std::string>, SparseVector> sensitivities;
    std::map<std::pair<std::size_t, std::size_t>, SparseVector> positions;
    std::map<std::string, ErrorInput> deflections;
    SparseVector gradient;
    for (std::size_t row = 0; row < problem_.observations.size(); ++row) {
      const Observation& one = problem_.observations[row];
      const ComparatorModel& comparator = problem_.comparator_of(one);
      const Mass by_factor = one.difference.value * indication_factor(one, problem_).u;
      sensitivities[{one.comparator, one.sensitivity ? one.sensitivity->key : ""}].push_back(
          {row, by_factor.in(units::mg)});
      if (const auto& found = one.sensitivity) {
        ErrorInput& input = deflections[found->key];
        input.cause = {Source::repeatability, "", Distribution::normal, one.estimate};
        input.effect_mg.push_back(
            {row, (one.difference.value * found->deflection_u).in(units::mg)});
      }
      if (!problem_.corrects(one)) continue;
      const Mass gravity_u = nominal_of(one.a, problem_.weights) * problem_.gravity.gradient.u *
                             correct(one, problem_, masses_).height_difference;
      gradient.push_back({row, gravity_u.in(units::mg)});
      if (const auto entry = find_position_correction(comparator, one.positions)) {
        const Mass u = comparator.position_corrections[entry->index].correction.u;
        positions[{one.comparator, entry->index}].push_back({row, entry->sign * u.in(units::mg)});
      }
    }
    for (auto& [key, effect] : sensitivities) add(Source::sensitivity, std::move(effect));
    for (auto& [key, input] : deflections) add(std::move(input));
    for (auto& [key, effect] : positions) add(Source::position, std::move(effect));
    add(Source::gravity_gradient, std::move(gradient));
  }

  /// A correlation r between all rows is a common part √r and a separate part √(1 − r).
  void add_air() {
    std::map<std::string, ErrorInput> common;
    for (std::size_t row = 0; row < problem_.observations.size(); ++row) {
      const Observation& observation = problem_.observations[row];
      if (!observation.air) continue;
      // The corrected difference is linear in the air density.
      Observation denser = observation;
      denser.air->density += units::kg_m3;
      const Mass slope = correct(denser, problem_, masses_).corrected -
                         correct(observation, problem_, masses_).corrected;
      const auto extend = [&](ErrorInput& input, const AirError& error, double share) {
        const Density effect = std::sqrt(share) * error.effect;
        input.cause.source = error.source;
        input.effect_mg.push_back({row, (slope * effect.in(units::kg_m3)).in(units::mg)});
        input.air_kg_m3.push_back({row, effect.in(units::kg_m3)});
      };
      for (const AirError& error : observation.air->errors) {
        extend(common[error.name], error, error.correlation);
        ErrorInput own{};
        extend(own, error, 1 - error.correlation);
        add(std::move(own));
      }
    }
    for (auto& [name, input] : common) add(std::move(input));
  }

  [[nodiscard]] Uncertain<Volume> volume(WeightIndex index) const {
    return volume_of(problem_.weights[index], masses_[index]);
  }

  /// How far a reference's certified mass moves with one standard uncertainty of its volume.
  [[nodiscard]] Mass certified_shift(WeightIndex index) const {
    const Weight& weight = problem_.weights[index];
    if (weight.conventional_mass) return conventional_air * volume(index).u;
    if (!weight.mass || volume(index).u == Volume{}) return {};
    return weight.mass_volume_correlation.value_or(0) * weight.mass->u;
  }

  void add_volumes() {
    for (WeightIndex index = 0; index < problem_.weights.size(); ++index) {
      const Weight& weight = problem_.weights[index];
      const Uncertain<Volume> at_20 = volume(index);
      const Uncertain<PerKelvin> expansion = weight.expansion.value_or(Uncertain<PerKelvin>{});
      ErrorInput by_volume{.cause = {Source::volume, "", at_20.shape}, .weight = index};
      ErrorInput by_expansion{.cause = {Source::expansion, "", expansion.shape}, .weight = index};
      for (std::size_t row = 0; row < problem_.observations.size(); ++row) {
        const double sign = design_.matrix(row, index);
        if (sign == 0) continue;
        const Observation& one = problem_.observations[row];
        const auto entry = [&](Mass effect) {
          return linear::Entry{row, sign * effect.in(units::mg)};
        };
        if (!one.air) continue;
        const Temperature warmth = one.air->temperature - reference_temperature;
        by_volume.effect_mg.push_back(
            entry(one.air->density * at_20.u * expansion_factor(weight, one.air->temperature)));
        by_expansion.effect_mg.push_back(
            entry(one.air->density * at_20.value * expansion.u * warmth));
      }
      if (const auto row = design_.restraint_row[index]) {
        by_volume.effect_mg.push_back({*row, certified_shift(index).in(units::mg)});
      }
      add(std::move(by_volume));
      add(std::move(by_expansion));
    }
  }

  /// The correction that is left out counts as a standard uncertainty, and so does the doubt about
  /// it.
  void add_neglected_buoyancy() {
    SparseVector left_out;
    SparseVector by_air;
    std::map<WeightIndex, SparseVector> by_volume;
    for (std::size_t row = 0; row < problem_.observations.size(); ++row) {
      const Observation& one = problem_.observations[row];
      const auto excess = excess_volume_of(one, problem_.weights);
      if (!one.air || !excess) continue;
      const Uncertain<Density> off{one.air->density - conventional_air, density_u(*one.air)};
      left_out.push_back({row, (off.value * excess->value).in(units::mg)});
      by_air.push_back({row, (off.u * excess->value).in(units::mg)});
      for (const auto& [index, sign] : coefficients_of(one.a, one.b))
        by_volume[index].push_back(
            {row,
             sign * hypot(off.value * volume(index).u, off.u * volume(index).u).in(units::mg)});
    }
    add(Source::neglected_buoyancy, std::move(left_out));
    add(Source::neglected_buoyancy, std::move(by_air));
    for (auto& [index, effect] : by_volume) add(Source::neglected_buoyancy, std::move(effect));
  }

  void add_convection() {
    std::map<std::tuple<WeightIndex, std::size_t, std::size_t>, ErrorInput> by_weight_and_part;
    for (std::size_t row = 0; row < problem_.observations.size(); ++row) {
      const Observation& one = problem_.observations[row];
      for (const auto& [index, sign] : coefficients_of(one.a, one.b)) {
        ErrorInput& input = by_weight_and_part[{index, one.part, one.occasion}];
        const Uncertain<Mass> error = problem_.convection_of(index, one.part);
        input.cause = {Source::convection, "", error.shape};
        input.effect_mg.push_back({row, sign * error.u.in(units::mg)});
      }
    }
    for (auto& [key, input] : by_weight_and_part) add(std::move(input));
  }

  void add_between_runs() {
    for (SparseVector effect : pieces_of(problem_)) {
      for (auto& [row, size] : effect)
        size *= problem_.process_of(problem_.observations[row])
                    .between_sd.value_or(Mass{})
                    .in(units::mg);
      add(Source::between_runs, std::move(effect));
    }
  }

  [[nodiscard]] std::set<WeightIndex> correlated_references() const {
    std::set<WeightIndex> found;
    for (const Correlation& pair : problem_.reference_correlations) {
      if (pair.r != 0 && design_.restraint_row[pair.first] && design_.restraint_row[pair.second]) {
        found.insert({pair.first, pair.second});
      }
    }
    return found;
  }

  void add_certificates() {
    const std::set<WeightIndex> correlated = correlated_references();
    CorrelatedGroup together;
    for (WeightIndex index = 0; index < problem_.weights.size(); ++index) {
      const auto row = design_.restraint_row[index];
      if (!row) continue;
      const Weight& weight = problem_.weights[index];
      const Uncertain<Mass> stated = weight.known().value();
      const double to_mass = weight.mass || problem_.is_conventional()
                                 ? 1
                                 : 1 - conventional_air.in(conventional_density);
      CorrelatedGroup alone;
      CorrelatedGroup& group = correlated.contains(index) ? together : alone;
      double& u = (group.members[index] = {*row, to_mass * stated.u.in(units::mg)}).value;
      if (weight.mass) group.explained[index] = certified_shift(index).in(units::mg);
      if (correlated.contains(index)) {
        // Equations 50 and 51 apply the correlation to certificate and instability together.
        u = std::hypot(u, weight.instability.u.in(units::mg));
        continue;
      }
      const bool is_reference = problem_.roles[index] == Role::reference;
      add_correlated({is_reference ? Source::reference : Source::makeweights, "", stated.shape},
                     alone, {});
      add(Source::instability, *row, weight.instability.u, weight.instability.shape);
    }
    add_correlated({Source::reference}, together, problem_.reference_correlations);

    for (std::size_t index = 0; index < problem_.combinations.size(); ++index) {
      const auto row = design_.combination_row[index];
      const auto& mass = problem_.combinations[index].mass;
      if (row) add(Source::reference, *row, mass.value().u, mass->shape);
    }
  }

  void add_extra_terms() {
    for (const ExtraTerm& term : problem_.extra_terms) {
      ErrorInput input{term.cause};
      for (const auto& [index, u] : term.u) {
        input.direct_mg.push_back({index, u.in(units::mg)});
        if (!term.common) add(std::exchange(input, {term.cause}));
      }
      add(std::move(input));
    }
  }

  const Problem& problem_;
  const Design& design_;
  std::span<const Mass> masses_;
  std::vector<ErrorInput> inputs_;
};

}  // namespace

std::vector<SparseVector> row_effects(std::span<const ErrorInput> inputs,
                                      const SourceFilter& wanted) {
  std::vector<SparseVector> effects;
  for (const ErrorInput& input : inputs) {
    if (!wanted || wanted(input.cause.source)) effects.push_back(input.effect_mg);
  }
  return effects;
}

Mass scatter_u(const Observation& observation, const Problem& problem) {
  return std::hypot((observation.scale() * observation.difference.u).in(units::mg),
                    resolution_u(problem.comparator_of(observation)).in(units::mg),
                    observation.added_u.in(units::mg)) *
         units::mg;
}

std::vector<ErrorInput> error_inputs(const Problem& problem, const Design& design,
                                     std::span<const Mass> masses) {
  return Builder(problem, design, masses).build();
}

}  // namespace borda
