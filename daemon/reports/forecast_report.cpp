#include "daemon/reports/forecast_report.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "daemon/evaluation/targets.h"
#include "daemon/optimisation/prediction.h"
#include "daemon/optimisation/target_decision.h"
#include "daemon/reports/result_report.h"
#include "daemon/reports/sections.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

void add_uncertainties(const Result& result, Forecast& forecast) {
  Section section{"",
                  "Expected standard uncertainties (k = 1)",
                  {{"Weight", "", cell::left},
                   {"Mass", "mg"},
                   {"Conventional", "mg"},
                   {"Volume", "cm³"},
                   {"Largest source", "", cell::left}}};
  cell::Decimals needed;
  for (const WeightResult& one : result.weights)
    needed.include(one.mass.value_or(one.conventional.value_or(Assessed{})).u);
  for (const WeightResult& one : result.weights) {
    const Assessed& value = one.main_value().value();
    const bool finds_volume = result.scheme.traits().finds_volumes;
    section.rows.push_back(
        {cell::text(one.weight.id), one.mass ? cell::mg(one.mass->u, needed.get()) : Cell{},
         one.conventional ? cell::mg(one.conventional->u, needed.get()) : Cell{},
         finds_volume
             ? cell::fixed(one.volume->u.in(units::cm3), decimals_for(one.volume->u * units::kg_m3))
             : Cell{},
         cell::text(largest_source_of(value))});
    Json& json =
        forecast.json["weights"].emplace_back(Json{{"id", one.weight.id},
                                                   {"role", name_of(one.role)},
                                                   {"largest_source", largest_source_of(value)}});
    if (one.mass) add_uncertainty_json("mass", "budget", *one.mass, json);
    if (one.conventional)
      add_uncertainty_json("conventional", one.mass ? "conventional_budget" : "budget",
                           *one.conventional, json);
    if (finds_volume) json["volume_u_cm3"] = one.volume->u.in(units::cm3);
  }
  add_targets_json(result, forecast.json["weights"]);
  forecast.text += section_text(section);
}

void add_verdict(const Result& result, Forecast& forecast) {
  const std::vector<Attainment> all = attainments_of(result);
  if (all.empty()) return;
  const char* subject = result.scheme.target ? "The target" : "The class's uncertainty";
  Section section = target_section(result);
  std::vector<std::string> reasons;
  for (const Attainment& one : all) {
    if (one.met()) continue;
    const std::string& id = result.scheme.lab.weights[one.weight].id;
    reasons.push_back(
        one.floor >= one.goal.uncertainty
            ? fmt::format(
                  "{} cannot be met for {} by any number of cycles; its largest source is: {}.",
                  subject, id, one.largest_source)
            : fmt::format("{} needs more cycles for {} than this plan has{}.", subject, id,
                          result.scheme.is_job() ? "" : " time for"));
    forecast.json["not_met"].push_back({{"id", id}, {"reason", reasons.back()}});
  }
  section.footnote = reasons.empty() ? fmt::format("{} can be met.", subject)
                                     : fmt::format("{}", fmt::join(reasons, "\n  "));
  forecast.json["can_be_met"] = reasons.empty();
  forecast.text += section_text(section);
}

/// R 111 also asks for a least number of cycles, and a density in a range. And no
/// number of cycles gets below the CMC.
void add_other_demands(const Scheme& scheme, const std::vector<int>& cycles, const Result& result,
                       Forecast& forecast) {
  for (const WeightResult& one : result.weights) {
    if (!one.conformity || !one.weight.accuracy_class || one.role != Role::unknown) continue;
    const AccuracyClass wanted = one.weight.accuracy_class.value();
    bool enough = true;
    for (std::size_t row = 0; row < scheme.comparisons.size(); ++row) {
      const Comparison& own = scheme.comparisons[row];
      const auto is_it = [&](WeightIndex index) {
        return scheme.lab.weights[index].id == one.weight.id;
      };
      if (!own.to_measure() || (std::ranges::none_of(own.a.weights, is_it) &&
                                std::ranges::none_of(own.b.weights, is_it)))
        continue;
      const bool abba =
          own.cycle.kind == CycleKind::abba || own.cycle.kind == CycleKind::double_substitution;
      enough = enough && cycles[row - own.pair] * static_cast<int>(own.cycle.turns) >=
                             least_cycles(wanted, abba);
    }
    const bool is_beyond_cmc = one.cmc > largest_expanded_u(one.conformity->permissible_error);
    if (enough && !is_beyond_cmc && one.conformity->density_ok.value_or(true)) continue;
    const std::string reason =
        fmt::format("{} will not meet class {}: {}.", one.weight.id, name_of(wanted),
                    is_beyond_cmc ? "the laboratory's CMC is over a third of its permissible error"
                    : enough      ? "its density is outside the limits"
                                  : "it has too few cycles");
    forecast.text += "  " + reason + "\n";
    forecast.json["not_met"].push_back({{"id", one.weight.id}, {"reason", reason}});
    if (!scheme.target) forecast.json["can_be_met"] = false;
  }
}

}  // namespace

Forecast forecast_of(const Plan& plan, const Scheme& scheme, UtcTime now) {
  Forecast forecast{"", Json::object()};
  if (!scheme.traits().finds_masses) return forecast;
  if (scheme.procedure.pressure.leak_wait)
    return {"\nNo uncertainties are predicted, since the leak is not known beforehand.\n",
            forecast.json};
  const Mass reading_sd = scheme.is_job() ? Mass{} : assumed_reading_sd(scheme).value();
  std::vector<int> cycles;
  for (const Comparison& one : scheme.comparisons) cycles.push_back(one.cycles);
  if (scheme.is_adaptive()) {
    Workload planned;
    for (const Stage& stage : plan.stages) planned.add(stage);
    const Pace pace = assumed_pace(scheme);
    const UtcTime deadline = resolve(scheme.target->deadline, now);
    const Outlook outlook =
        look_ahead(scheme, {.time_left = deadline - now - planned.duration(pace), .pace = pace});
    for (std::size_t row = 0; row < cycles.size(); ++row)
      cycles[row] = outlook.allocation.cycles[row - scheme.comparisons[row].pair];
    const Duration all = planned.duration(pace) + outlook.extra_time;
    forecast.text += fmt::format(
        "\nIf it starts now, the target is expected to add {}, for {} in all. The deadline is "
        "{}.\nThe comparisons would have {} cycles.\n",
        count_of(static_cast<std::size_t>(outlook.extra_cycles), "cycle"), format_duration(all),
        format_clock(deadline), fmt::join(cycles, ", "));
    forecast.json["expected_cycles"] = cycles;
    forecast.json["expected_duration_s"] = in_seconds(all);
  }
  const Result result = predict(scheme, cycles, reading_sd);
  add_uncertainties(result, forecast);
  add_verdict(result, forecast);
  add_other_demands(scheme, cycles, result, forecast);
  const AcceptedProcess process = planning_process(scheme);
  if (scheme.is_job()) {
    forecast.text +=
        "\nThis prediction uses each comparator's 'process'. Without one, it assumes that a "
        "reading scatters by one scale interval.\n";
  } else if (process.within_sd && !scheme.traits().has_load_table) {
    forecast.text += "\nThis prediction uses the comparator's 'within_sd'.\n";
  } else {
    forecast.text += fmt::format("\nThis prediction assumes that one reading scatters by {}{}.\n",
                                 format_nominal(reading_sd),
                                 process.reading_sd
                                     ? ""
                                     : ", which is one scale interval.\nIf you know the real "
                                       "value, give the comparator's 'process: {reading_sd: ...}'");
    forecast.json["reading_sd_mg"] = in_mg(reading_sd);
    if (scheme.traits().has_design && process.placement_sd == Mass{}) {
      forecast.text +=
          "It assumes that no error stays constant during a whole comparison. More cycles cannot "
          "reduce such an\nerror. To include one, give the comparator's 'process: {placement_sd: "
          "...}'.\n";
    }
  }
  return forecast;
}

}  // namespace borda
