#include "daemon/cli/status_text.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "daemon/reports/provisional_report.h"
#include "daemon/text/numbers.h"
#include "drivers/text.h"

namespace borda::cli {
namespace {

/// Empty for an empty value.
std::string labelled(std::string_view label, const std::string& value) {
  if (value.empty()) return "";
  std::string text = fmt::format("  {:<12}", label);
  for (const char c : value) text += c == '\n' ? "\n" + std::string(14, ' ') : std::string(1, c);
  return text + "\n";
}

RunId number_in(const Json& run) {
  return run.at("run").get<RunId>();
}

std::string cycles_done_in(const Json& run) {
  return run.contains("cycles")
             ? fmt::format("{} of {} cycles", run.value("cycles_done", 0), run.value("cycles", 0))
             : "";
}

/// "xpr106, 50 g to 10 g: running, 4 of 10 cycles, finish Mon 10:15"
std::string describe_member(const Json& run) {
  const std::string part = text_of(run, "part");
  std::string text = fmt::format("{}{}: {}", text_of(run, "comparator"),
                                 part.empty() ? "" : ", " + part, text_of(run, "state"));
  const auto add = [&text](const char* prefix, const std::string& more) {
    if (!more.empty()) text += fmt::format(", {}{}", prefix, more);
  };
  add("verdict ", text_of(run, "verdict"));
  add("", cycles_done_in(run));
  add("finish ", text_of(run, "finish_local"));
  add("waits for ", run.contains("next") ? "the operator" : text_of(run, "waiting_for"));
  return text;
}

/// What this run of a job needs of a person, if anything.
std::string task_for(const Json& run) {
  const std::string state = text_of(run, "state");
  if (run.contains("next")) {
    return fmt::format("At {}: {}\nThen: borda confirm {}{}", text_of(run, "comparator"),
                       text_of(run["next"], "text"), number_in(run),
                       run["next"].value("wants_reading", false) ? " --reading MASS" : "");
  }
  if (run.contains("load_now")) return offer_to_load(text_of(run, "load_now"), number_in(run));
  if (state != "failed" && state != "stuck" && state != "paused" && state != "interrupted")
    return "";
  return fmt::format("Run {} has stopped: {}\nTo go on: borda continue {}", number_in(run),
                     text_of(run, "reason"), number_in(run));
}

std::string describe_job(const Json& job) {
  std::vector<Json> runs = job.at("runs");
  const auto is_finished = [](const Json& run) { return text_of(run, "state") == "finished"; };
  std::string text =
      labelled("Done", fmt::format("{} of {}", std::ranges::count_if(runs, is_finished),
                                   count_of(runs.size(), "run")));
  for (const Json& run : runs)
    text += labelled(fmt::format("Run {}", number_in(run)), describe_member(run));

  const RunId next = job.contains("next") ? number_in(job["next"]) : 0;
  std::stable_partition(runs.begin(), runs.end(),
                        [next](const Json& run) { return number_in(run) == next; });
  std::string tasks;
  for (const Json& run : runs) tasks += labelled(tasks.empty() ? "Next" : "Also", task_for(run));
  if (!tasks.empty()) return text + tasks;
  for (const Json& run : runs) {
    // In the foreground, it is asked at the terminal.
    if (run.contains("waits_for_operator"))
      return text + labelled("Next", "Answer at the terminal in which the job runs.");
  }
  if (job.contains("reason")) return text + labelled("Why", text_of(job, "reason"));
  return text + labelled("Next", "Nothing, until a run asks for the operator.");
}

std::string describe_provisional(const Json& run) {
  if (!run.contains("provisional")) return "";
  const ProvisionalSummary summary = summary_of_provisional(run["provisional"]);
  std::string text = labelled("Provisional", fmt::format("result {}\n{}", summary.headline,
                                                         fmt::join(summary.masses, "\n")));
  for (const ProvisionalSummary::Alarm& one : summary.alarms)
    text += labelled(one.is_failure ? "Failure" : "Warning", printable(one.text));
  return text;
}

}  // namespace

std::string text_of(const Json& json, const char* key) {
  return json.value(key, std::string());
}

std::string offer_to_load(const std::string& loading, RunId run) {
  return fmt::format(
      "{}\nIf you do that now, 'borda confirm {}' checks the loads at once, and keeps "
      "the comparator until the start.",
      loading, run);
}

std::string describe_run(const Json& run) {
  std::string text =
      fmt::format("{} {}{}: {}", run.contains("is_job") ? "Job" : "Run", number_in(run),
                  run.value("simulated", false) ? " (simulated)" : "", text_of(run, "state"));
  if (!text_of(run, "name").empty()) text += ", " + text_of(run, "name");
  text += "\n";
  if (run.contains("runs")) return text + describe_job(run) + describe_provisional(run);
  const std::string step = text_of(run, "step");
  text += labelled("At", text_of(run, "stage") + (step.empty() ? "" : ": " + step));
  text += labelled("Done", cycles_done_in(run));
  text += labelled("Finish", text_of(run, "finish_local"));
  if (text_of(run, "reason") != text_of(run, "waiting_for"))
    text += labelled("Why", text_of(run, "reason"));
  text += labelled("Waits for", text_of(run, "waiting_for"));
  if (run.contains("load_now"))
    text += labelled("Meanwhile", offer_to_load(text_of(run, "load_now"), number_in(run)));
  return text + describe_provisional(run);
}

}  // namespace borda::cli
