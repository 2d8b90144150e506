#include "daemon/history/history.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <map>
#include <tuple>

#include "core/statistics.h"
#include "daemon/text/json.h"

namespace borda {
namespace {

/// The kind of mass that a result gives of a weight.
std::string kind_of(const Json& weight) {
  return weight.contains("mass_correction_mg") ? "mass" : "conventional";
}

void add_values(RunId run, const Json& result, History& history) {
  for (const Json& weight : result.at("weights")) {
    const std::string role = weight.at("role");
    if (role == "reference") continue;
    const std::string kind = kind_of(weight);
    const WeightHistory own{weight.at("id"), weight.at("nominal_g").get<double>() * units::g,
                            kind != "mass", weight.value("owner", "")};
    auto found = std::ranges::find_if(history.weights, [&](const WeightHistory& one) {
      return one.id == own.id && one.nominal == own.nominal &&
             one.conventional == own.conventional && one.owner == own.owner;
    });
    if (found == history.weights.end()) found = history.weights.insert(found, own);
    WeightHistory::Value value{.run = run,
                               .time = time_of_result(result),
                               .role = role,
                               .failed = result.at("verdict") != "pass"};
    value.correction.value = weight.at(kind + "_correction_mg").get<double>() * units::mg;
    value.correction.u = weight.at(kind + "_u_mg").get<double>() * units::mg;
    found->values.push_back(value);
  }
}

/// One weight against the same references, run after run. Its variance is K1² s_w² + K2² s_b²
/// (NIST/SEMATECH e-Handbook, 2.3.3.3.1).
struct Repeats {
  std::vector<Mass> excesses;  ///< Over its share of the references, whose values may have changed.
  double k1_squares = 0;       ///< Summed over the runs.
  double k2_square = 0;
};

struct Process {
  ComparatorHistory history;
  std::map<std::string, Repeats> repeats;
};

void add_design(RunId run, const Json& result,
                std::map<std::pair<std::string, double>, Process>& processes) {
  const Json& comparisons = result.at("comparisons");
  const std::string name = comparisons.at(0).value("comparator", "");
  double residuals = 0;
  double variance = 0;
  for (const Json& one : comparisons) {
    if (name.empty() || one.value("comparator", "") != name) return;
    residuals += std::pow(one.at("residual_mg").get<double>(), 2);
    variance += std::pow(one.at("difference_u_mg").get<double>(), 2) /
                static_cast<double>(comparisons.size());
  }
  std::string references;
  double count = 0;
  double nominal_g = 0;
  double correction_mg = 0;
  double heaviest_g = 0;
  for (const Json& weight : result.at("weights")) {
    heaviest_g = std::max(heaviest_g, weight.at("nominal_g").get<double>());
    if (weight.at("role") != "reference") continue;
    references += weight.at("id").get<std::string>() + "\n";
    ++count;
    nominal_g += weight.at("nominal_g").get<double>();
    correction_mg += weight.at(kind_of(weight) + "_correction_mg").get<double>();
  }
  Process& process = processes[{name, heaviest_g}];
  process.history.runs.push_back(run);
  for (const Json& one : comparisons) process.history.cycles.insert(one.value("cycles", 0));
  // Under Gauss-Markov, each further reference is a degree of freedom that no comparison has.
  const double dof = result.at("fit").at("dof").get<double>() -
                     (result.at("estimator") == "lagrange" ? 0 : std::max(count - 1, 0.0));
  if (dof > 0)
    process.history.within = {process.history.within.squares_mg2 + residuals,
                              process.history.within.dof + dof};

  for (const Json& weight : result.at("weights")) {
    if (count == 0 || weight.at("role") == "reference") continue;
    const double share = weight.at("nominal_g").get<double>() / nominal_g;
    Repeats& repeats =
        process.repeats[references + kind_of(weight) + weight.at("id").get<std::string>()];
    repeats.excesses.push_back(
        (weight.at(kind_of(weight) + "_correction_mg").get<double>() - share * correction_mg) *
        units::mg);
    repeats.k2_square = 1 + count * share * share;
    for (const Json& line : weight.at("budget")) {
      if (line.at("source") == "repeatability" && variance > 0)
        repeats.k1_squares += std::pow(line.at("u_mg").get<double>(), 2) / variance;
    }
  }
}

/// Each part of a job that one comparator has weighed counts by itself, for `within` alone.
void add_parts(RunId run, const Json& result,
               std::map<std::pair<std::string, double>, Process>& processes) {
  std::map<std::string, double> nominals_g;
  for (const Json& weight : result.at("weights"))
    nominals_g[weight.at("id")] = weight.at("nominal_g");
  int number = 0;
  for (const Json& part : result.at("parts")) {
    std::set<std::string> names;
    std::set<int> cycles;
    double heaviest_g = 0;
    ++number;
    for (const Json& one : result.at("comparisons")) {
      if (one.value("part", 1) != number) continue;
      names.insert(one.value("comparator", ""));
      cycles.insert(one.value("cycles", 0));
      for (const char* side : {"a", "b"}) {
        for (const Json& id : one.at(side)) heaviest_g = std::max(heaviest_g, nominals_g[id]);
      }
    }
    if (names.size() != 1 || names.contains("")) continue;
    ComparatorHistory& history = processes[{*names.begin(), heaviest_g}].history;
    if (std::ranges::count(history.runs, run) == 0) history.runs.push_back(run);
    if (!part.contains("sd_mg")) continue;
    history.cycles.merge(cycles);
    const double dof = part.at("dof");
    history.within = {history.within.squares_mg2 + dof * std::pow(part["sd_mg"].get<double>(), 2),
                      history.within.dof + dof};
  }
}

}  // namespace

UtcTime time_of_result(const Json& result) {
  const std::string text = result.contains("ended_utc")
                               ? result["ended_utc"].get<std::string>()
                               : result.value("measured_on", "") + "T12:00:00";
  std::tm parts{};
  strptime(text.c_str(), "%Y-%m-%dT%H:%M:%S", &parts);
  return UtcTime(std::chrono::seconds(timegm(&parts)));
}

std::optional<Mass> Pooled::sd() const {
  return dof > 0 ? std::optional(std::sqrt(std::max(squares_mg2, 0.0) / dof) * units::mg)
                 : std::nullopt;
}

History read_history(Store& store) {
  History history;
  std::map<std::pair<std::string, double>, Process> processes;
  for (const RunId run : store.accepted()) {
    const Json result = Json::parse(store.result(run, "json"));
    add_values(run, result, history);
    if (result.at("method") != "design") continue;
    const bool is_job = result.contains("runs") && store.find(run).value().header.is_job();
    (is_job ? add_parts : add_design)(run, result, processes);
  }
  for (WeightHistory& weight : history.weights) {
    std::ranges::stable_sort(weight.values, {}, &WeightHistory::Value::time);
    std::vector<DatedMass> dated;
    for (const WeightHistory::Value& value : weight.values)
      dated.push_back({value.time, value.correction.value});
    weight.chart = control_chart(dated);
  }
  for (auto& [key, process] : processes) {
    ComparatorHistory& one = history.comparators.emplace_back(process.history);
    one.name = key.first;
    one.load = key.second * units::g;
    const double within_mg2 = std::pow(one.within.sd().value_or(Mass{}).in(units::mg), 2);
    for (const auto& [weight, repeats] : process.repeats) {
      const Sample sample = describe_sample(repeats.excesses);
      const double explained = repeats.k1_squares / (sample.dof + 1) * within_mg2;
      one.between.squares_mg2 +=
          sample.dof * (std::pow(sample.sd.in(units::mg), 2) - explained) / repeats.k2_square;
      one.between.dof += sample.dof;
    }
  }
  return history;
}

}  // namespace borda
