#include "daemon/evaluation/targets.h"

#include <algorithm>
#include <cmath>

namespace borda {
namespace {

Target target_of(const Scheme& scheme) {
  if (scheme.target) return *scheme.target;
  Target target{.of = Target::Of::conventional};
  for (const auto& [index, role] : scheme.roles) {
    const auto most = scheme.lab.weights[index].permissible_error();
    if (most && role == Role::unknown) target.goals[index] = {largest_expanded_u(*most), true};
  }
  return target;
}

}  // namespace

std::string largest_source_of(const Assessed& value) {
  return value.budget.empty() ? "" : std::ranges::max(value.budget, {}, &BudgetLine::u).name;
}

std::vector<Attainment> attainments_of(const Result& result) {
  const Target target = target_of(result.scheme);
  const auto* design = std::get_if<DesignResult>(&result.method);
  const bool excess_is_evident = design != nullptr && design->excess_is_evident;
  std::vector<Attainment> all;
  for (const auto& [index, goal] : target.goals) {
    const std::string& id = result.scheme.lab.weights[index].id;
    const auto found = std::ranges::find_if(
        result.weights, [&id](const WeightResult& one) { return one.weight.id == id; });
    if (found == result.weights.end()) continue;
    const std::optional<Assessed>& value =
        target.of == Target::Of::conventional || !found->mass ? found->conventional : found->mass;
    if (!value) continue;
    const double k = goal.expanded ? std::max(2.0, value->k) : 1;
    if (target.of == Target::Of::type_a) {
      all.push_back({index,
                     target.of,
                     goal,
                     k * value->u_of({Source::repeatability}),
                     {},
                     k,
                     "repeatability"});
      continue;
    }
    // An excess that chance may have made shrinks with the repeatability, and so does a trend.
    const Mass between = excess_is_evident
                             ? value->u_of({Source::between_comparisons, Source::between_parts})
                             : Mass{};
    const Mass others = value->u_without({Source::repeatability, Source::settling,
                                          Source::between_comparisons, Source::between_parts});
    const Mass floor = hypot(others, between);
    all.push_back(
        {index, target.of, goal, k * value->u, k * floor, k, largest_source_of(*value), between});
  }
  return all;
}

}  // namespace borda
