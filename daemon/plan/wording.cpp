#include "daemon/plan/wording.h"

#include <fmt/core.h>
#include <fmt/ranges.h>

#include "daemon/text/numbers.h"

namespace borda {
namespace {

/// "K1, K2 from ax1006 and T1 from xpr106".
std::string describe_arrivals(const std::map<WeightIndex, std::string>& arrivals, const Lab& lab) {
  std::map<std::string, Load> by_place;
  for (const auto& [weight, place] : arrivals) by_place[place].weights.push_back(weight);
  std::vector<std::string> groups;
  for (const auto& [place, load] : by_place)
    groups.push_back(fmt::format("{} from {}", fmt::join(ids_of(load, lab.weights), ", "), place));
  return fmt::format("{}", fmt::join(groups, " and "));
}

struct StepWords {
  const Plan& plan;
  const Scheme& scheme;

  std::string operator()(step::Arrange next) const {
    return fmt::format("ask for loading {}", next.loading + 1);
  }
  std::string operator()(step::Place next) const {
    const PlacedLoad& placed = plan.loads[next.load];
    if (placed.load.weights.empty()) return "zero";
    const std::string name =
        name_of(placed.load, scheme.lab) + (placed.where.empty() ? "" : " at the " + placed.where);
    return placed.position == 0 ? "ask for " + name
                                : fmt::format("place {} from position {}", name, placed.position);
  }
  std::string operator()(step::Settle next) const {
    return "settle " + format_duration(next.duration);
  }
  std::string operator()(step::Delay next) const {
    return "wait " + format_duration(next.duration);
  }
  std::string operator()(step::Read next) const {
    return next.side ? "read " + name_of(*next.side) : "read";
  }
  std::string operator()(step::Unload /*next*/) const { return "empty the pan"; }
  std::string operator()(step::Adjust /*next*/) const { return "adjust the comparator"; }
  std::string operator()(step::Sample /*next*/) const { return "sample the climate"; }
  std::string operator()(step::Pressurise next) const {
    return fmt::format("reach {:g} hPa and settle {}", next.target.in(units::hpa),
                       format_duration(next.settle));
  }
  std::string operator()(step::Release /*next*/) const { return "stop controlling the pressure"; }
  std::string operator()(step::Fetch /*next*/) const {
    return "ask for the weights from other comparators";
  }
};

}  // namespace

std::string describe(const Load& load, const Lab& lab) {
  if (load.weights.size() == 1) return name_of(load, lab);
  std::string stacking;
  for (const auto& [upper, lower] : load.rests_on) {
    stacking += fmt::format("{}{} on {}", stacking.empty() ? "" : ", ", lab.weights[upper].id,
                            lab.weights[lower].id);
  }
  return fmt::format("{} ({})", name_of(load, lab), stacking.empty() ? "side by side" : stacking);
}

std::string describe_change(const std::optional<Load>& from, const PlacedLoad& to, const Lab& lab) {
  if (to.load.weights.empty()) {
    return from && !from->weights.empty()
               ? fmt::format("Remove {}, so that the pan is empty.", name_of(*from, lab))
               : "Take everything off the pan.";
  }
  const std::string load = describe(to.load, lab);
  const std::string place = to.where.empty() ? "on the pan" : "at the " + to.where + " of the pan";
  if (!from) return fmt::format("Put {} {}, and nothing else.", load, place);
  if (same_weights(*from, to.load)) return fmt::format("Lift {} and put it back {}.", load, place);
  Load removed = *from;
  Load added = to.load;
  std::erase_if(removed.weights, [&](WeightIndex index) { return to.load.holds(index); });
  std::erase_if(added.weights, [&](WeightIndex index) { return from->holds(index); });
  std::string text = removed.weights.empty() ? "" : "Remove " + name_of(removed, lab) + ". ";
  if (!added.weights.empty()) text += "Add " + name_of(added, lab) + ". ";
  return text + fmt::format("That leaves {} {}.", load, place);
}

std::vector<std::string> describe_loading(const Plan& plan, std::size_t loading,
                                          const Scheme& scheme) {
  const LoadingGroup& group = plan.loadings[loading];
  std::vector<std::string> lines;
  for (int position = 1; position <= scheme.exchanger->positions; ++position) {
    const auto found = group.loading.find(position);
    std::string content = group.in_place ? "not used" : "empty";
    if (found != group.loading.end()) content = describe(found->second, scheme.lab);
    lines.push_back(fmt::format("position {}: {}", position, content));
  }
  return lines;
}

std::string ask_for_loading(const Plan& plan, std::size_t loading, const Scheme& scheme) {
  std::string text = fmt::format("Load {} like this (loading {} of {}):", scheme.exchanger->name,
                                 loading + 1, plan.loadings.size());
  for (const std::string& line : describe_loading(plan, loading, scheme)) text += "\n  " + line;
  const std::map<WeightIndex, std::string> arrivals = arrivals_in(plan, loading, scheme);
  return arrivals.empty()
             ? text
             : fmt::format("{}\nFetch {}.", text, describe_arrivals(arrivals, scheme.lab));
}

std::string ask_for_arrivals(const Scheme& scheme) {
  return fmt::format("Bring {} to {}, and leave the pan empty.",
                     describe_arrivals(scheme.procedure.arrivals, scheme.lab),
                     scheme.comparator->name);
}

std::string ask_for_first_loading(const Scheme& scheme) {
  if (scheme.is_job()) return "";
  const Plan plan = make_plan(scheme);
  return plan.stages.front().kind == StageKind::loading ? ask_for_loading(plan, 0, scheme) : "";
}

std::string describe(const Stage& stage, const Plan& plan, const Scheme& scheme) {
  if (stage.comparison) {
    const Comparison& comparison = scheme.comparisons[*stage.comparison];
    const int count = stage.kind == StageKind::cycle ? comparison.cycles
                                                     : std::max(scheme.procedure.pre_cycles, 1);
    return fmt::format(
        "comparison {}/{} {}, {} {}{}", *stage.comparison + 1, scheme.comparisons.size(),
        name_of_weighing(comparison, scheme.lab), name_of(stage.kind), stage.cycle,
        stage.cycle > count || stage.kind == StageKind::spare_cycle ? ""
                                                                    : fmt::format("/{}", count));
  }
  if (stage.kind == StageKind::sequence) {
    return fmt::format("test {}/{} ({})", stage.cycle, scheme.sequences.size(),
                       scheme.sequences[static_cast<std::size_t>(stage.cycle - 1)].title);
  }
  if (!stage.loading) return std::string(name_of(stage.kind));
  const std::string loading =
      fmt::format("loading {}/{}", *stage.loading + 1, plan.loadings.size());
  if (stage.kind == StageKind::settling_round)
    return fmt::format("{}, {} {}", loading, name_of(stage.kind), stage.cycle);
  return stage.kind == StageKind::loading ? loading
                                          : fmt::format("{}, {}", loading, name_of(stage.kind));
}

std::string describe(const Step& next, const Plan& plan, const Scheme& scheme) {
  return std::visit(StepWords{plan, scheme}, next);
}

std::string list_steps(const Plan& plan, const Scheme& scheme) {
  std::string text;
  for (const Stage& stage : plan.stages) {
    text += describe(stage, plan, scheme) + ":";
    for (std::size_t i = stage.shared_steps; i < stage.steps.size(); ++i) {
      text += (i == stage.shared_steps ? " " : "; ") + describe(stage.steps[i], plan, scheme);
    }
    text += "\n";
  }
  return text;
}

}  // namespace borda
