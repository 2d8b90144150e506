// Borda 0.1.0 stored a run's plan in the words that it printed. Those words are a format now, and
// this file holds them still, however the ones for people (wording.cpp, text/numbers.cpp) change.

#include <fmt/format.h>

#include "daemon/plan/stored_plan.h"

namespace borda {
namespace {

struct StepOf010 {
  const Plan& plan;
  const Lab& lab;

  static std::string span(Duration duration) {
    if (duration < std::chrono::seconds(100)) return fmt::format("{:.3g} s", in_seconds(duration));
    const auto seconds = std::chrono::round<std::chrono::seconds>(duration).count();
    const bool is_long = seconds >= 3600;
    const auto small_units = is_long ? (seconds + 30) / 60 : seconds;
    std::string whole = fmt::format("{} {}", small_units / 60, is_long ? "h" : "min");
    if (small_units % 60 == 0) return whole;
    return fmt::format("{} {:02} {}", whole, small_units % 60, is_long ? "min" : "s");
  }

  std::string operator()(step::Arrange next) const {
    return fmt::format("ask for loading {}", next.loading + 1);
  }
  std::string operator()(step::Place next) const {
    const auto& [load, position, where] = plan.loads[next.load];
    if (load.weights.empty()) return "zero";
    const std::string what = fmt::format("{}{}{}", fmt::join(ids_of(load, lab.weights), " + "),
                                         where.empty() ? "" : " at the ", where);
    return position == 0 ? "ask for " + what
                         : fmt::format("place {} from position {}", what, position);
  }
  std::string operator()(step::Settle next) const { return "settle " + span(next.duration); }
  std::string operator()(step::Delay next) const { return "wait " + span(next.duration); }
  std::string operator()(step::Read next) const {
    return next.side ? "read " + name_of(*next.side) : "read";
  }
  std::string operator()(step::Unload /*next*/) const { return "empty the pan"; }
  std::string operator()(step::Adjust /*next*/) const { return "adjust the comparator"; }
  std::string operator()(step::Sample /*next*/) const { return "sample the climate"; }
  std::string operator()(step::Pressurise next) const {
    return fmt::format("reach {:g} hPa and settle {}", next.target.in(units::hpa),
                       span(next.settle));
  }
  std::string operator()(step::Release /*next*/) const { return "stop controlling the pressure"; }
  std::string operator()(step::Fetch /*next*/) const { return "(no step of 0.1.0)"; }
};

}  // namespace

/// A line is a heading, a colon and the steps. Of the heading, only the numbers count: a title in
/// it says nothing that the steps do not.
bool is_as_0_1_0_listed(std::string_view line, const Stage& stage, const Plan& plan,
                        const Scheme& scheme) {
  std::string start;
  std::string end = ":";
  if (stage.comparison) {
    const bool counts = stage.kind == StageKind::cycle;
    start = fmt::format("comparison {}/", *stage.comparison + 1);
    end = fmt::format(
        ", {} {}/{}:", name_of(stage.kind), stage.cycle,
        counts ? scheme.comparisons[*stage.comparison].cycles : scheme.procedure.pre_cycles);
  } else if (stage.kind == StageKind::sequence) {
    start = fmt::format("test {}/", stage.cycle);
    end = "):";
  } else {
    if (stage.loading) start = fmt::format("loading {}/", *stage.loading + 1);
    if (stage.kind != StageKind::loading) end.insert(0, name_of(stage.kind));
  }
  for (std::size_t i = stage.shared_steps; i < stage.steps.size(); ++i)
    end += (i == stage.shared_steps ? " " : "; ") +
           std::visit(StepOf010{plan, scheme.lab}, stage.steps[i]);
  return line.starts_with(start) && line.ends_with(end);
}

}  // namespace borda
