#include "daemon/engine/status_reporter.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "daemon/engine/inspection.h"
#include "daemon/plan/wording.h"
#include "daemon/text/numbers.h"

namespace borda {

StatusReporter::StatusReporter(const Scheme& scheme, const Plan& plan, const Progress& progress,
                               const Loop& loop, const Logger& logger)
    : scheme_(scheme),
      plan_(plan),
      progress_(progress),
      loop_(loop),
      logger_(logger),
      remaining_(plan.stages.size() + 1),
      stage_("connecting"),
      stage_began_(loop.now()) {
  for (std::size_t i = plan.stages.size(); i-- > 0;) {
    remaining_[i] = remaining_[i + 1];
    remaining_[i].add(plan.stages[i]);
    cycles_ += plan.stages[i].cycle_count();
  }
}

void StatusReporter::begin_run() const {
  const Activity now = activity();
  logger_.info(
      fmt::format("{}{} on {}: {} to measure, finish about {}",
                  progress_.last_attempt() > 0 ? "resuming" : "starting",
                  scheme_.name.empty() ? "" : " '" + scheme_.name + "'", scheme_.comparator->name,
                  count_of(static_cast<std::size_t>(now.cycles - now.cycles_done), "cycle"),
                  format_clock(finish())));
}

void StatusReporter::begin(const Stage& stage) {
  stage_ = describe(stage, plan_, scheme_);
  stage_began_ = loop_.now();
  waiting_for_.clear();
}

void StatusReporter::begin(const Step& next) {
  step_ = describe(next, plan_, scheme_);
  step_began_ = loop_.now();
  if (std::holds_alternative<step::Delay>(next)) logger_.info(fmt::format("{}: {}", stage_, step_));
  show();
}

void StatusReporter::end(const Step& last) {
  const bool is_place = std::holds_alternative<step::Place>(last);
  if (!is_place && !std::holds_alternative<step::Read>(last)) return;
  Mean& mean = is_place ? place_ : read_;
  mean.sum += loop_.now() - step_began_;
  ++mean.count;
}

void StatusReporter::reading(const step::Read& read, Mass indication, Mass last_digit) const {
  const PlacedLoad& placed = plan_.loads[read.load];
  const int decimals =
      std::max(0, static_cast<int>(std::ceil(-std::log10(last_digit.in(units::g)) - 1e-9)));
  logger_.write(
      Level::detail,
      fmt::format("{}: {}{}{} reads {:.{}f} g", stage_, read.side ? name_of(*read.side) + " " : "",
                  placed.load.weights.empty() ? "the empty pan" : name_of(placed.load, scheme_.lab),
                  placed.position == 0 ? "" : fmt::format(" on position {}", placed.position),
                  indication.in(units::g), decimals));
}

/// The scatter of the comparison's cycles so far, with the changes of buoyancy taken out.
std::string StatusReporter::summary(const Stage& stage, int decimals) const {
  if (stage.kind != StageKind::cycle) return "";
  const auto found = progress_.cycles().find(*stage.comparison);
  if (found == progress_.cycles().end()) return "";
  const auto sd = scatter_of_cycles(scheme_, *stage.comparison, found->second);
  return sd ? fmt::format(", sd {} mg", format_mg(*sd, decimals)) : ", sd -";
}

void StatusReporter::end(const Stage& stage, const std::vector<Mass>& differences,
                         std::optional<Climate> climate) {
  stage_began_ = loop_.now();
  if (stage.kind == StageKind::cycle &&
      stage.cycle > scheme_.comparisons[*stage.comparison].cycles && more_cycles_ > 0)
    --more_cycles_;
  if (differences.empty()) {
    if (stage.decides()) return;
    if (stage.kind == StageKind::finish) return logger_.info("all is measured");
    return logger_.info(fmt::format("{} {}, finish {}", stage_,
                                    stage.kind == StageKind::load_check ? "passed" : "done",
                                    format_clock(finish())));
  }
  const int decimals = decimals_for(scheme_.comparator->model.resolution);
  const std::string air =
      climate ? fmt::format(", air density {:.5f} kg/m³", air_density(*climate).in(units::kg_m3))
              : "";
  std::string values;
  for (const Mass one : differences)
    values += (values.empty() ? "" : " ") + format_signed_mg(one, decimals);
  logger_.info(fmt::format("{}: difference {} mg{}{}, finish {}", stage_, values,
                           summary(stage, decimals), air, format_clock(finish())));
}

void StatusReporter::wait_for(std::string what) {
  waiting_for_ = std::move(what);
  waits_for_operator_ = false;
  stage_began_ = loop_.now();
  if (waiting_for_.empty()) show();
}

void StatusReporter::wait_for_operator(const std::string& request) {
  wait_for("the operator: " + request);
  waits_for_operator_ = true;
}

void StatusReporter::expect_more(int cycles, Duration time) {
  more_cycles_ = cycles;
  time_of_each_more_ = time / std::max(cycles, 1);
}

Pace StatusReporter::pace() const {
  Pace pace = assumed_pace(scheme_);
  if (place_.count > 0) pace.place = place_.sum / place_.count;
  if (read_.count > 0) pace.read = read_.sum / read_.count;
  return pace;
}

UtcTime StatusReporter::finish() const {
  const auto next = static_cast<std::size_t>(progress_.next_stage());
  const Duration all = remaining_[next].duration(pace());
  const Duration later = remaining_[std::min(next + 1, plan_.stages.size())].duration(pace());
  return std::max(loop_.utc(), settled_at_) + more_cycles_ * time_of_each_more_ +
         std::max(all - (loop_.now() - stage_began_), later);
}

Activity StatusReporter::activity() const {
  Activity now{stage_, step_, waiting_for_, 0, cycles_};
  for (const auto& [comparison, cycles] : progress_.cycles()) {
    now.cycles_done += static_cast<int>(cycles.size());
  }
  for (const auto& [index, done] : progress_.sequences()) {
    now.cycles_done += plan_.stages[static_cast<std::size_t>(done.stage)].cycle_count();
  }
  for (const auto& [comparison, cycles] : progress_.cycles())
    now.cycles +=
        std::max(static_cast<int>(cycles.size()) - scheme_.comparisons[comparison].cycles, 0);
  now.cycles += more_cycles_;
  if (waiting_for_.empty()) now.finish = finish();
  now.waits_for_operator = waits_for_operator_ && !waiting_for_.empty();
  return now;
}

void StatusReporter::show() const {
  if (!logger_.shows_progress()) return;
  constexpr int width = 12;
  const Activity now = activity();
  const auto filled = static_cast<std::size_t>(width * now.cycles_done / std::max(now.cycles, 1));
  logger_.show_progress(fmt::format("[{:<{}}] {}/{}, finish {} | {}: {}", std::string(filled, '#'),
                                    width, now.cycles_done, now.cycles, format_clock(finish()),
                                    stage_, step_));
}

}  // namespace borda
