#include "daemon/evaluation/targets.h"

#include <algorithm>
#include <cmath>

namespace borda {
namespace {

Target target_of(const Scheme& scheme) {
  if (scheme.target) return *scheme.target;
  Target target{.of = Target::Of::conventional};
  for (const auto& [index, role] : scheme.roles) {
    const Weight& weight = scheme.lab.weights[index];
    const auto most = weight.accuracy_class
                          ? largest_expanded_u(*weight.accuracy_class, weight.nominal)
                          : std::nullopt;
    if (most && role == Role::unknown) target.goals[index] = {*most, true};
  }
  return target;
}

}  // namespace

std::string largest_source_of(const Assessed& value) {
  return value.budget.empty() ? "" : std::ranges::max(value.budget, {}, &BudgetLine::u).name;
}

std::vector<Attainment> attainments_of(const Result& result) {
  const Target target = target_of(result.scheme);
  std::vector<Attainment> all;
  for (const auto& [index, goal] : target.goals) {
    const std::string& id = result.scheme.lab.weights[index].id;
    const auto found = std::ranges::find_if(
        result.weights, [&id](const WeightResult& one) { return one.weight.id == id; });
    if (found == result.weights.end()) continue;
    const std::optional<Assessed>& value =
        target.of == Target::Of::conventional || !found->mass ? found->conventional : found->mass;
    if (!value) continue;
    const auto line = std::ranges::find(value->budget, Source::repeatability, &BudgetLine::source);
    const Mass repeatability = line == value->budget.end() ? Mass{} : line->u;
    const Mass u = target.of == Target::Of::type_a ? repeatability : value->u;
    const double k = goal.expanded ? std::max(2.0, value->k) : 1;
    const Mass floor =
        std::sqrt(std::max(std::pow(u.in(units::mg), 2) - std::pow(repeatability.in(units::mg), 2),
                           0.0)) *
        units::mg;
    all.push_back({index, target.of, goal, k * u, k * floor, k,
                   target.of == Target::Of::type_a ? "repeatability" : largest_source_of(*value)});
  }
  return all;
}

}  // namespace borda
