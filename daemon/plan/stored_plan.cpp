#include "daemon/plan/stored_plan.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

// Journals hold this form. A new kind of step may add to it; what it says of today's must stay.
namespace borda {
namespace {

constexpr std::string_view canonical = "canonical";

struct CanonicalStep {
  const Plan& plan;
  const Lab& lab;

  /// With its length, since an id may hold any character.
  [[nodiscard]] std::string id(WeightIndex index) const {
    return fmt::format("{}:{}", lab.weights[index].id.size(), lab.weights[index].id);
  }
  [[nodiscard]] std::string load(const Load& weights, int position) const {
    std::set<std::string> ids;
    for (const WeightIndex index : weights.weights) {
      const auto under = weights.rests_on.find(index);
      ids.insert(id(index) + (under == weights.rests_on.end() ? "" : "/" + id(under->second)));
    }
    return fmt::format("{}[{}]", position, fmt::join(ids, ","));
  }
  [[nodiscard]] std::string load(std::size_t index) const {
    const PlacedLoad& placed = plan.loads[index];
    return load(placed.load, placed.position) + placed.where;
  }

  std::string operator()(step::Arrange next) const {
    std::string text = "arrange";
    for (const auto& [position, weights] : plan.loadings[next.loading].loading)
      text += " " + load(weights, position);
    return text;
  }
  std::string operator()(step::Place next) const { return "place " + load(next.load); }
  std::string operator()(step::Settle next) const {
    return fmt::format("settle {}", next.duration.count());
  }
  std::string operator()(step::Delay next) const {
    return fmt::format("delay {}", next.duration.count());
  }
  std::string operator()(step::Read next) const {
    return fmt::format("read {}{}", next.side ? name_of(*next.side) : "-",
                       next.starts_cycle ? "^" : "");
  }
  std::string operator()(step::Unload /*next*/) const { return "unload"; }
  std::string operator()(step::Adjust next) const { return "adjust " + load(next.load); }
  std::string operator()(step::Sample /*next*/) const { return "sample"; }
  std::string operator()(step::Pressurise next) const {
    return fmt::format("pressurise {:.3f} {}", next.target.in(units::pa), next.settle.count());
  }
  std::string operator()(step::Release /*next*/) const { return "release"; }
  std::string operator()(step::Fetch /*next*/) const { return "fetch"; }
};

/// "cycle 0 2 3 0 -|place 1[2:K1]|settle 35000000|read A|...": the kind as the journal labels it,
/// the loading, comparison, cycle, shared steps and the stage relied on; times in µs.
std::string canonical_line(const Stage& stage, const Plan& plan, const Scheme& scheme) {
  const auto index = [](std::optional<std::size_t> value) {
    return value ? std::to_string(*value) : "-";
  };
  std::string line =
      fmt::format("{} {} {} {} {} {}", name_of(stage.kind), index(stage.loading),
                  index(stage.comparison), stage.cycle, stage.shared_steps, index(stage.relies_on));
  for (const Step& next : stage.steps)
    line += "|" + std::visit(CanonicalStep{plan, scheme.lab}, next);
  return line;
}

}  // namespace

StoredPlan canonical_form(const Plan& plan, const Scheme& scheme) {
  StoredPlan stored{std::string(canonical), ""};
  for (const Stage& stage : plan.stages) stored.lines += canonical_line(stage, plan, scheme) + "\n";
  return stored;
}

std::optional<std::size_t> first_change(const StoredPlan& stored, const Plan& plan,
                                        const Scheme& scheme) {
  std::string_view rest = stored.lines;
  for (std::size_t index = 0; index < plan.stages.size(); ++index) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    const Stage& stage = plan.stages[index];
    const bool is_same = stored.form == canonical ? line == canonical_line(stage, plan, scheme)
                                                  : is_as_0_1_0_listed(line, stage, plan, scheme);
    if (!is_same) return index;
  }
  return rest.empty() ? std::nullopt : std::optional(plan.stages.size());
}

}  // namespace borda
