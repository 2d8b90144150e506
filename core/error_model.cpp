#include "core/error_model.h"

#include <array>
#include <cmath>
#include <map>
#include <string>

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
    add_repeatability();
    add_each_weighing();
    add_common_corrections();
    add_air();
    add_weights();
    add_references();
    return std::move(inputs_);
  }

 private:
  void add(Source source, SparseVector effect,
           std::optional<ErrorInput::VolumeEffect> volume = std::nullopt) {
    std::erase_if(effect, [](const linear::Entry& entry) { return entry.value == 0; });
    if (!effect.empty() || volume) inputs_.push_back({source, std::move(effect), volume});
  }

  void add(Source source, std::size_t row, Mass u) { add(source, {{row, u.in(units::mg)}}); }

  void add_correlated(Source source, const CorrelatedGroup& group,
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
      throw ModelError("the correlations of the " + std::string(name_of(source)) +
                       " uncertainties cannot all hold at once");
    }
    for (std::size_t column = 0; column < factor->columns(); ++column) {
      SparseVector effect;
      for (std::size_t i = 0; i < entries.size(); ++i) {
        effect.push_back({entries[i].index, (*factor)(i, column)});
      }
      add(source, std::move(effect));
    }
  }

  void add_repeatability() {
    CorrelatedGroup linked;
    for (const Correlation& pair : problem_.difference_correlations) {
      for (const std::size_t row : {pair.first, pair.second}) {
        linked.members[row] = {row, problem_.observations[row].difference.u.in(units::mg)};
      }
    }
    add_correlated(Source::repeatability, linked, problem_.difference_correlations);
    for (std::size_t row = 0; row < problem_.observations.size(); ++row) {
      if (linked.members.contains(row)) continue;
      add(Source::repeatability, row, problem_.observations[row].difference.u);
    }
  }

  void add_each_weighing() {
    for (std::size_t row = 0; row < problem_.observations.size(); ++row) {
      const Observation& observation = problem_.observations[row];
      add(Source::resolution, row, resolution_u(problem_.comparator));
      add(Source::eccentricity, row, problem_.comparator.eccentricity_u);
      add(Source::linearity, row, problem_.comparator.linearity_u);
      if (!observation.air) continue;
      // Two heights. The manual's equation 34 lacks the square of the nominal mass here.
      add(Source::centre_of_gravity, row,
          std::sqrt(2.0) * nominal_of(observation.a, problem_.weights) *
              problem_.gravity.gradient.value * problem_.gravity.height_u);
    }
  }

  /// One sensitivity, one gradient and one correction for each pair of positions serve all rows.
  void add_common_corrections() {
    const ComparatorModel& comparator = problem_.comparator;
    SparseVector sensitivity;
    SparseVector gradient;
    std::vector<SparseVector> positions(comparator.position_corrections.size());
    for (std::size_t row = 0; row < problem_.observations.size(); ++row) {
      const Observation& observation = problem_.observations[row];
      if (!observation.air) continue;
      const Corrections applied = correct(observation, problem_, masses_);
      const Fraction factor_u = indication_factor(comparator, observation.air->density).u;
      sensitivity.push_back({row, (observation.difference.value * factor_u).in(units::mg)});
      const Mass gravity_u = nominal_of(observation.a, problem_.weights) *
                             problem_.gravity.gradient.u * applied.height_difference;
      gradient.push_back({row, gravity_u.in(units::mg)});
      if (const auto entry = find_position_correction(comparator, observation.positions)) {
        const Mass u = comparator.position_corrections[entry->index].correction.u;
        positions[entry->index].push_back({row, entry->sign * u.in(units::mg)});
      }
    }
    add(Source::sensitivity, std::move(sensitivity));
    add(Source::gravity_gradient, std::move(gradient));
    for (SparseVector& effect : positions) add(Source::position, std::move(effect));
  }

  /// A correlation r between all rows is a common part √r and a separate part √(1 − r).
  void add_air() {
    std::map<std::string, SparseVector> common;
    for (std::size_t row = 0; row < problem_.observations.size(); ++row) {
      const Observation& observation = problem_.observations[row];
      if (!observation.air) continue;
      for (const AirError& error : observation.air->errors) {
        Observation shifted = observation;
        shifted.air->density += error.effect;
        const Mass effect = correct(shifted, problem_, masses_).corrected -
                            correct(observation, problem_, masses_).corrected;
        common[error.name].push_back({row, std::sqrt(error.correlation) * effect.in(units::mg)});
        add(Source::air_density, row, std::sqrt(1 - error.correlation) * effect);
      }
    }
    for (auto& [name, effect] : common) add(Source::air_density, std::move(effect));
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

  void add_weights() {
    for (WeightIndex index = 0; index < problem_.weights.size(); ++index) {
      const Weight& weight = problem_.weights[index];
      const Uncertain<Volume> at_20 = volume(index);
      const PerKelvin expansion_u = weight.expansion ? weight.expansion->u : PerKelvin{};
      SparseVector by_volume;
      SparseVector by_expansion;
      SparseVector by_run;
      for (std::size_t row = 0; row < problem_.observations.size(); ++row) {
        const double sign = design_.matrix(row, index);
        if (sign == 0) continue;
        by_run.push_back({row, sign * problem_.comparator.between_sd.in(units::mg)});
        const std::optional<Air>& air = problem_.observations[row].air;
        if (!air) continue;
        const Volume volume_u = at_20.u * expansion_factor(weight, air->temperature);
        const Volume growth_u =
            at_20.value * expansion_u * (air->temperature - reference_temperature);
        by_volume.push_back({row, sign * (air->density * volume_u).in(units::mg)});
        by_expansion.push_back({row, sign * (air->density * growth_u).in(units::mg)});
      }
      if (const auto row = design_.restraint_row[index]) {
        by_volume.push_back({*row, certified_shift(index).in(units::mg)});
      }
      add(Source::volume, std::move(by_volume), ErrorInput::VolumeEffect{index, at_20.u});
      add(Source::expansion, std::move(by_expansion));
      add(Source::between_runs, std::move(by_run));
    }
  }

  void add_references() {
    CorrelatedGroup certificates;
    for (WeightIndex index = 0; index < problem_.weights.size(); ++index) {
      const auto row = design_.restraint_row[index];
      if (!row) continue;
      const Weight& weight = problem_.weights[index];
      if (weight.mass) {
        certificates.members[index] = {*row, weight.mass->u.in(units::mg)};
        certificates.explained[index] = certified_shift(index).in(units::mg);
      } else if (weight.conventional_mass) {
        const double to_mass = 1 - conventional_air.in(conventional_density);
        certificates.members[index] = {*row, to_mass * weight.conventional_mass->u.in(units::mg)};
      }
      add(Source::instability, *row, weight.instability);
    }
    add_correlated(Source::reference, certificates, problem_.reference_correlations);
  }

  const Problem& problem_;
  const Design& design_;
  std::span<const Mass> masses_;
  std::vector<ErrorInput> inputs_;
};

}  // namespace

std::string_view name_of(Source source) {
  static constexpr std::array<std::string_view, source_count> names{
      "repeatability", "resolution",  "eccentricity", "linearity",        "centre of gravity",
      "between runs",  "sensitivity", "position",     "gravity gradient", "air density",
      "volume",        "expansion",   "reference",    "instability"};
  return names.at(static_cast<std::size_t>(source));
}

bool is_weighing_error(Source source) {
  return source <= Source::centre_of_gravity;
}

std::vector<ErrorInput> error_inputs(const Problem& problem, const Design& design,
                                     std::span<const Mass> masses) {
  return Builder(problem, design, masses).build();
}

}  // namespace borda
