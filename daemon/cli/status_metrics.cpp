#include "daemon/cli/status_metrics.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "daemon/cli/status_text.h"
#include "daemon/reports/provisional_report.h"
#include "daemon/store/entry.h"

namespace borda::cli {
namespace {

std::string label(std::string_view name, std::string_view value) {
  std::string text = fmt::format("{}=\"", name);
  for (const char c : value) {
    if (c == '\\' || c == '"' || c == '\n') text += '\\';
    text += c == '\n' ? 'n' : c;
  }
  return text + '"';
}

/// The samples of one name must stand together, whatever the order in which they come.
class Gauges {
 public:
  void add(std::string_view name, std::string_view help, const std::string& labels, double value) {
    auto family = std::ranges::find(families_, name, &Family::name);
    if (family == families_.end()) {
      family = families_.insert(
          family,
          {name, fmt::format("# HELP borda_{0} {1}\n# TYPE borda_{0} gauge\n", name, help)});
    }
    family->text +=
        fmt::format("borda_{}{} {}\n", name, labels.empty() ? "" : "{" + labels + "}", value);
  }

  /// Nothing if the JSON lacks that key.
  void add(std::string_view name, std::string_view help, const std::string& labels,
           const Json& json, const std::string& key, double factor = 1) {
    if (json.contains(key)) add(name, help, labels, factor * json[key].get<double>());
  }

  [[nodiscard]] std::string text() const {
    std::string all;
    for (const Family& one : families_) all += one.text;
    return all + "# EOF\n";
  }

 private:
  struct Family {
    std::string_view name;
    std::string text;
  };
  std::vector<Family> families_;
};

void add_provisional_gauges(const Json& result, const std::string& labels, Gauges& gauges) {
  const std::vector<ProvisionalSummary::Alarm> alarms = summary_of_provisional(result).alarms;
  for (const bool is_failure : {true, false}) {
    gauges.add("provisional_findings", "Failures and warnings of the provisional result.",
               labels + "," + label("severity", is_failure ? "failure" : "warning"),
               static_cast<double>(
                   std::ranges::count(alarms, is_failure, &ProvisionalSummary::Alarm::is_failure)));
  }
  for (const Json& weight : result.at("weights")) {
    for (const std::string kind : {"mass", "conventional"}) {
      const std::string own = fmt::format(
          "{},{},{}", labels, label("weight", text_of(weight, "id")), label("of", kind));
      gauges.add("provisional_correction_grams", "The provisional value minus the nominal value.",
                 own, weight, kind + "_correction_mg", 1e-3);
      gauges.add("provisional_expanded_uncertainty_grams", "The U of the provisional value.", own,
                 weight, kind + "_expanded_u_mg", 1e-3);
    }
  }
}

void add_run_gauges(const Json& run, Gauges& gauges) {
  std::string labels = label("run", run.at("run").dump());
  // Prometheus keeps the label `job` for itself.
  if (run.contains("job")) labels += "," + label("part_of", run["job"].dump());
  if (run.contains("comparator")) labels += "," + label("comparator", text_of(run, "comparator"));
  if (run.value("simulated", false)) labels += "," + label("simulated", "true");
  for (int state = 0; state <= static_cast<int>(RunState::finished); ++state) {
    const std::string_view name = name_of(static_cast<RunState>(state));
    gauges.add("run_state", "1 for the state that the run is in.",
               labels + "," + label("state", name), text_of(run, "state") == name ? 1 : 0);
  }
  gauges.add("run_waits_for_operator", "1 while the run waits for a person's answer.", labels,
             run.contains("next") || run.contains("waits_for_operator") ? 1 : 0);
  gauges.add("run_cycles_done", "The cycles that count so far.", labels, run, "cycles_done");
  gauges.add("run_cycles_planned", "The cycles that the run is expected to have in all.", labels,
             run, "cycles");
  gauges.add("run_last_reading_timestamp_seconds", "The time of the run's latest reading.", labels,
             run, "last_reading_unix_s");
  gauges.add("run_expected_finish_timestamp_seconds", "When the run is expected to finish.", labels,
             run, "finish_unix_s");
  if (run.contains("provisional")) add_provisional_gauges(run["provisional"], labels, gauges);
  for (const Json& member : run.value("runs", Json::array())) add_run_gauges(member, gauges);
}

}  // namespace

std::string metrics_of(const std::optional<Json>& status) {
  Gauges gauges;
  gauges.add("up", "1 if the daemon or a foreground run has answered.", "", status ? 1 : 0);
  if (!status) return gauges.text();
  gauges.add("last_reading_timestamp_seconds",
             "The time of the latest reading of any comparator, or 0 before the first.", "",
             status->value("last_reading_unix_s", 0.0));
  gauges.add("unfinished_runs", "The runs and jobs that are neither finished nor aborted.", "",
             static_cast<double>(status->at("runs").size()));
  for (const Json& run : status->at("runs")) add_run_gauges(run, gauges);
  return gauges.text();
}

}  // namespace borda::cli
