#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/design.h"
#include "core/error_model.h"
#include "daemon/input/checks/scheme_checks.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

bool has_nominals(const Load& load, const Lab& lab) {
  return std::ranges::all_of(
      load.weights, [&](WeightIndex index) { return lab.weights[index].nominal > Mass{}; });
}

}  // namespace

void check_capacity(const Load& load, const ComparatorSpec* comparator, const Lab& lab,
                    const Location& where, Diagnostics& diagnostics) {
  if (comparator != nullptr &&
      std::ssize(load.weights) > comparator->most_weights.value_or(1'000'000)) {
    diagnostics.error(where,
                      fmt::format("the load {} has more weights than fit on '{}'",
                                  name_of(load, lab), comparator->name),
                      "Use fewer, or correct its 'most_weights'");
  }
  if (comparator == nullptr || !comparator->capacity) return;
  const Mass nominal = nominal_of(load, lab.weights);
  if (nominal <= *comparator->capacity * (1 + 1e-12)) return;
  diagnostics.error(
      where,
      fmt::format("the load {} of {} is above the capacity of '{}', {}", name_of(load, lab),
                  format_nominal(nominal), comparator->name, format_nominal(*comparator->capacity)),
      "Use another comparator, or correct its 'capacity'");
}

namespace {

void check_nominals(const Scheme& scheme, const Comparison& comparison, const Location& where,
                    Diagnostics& diagnostics) {
  const Lab& lab = scheme.lab;
  if (!has_nominals(comparison.a, lab) || !has_nominals(comparison.b, lab)) return;
  const Mass a = nominal_of(comparison.a, lab.weights);
  const Mass b = nominal_of(comparison.b, lab.weights);
  const auto without_auxiliaries = [&](Load load) {
    std::erase_if(load.weights,
                  [&](WeightIndex one) { return scheme.roles.at(one) == Role::auxiliary; });
    return nominal_of(load, lab.weights);
  };
  const Mass bare = without_auxiliaries(comparison.a);
  if (!same_nominal(a, b) && !same_nominal(bare, without_auxiliaries(comparison.b)))
    check_unequal_loads(scheme, comparison, where, diagnostics);
  const ComparatorSpec* comparator = scheme.comparator_of(comparison);
  check_capacity(a < b ? comparison.b : comparison.a, comparator, lab, where, diagnostics);
  if (comparison.difference && abs(*comparison.difference) > plausible_deviation(a) + abs(a - b)) {
    diagnostics.error(
        where, fmt::format("the difference is far too large for loads of {}", format_nominal(a)),
        "Check the number and its unit");
  }
  if (comparator != nullptr && comparison.positions &&
      !comparator->model.position_corrections.empty() &&
      !find_position_correction(comparator->model, comparison.positions)) {
    diagnostics.warning(
        where,
        fmt::format("'{}' has no correction for positions {} and {}, so none is applied",
                    comparator->name, comparison.positions->a, comparison.positions->b),
        "Add one under its 'position_corrections'");
  }
}

void check_heights(const Scheme& scheme, const Comparison& comparison, const SchemeOrigins& origins,
                   Diagnostics& diagnostics) {
  const auto& weights = scheme.lab.weights;
  std::vector<WeightIndex> all = comparison.a.weights;
  all.insert(all.end(), comparison.b.weights.begin(), comparison.b.weights.end());
  const bool some_known = std::ranges::any_of(
      all, [&](WeightIndex index) { return weights[index].centre_height.has_value(); });
  const auto warn = [&](WeightIndex index, std::string_view key, std::string_view why) {
    if (!origins.lab.weights[index].sound) return;
    diagnostics.warning(origins.lab.weights[index].where,
                        fmt::format("'{}' has no '{}', though {}; it is taken as zero",
                                    weights[index].id, key, why),
                        "Add it, or the correction for the centre of gravity will be wrong");
  };
  for (const WeightIndex index : all) {
    if (some_known && !weights[index].centre_height) {
      warn(index, "centre_height", "a weight that it is compared with has");
    }
  }
  for (const Load* load : {&comparison.a, &comparison.b}) {
    for (const auto& [upper, lower] : load->rests_on) {
      if (!weights[lower].height) warn(lower, "height", "another weight rests on it");
    }
  }
}

void check_weight_for(Role role, const Weight& weight, const Scheme& scheme, const Location& where,
                      Diagnostics& diagnostics) {
  if ((role == Role::reference || role == Role::check) && !weight.has_value()) {
    diagnostics.error(where,
                      fmt::format("'{}' is a {}, but has no known mass", weight.id,
                                  role == Role::reference ? "reference" : "check"),
                      "Give its 'mass' or 'conventional_mass'");
  }
  const bool is_to_be_found = scheme.traits().finds_volumes && is_calibrated(role);
  if (weight.has_volume() || is_to_be_found || !scheme.traits().finds_masses) return;
  if (scheme.is_conventional()) {
    if (role == Role::unknown || !weight.mass) return;
    diagnostics.error(
        where,
        fmt::format("'{}' has a true mass and no volume, so its conventional mass is not known",
                    weight.id),
        "Give its 'conventional_mass', or add its 'volume' or 'density'");
  } else if (scheme.corrects_buoyancy()) {
    diagnostics.error(
        where,
        fmt::format("'{}' has no volume, which the air buoyancy correction needs", weight.id),
        scheme.method == Method::design
            ? "Give its 'volume' or 'density', with the uncertainty, or its 'material'; or work in "
              "conventional mass with 'corrections: conventional'"
            : "Give its 'volume' or 'density', with the uncertainty");
  } else if (role != Role::unknown && weight.conventional_mass && scheme.traits().has_design) {
    diagnostics.error(where,
                      fmt::format("'{}' has a conventional mass and no volume, but 'corrections: "
                                  "none' takes differences of true mass",
                                  weight.id),
                      "If they are as the balance indicated them, write 'corrections: "
                      "conventional'; if not, give its 'volume' or 'density'");
  }
}

/// Weights that only stand in for their sum need no values of their own.
bool is_excused(const Problem& problem, const Determined& determined, WeightIndex index) {
  const auto is_open = [&](WeightIndex member) { return !determined.weights[member]; };
  return std::ranges::any_of(problem.combinations, [&](const Combination& sum) {
    return sum.b.weights.empty() && sum.a.holds(index) &&
           std::ranges::all_of(sum.a.weights, is_open);
  });
}

void check_spare_comparisons(const Scheme& scheme, const Problem& problem, const Field& field) {
  for (std::size_t part = 0; part < scheme.parts.size(); ++part) {
    if (linear::Factorised(design_of(alone(problem, rows_of(problem, part))).matrix).dof() > 0)
      continue;
    field.error(
        fmt::format("{} has no spare comparison, so its fit cannot give a standard deviation",
                    scheme.parts.size() > 1 ? fmt::format("part {}", part + 1) : "the design"),
        "Add comparisons, or remove 'type_a'");
  }
}

void check_unreferenced(const Mapping& keys, bool is_measured) {
  if (!is_measured) {
    std::ignore = keys.require("references", "[K1]");
    return;
  }
  keys["references"].warning(
      "there are no 'references', so this run records differences and gives no masses",
      "Join it to other runs under 'parts' afterwards, or add 'references'");
}

void check_determined(const Scheme& scheme, const SchemeOrigins& origins, const Mapping& keys) {
  Diagnostics& diagnostics = keys.field().diagnostics();
  const Problem problem = problem_of(scheme);
  std::vector<WeightIndex> in_lab;
  for (const auto& [weight, role] : scheme.roles) in_lab.push_back(weight);

  std::set<WeightIndex> compared;
  for (const Observation& observation : problem.observations) {
    compared.insert(observation.a.weights.begin(), observation.a.weights.end());
    compared.insert(observation.b.weights.begin(), observation.b.weights.end());
  }
  const Design design = design_of(problem);
  const Determined determined = determined_by(problem, design);
  std::string open;
  const auto name_open = [&](const std::string& name) {
    open += fmt::format("{}'{}'", open.empty() ? "" : ", ", name);
  };
  for (WeightIndex index = 0; index < problem.weights.size(); ++index) {
    const bool excused =
        problem.roles[index] == Role::auxiliary ||
        (!origins.listed.contains(in_lab[index]) && is_excused(problem, determined, index));
    if (!determined.weights[index] && !excused) name_open(problem.weights[index].id);
  }
  for (std::size_t index = 0; index < problem.combinations.size(); ++index) {
    if (!determined.combinations[index]) name_open(problem.combinations[index].name);
  }
  if (!open.empty()) {
    keys["comparisons"].error(
        fmt::format("the design leaves undetermined: {}", open),
        design.position_columns.empty()
            ? "Add comparisons that link each of these weights separately to a reference"
            : "With 'interchange', weigh the loads again on other positions, and link each of them "
              "to a reference");
  }
  for (WeightIndex index = 0; index < problem.weights.size(); ++index) {
    if (problem.roles[index] != Role::reference || compared.contains(index)) continue;
    diagnostics.error(
        origins.roles.at(in_lab[index]),
        fmt::format("the reference '{}' is in no comparison", problem.weights[index].id),
        "Compare it, or remove it from 'references'");
  }

  for (const Combination& one : problem.combinations) {
    if (one.role == Role::unknown || one.mass) continue;
    keys["combinations"].error(
        fmt::format("'{}' is a reference or a check, but has no known mass", one.name),
        "Give its 'mass'");
  }
  if (scheme.solving.type_a_from_fit) check_spare_comparisons(scheme, problem, keys["type_a"]);
  if (diagnostics.error_count() > 0) return;
  const std::vector<Mass> nominals = nominals_of(problem.weights);
  try {
    std::ignore = error_inputs(problem, design, nominals);
  } catch (const ModelError& error) {
    diagnostics.error(origins.lab.correlations, error.what(),
                      "Check 'correlations', 'reference_correlation' and each reference's "
                      "'mass_volume_correlation'");
  }
}

}  // namespace

void check_design(const Scheme& scheme, const SchemeOrigins& origins, const Mapping& keys) {
  Diagnostics& diagnostics = keys.field().diagnostics();
  const bool has_gradient = scheme.lab.site.gravity.gradient.value > PerLength{};
  for (std::size_t i = 0; i < scheme.comparisons.size(); ++i) {
    check_nominals(scheme, scheme.comparisons[i], origins.comparisons[i].where, diagnostics);
    if (scheme.corrections != Correcting::none && has_gradient) {
      check_heights(scheme, scheme.comparisons[i], origins, diagnostics);
    }
  }
  for (const auto& [index, role] : scheme.roles) {
    const Origin& origin = origins.lab.weights[index];
    if (origin.sound) {
      check_weight_for(role, scheme.lab.weights[index], scheme, origin.where, diagnostics);
    }
  }
  for (const Sequence& sequence : scheme.sequences) {
    for (const Weighing& one : sequence.weighings) {
      check_capacity(one.load, scheme.comparator_of({}), scheme.lab, keys["comparator"].where(),
                     diagnostics);
    }
  }
  if (scheme.traits().has_design && !keys["references"] && !keys["job"])
    check_unreferenced(keys, origins.lacks_data);
  if (origins.design_is_whole && scheme.traits().has_design)
    check_determined(scheme, origins, keys);
}

}  // namespace borda
