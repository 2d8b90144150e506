#include <fmt/core.h>

#include <algorithm>

#include "daemon/reports/result_report.h"
#include "daemon/text/numbers.h"
#include "daemon/text/table.h"
#include "drivers/text.h"

namespace borda {
namespace {

constexpr auto left = Table::Align::left;

std::string heading(const Result& result) {
  std::string text = result.scheme.name.empty() ? "Weighing design" : result.scheme.name;
  if (result.run) text = fmt::format("Run {}: {}", result.run->id, text);
  text += "\n";
  if (result.run && result.run->started && result.run->ended) {
    text += fmt::format(
        "Measured on {} from {} UTC, in {}\n", result.scheme.comparator->name,
        format_utc(*result.run->started).substr(0, 16).replace(10, 1, " "),
        format_duration(std::max(*result.run->ended - *result.run->started, Duration{})));
  }
  if (result.simulated())
    text += "SIMULATED: no real weight was measured. Not for a certificate.\n";
  text += result.passed() ? "\nVerdict: PASS\n" : "\nVerdict: FAIL\n";
  for (const std::string& failure : result.failures) text += "  " + failure + "\n";
  return text;
}

std::string statistic(const std::optional<Statistic<double>>& one) {
  if (!one) return "";
  const double shown = std::abs(one->value) < 0.005 ? 0 : one->value;
  return fmt::format("{}{:+.2f}", one->passed() ? "" : "! ", shown);
}

/// The decimals that show the smallest of some uncertainties to two figures.
class Decimals {
 public:
  void include(Mass u) {
    if (u > Mass{}) smallest_ = std::min(smallest_.value_or(u), u);
  }
  [[nodiscard]] int get() const { return decimals_for(smallest_.value_or(Mass{})); }

 private:
  std::optional<Mass> smallest_;
};

std::string weights_table(const Result& result) {
  Decimals needed;
  for (const WeightSolution& solved : result.solution.weights) {
    needed.include(solved.mass_correction.u);
    if (solved.conventional_correction) needed.include(solved.conventional_correction->u);
  }
  const int decimals = needed.get();
  Table table({{"Weight", "", left},
               {"Role", "", left},
               {"Nominal", ""},
               {"Mass", "mg"},
               {"u", "mg"},
               {"Conventional", "mg"},
               {"u", "mg"},
               {"En", ""},
               {"t", ""},
               {"Planted mass", "mg"}});
  for (WeightIndex index = 0; index < result.problem.weights.size(); ++index) {
    const Weight& weight = result.problem.weights[index];
    const WeightSolution& solved = result.solution.weights[index];
    const auto& conventional = solved.conventional_correction;
    const bool planted = result.run && result.run->planted.contains(weight.id);
    table.add({weight.id, std::string(name_of(result.problem.roles[index])),
               format_nominal(weight.nominal),
               format_signed_mg(solved.mass_correction.value, decimals),
               format_mg(solved.mass_correction.u, decimals),
               conventional ? format_signed_mg(conventional->value, decimals) : "",
               conventional ? format_mg(conventional->u, decimals) : "",
               statistic(result.judgement.weights[index].en),
               statistic(result.judgement.weights[index].t),
               planted ? format_signed_mg(result.run->planted.at(weight.id), decimals) : ""});
  }
  return "\nValues minus nominal, with standard uncertainties (k = 1)\n\n" + table.str();
}

std::string comparisons_table(const Result& result) {
  Decimals needed;
  for (const Statistic<Mass>& residual : result.judgement.residuals)
    needed.include(residual.limit / 2);
  const int decimals = needed.get();
  Table table({{"No.", ""},
               {"a − b", "", left},
               {"Cycles", ""},
               {"Indicated", "mg"},
               {"sd", "mg"},
               {"Air", "kg/m³"},
               {"Corrected", "mg"},
               {"Residual", "mg"},
               {"Limit", "mg"}});
  for (std::size_t row = 0; row < result.details.size(); ++row) {
    const Observation& observation = result.problem.observations[row];
    const ComparisonDetail& detail = result.details[row];
    const Statistic<Mass>& residual = result.judgement.residuals[row];
    const auto& air = observation.air;
    table.add(
        {std::to_string(row + 1), name_of(result.scheme.comparisons[row], result.scheme.lab),
         detail.cycles > 0 ? std::to_string(detail.cycles) : "",
         format_signed_mg(observation.difference.value, decimals),
         detail.scatter ? format_mg(detail.scatter->sd, decimals) : "",
         air ? fmt::format("{:.5f}", air->density.in(units::kg_m3)) : "",
         air ? format_signed_mg(result.solution.observations[row].corrections.corrected, decimals)
             : "",
         (residual.passed() ? "" : "! ") + format_signed_mg(residual.value, decimals),
         format_mg(residual.limit, decimals)});
  }

  std::string fit =
      fmt::format("{} fit, {} of freedom",
                  result.problem.estimator == Estimator::lagrange ? "Lagrange" : "Gauss-Markov",
                  count_of(static_cast<std::size_t>(result.solution.dof), "degree"));
  if (result.solution.fit_sd) fit += ", sd " + format_mg(*result.solution.fit_sd, decimals) + " mg";
  if (const auto& f = result.judgement.f) {
    fit += fmt::format(", F = {:.2f} (limit {:.2f})", f->value, f->limit);
  }
  return fmt::format("\nComparisons\n\n{}\n  {}\n", table.str(), fit);
}

}  // namespace

std::string result_text(const Result& result) {
  std::string text = heading(result) + weights_table(result) + comparisons_table(result);
  if (result.run && !result.run->progress.voided().empty()) {
    text += "\nVoided and repeated\n";
    for (const Entry& entry : result.run->progress.voided()) {
      text += fmt::format("  Comparison {}, cycle {}: {}\n", entry.comparison.value_or(0),
                          entry.cycle.value_or(0), printable(entry.text));
    }
  }
  if (!result.notes.empty()) text += "\nNotes\n";
  for (const std::string& note : result.notes) text += "  " + printable(note) + "\n";
  if (result.run) text += fmt::format("\nJournal hash {}\n", result.run->hash);
  return text;
}

}  // namespace borda
