#include "daemon/service/provisional.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "daemon/archive/stored_result.h"
#include "daemon/reports/result_report.h"
#include "daemon/service/report_files.h"
#include "daemon/text/numbers.h"

namespace borda {

Provisional solve_provisionally(const std::string& database, RunId run) {
  Store reader(database, Store::Access::read);
  Provisional found{reader.find(run).value()};
  found.has_begun = found.run.last_reading.has_value();
  for (const RunId member : found.run.members)
    found.has_begun = found.has_begun || reader.find(member).value().last_reading;
  if (!found.has_begun || found.run.state == RunState::finished) return found;

  const StoredRequest request{
      .partial = true, .complete = [](Scheme& scheme) { scheme.solving.monte_carlo_trials = 0; }};
  std::shared_ptr<Result> result;
  try {
    result = std::make_shared<Result>(evaluate_stored(reader, found.run, {}, request));
  } catch (const StorageError&) {
    throw;
  } catch (const std::runtime_error&) {
    return found;  // Too few cycles, or too few groups for a line. The final solution says more.
  }
  if (std::ranges::none_of(result->weights, is_calibrated, &WeightResult::role)) return found;
  result->partial = true;
  const Json tree = result_tree(*result);
  found.json = std::make_shared<const std::string>(to_line(tree));
  found.summary = summary_of_provisional(tree);
  found.result = std::move(result);
  return found;
}

std::string page_of(const Provisional& provisional, const std::map<RunId, Activity>& activities,
                    UtcTime now) {
  const RunInfo& run = provisional.run;
  ProvisionalPage page{
      .title = fmt::format("{} {}{}{}", run.header.is_job() ? "Job" : "Run", run.id,
                           run.header.name.empty() ? "" : ": ", run.header.name),
      .owner = page_owner(run),
      .needs_a_person = run.state != RunState::running && run.state != RunState::queued &&
                        run.state != RunState::measured,
      .reloads = !is_over(run.state)};
  const auto add = [&page](const std::string& label, const std::string& value) {
    if (!value.empty()) page.facts.emplace_back(label, value);
  };
  add("State", std::string(name_of(run.state)) + (run.reason.empty() ? "" : ": " + run.reason));
  for (const auto& [id, activity] : activities) {
    add(id == run.id ? "At" : fmt::format("Run {}", id), activity.stage);
    add("Done", fmt::format("{} of {} cycles", activity.cycles_done, activity.cycles));
    if (activity.finish) add("Finish", format_clock(*activity.finish));
    if (activity.waiting_for != run.reason) add("Waits for", activity.waiting_for);
    page.needs_a_person = page.needs_a_person || !activity.waiting_for.empty();
  }
  add("Updated", fmt::format("{} ({} UTC)", format_clock(now), format_minute(now)));
  return provisional_html(page, provisional.result.get());
}

}  // namespace borda
