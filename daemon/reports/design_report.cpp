// The tables that only a design has.

#include <fmt/format.h>

#include "daemon/evaluation/verdict.h"
#include "daemon/reports/sections.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

int residual_decimals(const DesignResult& design) {
  cell::Decimals needed;
  for (const Statistic<Mass>& residual : design.judgement.residuals)
    needed.include(residual.limit / 2);
  return needed.get();
}

std::string describe_fit(const Scheme& scheme, const DesignResult& design) {
  std::string fit =
      fmt::format("{} fit{}, {} of freedom",
                  design.problem.estimator == Estimator::lagrange ? "Lagrange" : "Gauss-Markov",
                  design.problem.chained ? " part by part" : "",
                  count_of(static_cast<std::size_t>(design.solution.closure.dof), "degree"));
  if (const auto& sd = design.solution.fit_sd) {
    fit += fmt::format(", sd {} mg, Birge ratio {:.2f}", format_mg(*sd, residual_decimals(design)),
                       design.judgement.birge_ratio.value());
  }
  if (const auto& f = design.judgement.fits.front().f; f && !scheme.has_parts()) {
    fit += fmt::format(", F = {:.2f} (limit {:.2f})", f->value, f->limit);
  }
  if (!scheme.solving.tests_each_residual &&
      !std::ranges::all_of(design.judgement.residuals, &Statistic<Mass>::passed))
    fit +=
        ". The limits are those of RealMass, at two standard uncertainties. They do not decide the "
        "verdict.";
  return fit;
}

Section comparisons_section(const Scheme& scheme, const DesignResult& design) {
  Section section{.name = "Comparisons",
                  .title = "Comparisons",
                  .columns = {{"No.", ""},
                              {"Part", ""},
                              {"Run", ""},
                              {"a − b", "", cell::left},
                              {"Cycles", ""},
                              {"Indicated", "mg"},
                              {"sd", "mg"},
                              {"Air", "kg/m³"},
                              {"Corrected", "mg"},
                              {"Residual", "mg"},
                              {"Limit", "mg"}},
                  .footnote = describe_fit(scheme, design)};
  const int decimals = residual_decimals(design);
  for (std::size_t row = 0; row < design.details.size(); ++row) {
    const Observation& one = design.problem.observations[row];
    const ComparisonDetail& detail = design.details[row];
    const std::optional<RunId> run = scheme.comparisons[row].run;
    const Statistic<Mass>& residual = design.judgement.residuals[row];
    const Mass corrected = design.solution.observations[row].corrections.corrected;
    section.rows.push_back(
        {cell::count(scheme.number_of(row)),
         scheme.parts.size() > 1 ? cell::count(one.part + 1) : Cell{},
         run ? cell::count(static_cast<std::size_t>(*run)) : Cell{},
         cell::text(name_of(scheme.comparisons[row], scheme.lab)),
         detail.cycles > 0 ? cell::count(static_cast<std::size_t>(detail.cycles)) : Cell{},
         cell::signed_mg(one.difference.value, decimals),
         detail.scatter ? cell::mg(detail.scatter->sd, decimals) : Cell{},
         one.air ? cell::fixed(one.air->density.in(units::kg_m3), 5) : Cell{},
         design.problem.corrects(one) || one.sensitivity ? cell::signed_mg(corrected, decimals)
                                                         : Cell{},
         {format_signed_mg(residual.value, decimals), residual.value.in(units::mg),
          !residual.passed()},
         cell::mg(residual.limit, decimals)});
  }
  return section;
}

/// That have measured it for this scheme, where it has several.
std::string runs_of_part(const Scheme& scheme, std::size_t part) {
  std::set<RunId> runs;
  for (const Comparison& one : scheme.comparisons) {
    if (one.part == part && one.run) runs.insert(*one.run);
  }
  return fmt::format("{}", fmt::join(runs, ", "));
}

Section parts_section(const Result& result, const DesignResult& design) {
  Section section{"Parts",
                  "Each part by itself",
                  {{"Part", ""},
                   {"Name", "", cell::left},
                   {"Run", ""},
                   {"Spare rows", ""},
                   {"sd", "mg"},
                   {"F", ""},
                   {"Limit", ""},
                   {"Verdict", "", cell::left}}};
  if (!result.scheme.has_parts()) return section;
  for (std::size_t index = 0; index < result.scheme.parts.size(); ++index) {
    const Part& part = result.scheme.parts[index];
    const FitTests& tests = design.judgement.fits[index];
    const bool passed = part_passed(result, index);
    section.rows.push_back({cell::count(index + 1),
                            cell::text(part.name),
                            part.run ? cell::count(static_cast<std::size_t>(*part.run))
                                     : cell::text(runs_of_part(result.scheme, index)),
                            cell::count(static_cast<std::size_t>(tests.dof)),
                            cell::mg(tests.sd, residual_decimals(design)),
                            cell::statistic(tests.f),
                            tests.f ? cell::fixed(tests.f->limit, 2) : Cell{},
                            {passed ? "pass" : "fail", {}, !passed}});
  }
  return section;
}

Section positions_section(const DesignResult& design) {
  Section section{
      "Positions",
      "Errors of the positions, found by the interchange and corrected for",
      {{"Comparisons from", ""}, {"Position", ""}, {"Against", ""}, {"Error", "mg"}, {"u", "mg"}}};
  const int decimals = residual_decimals(design);
  for (std::size_t i = 0; i < design.solution.position_errors.size(); ++i) {
    const auto& [group, positions] = design.solution.design.position_columns[i];
    const std::optional<Assessed>& error = design.solution.position_errors[i];
    if (!error) continue;
    section.rows.push_back({cell::count(group + 1), cell::fixed(positions.a, 0),
                            cell::fixed(positions.b, 0), cell::signed_mg(error->value, decimals),
                            cell::mg(error->u, decimals)});
  }
  return section;
}

Section corrections_section(const Scheme& scheme, const DesignResult& design) {
  Section section{.name = "Measurements",
                  .title = "From indicated to corrected differences",
                  .columns = {{"No.", ""},
                              {"Indicated", "mg"},
                              {"Position", "mg"},
                              {"Factor", ""},
                              {"ΔV", "cm³"},
                              {"Air", "kg/m³"},
                              {"Buoyancy", "mg"},
                              {"Height a", "cm"},
                              {"Height b", "cm"},
                              {"Gravity", "mg"},
                              {"Corrected", "mg"}},
                  .brief = false};
  const int decimals = residual_decimals(design);
  for (std::size_t row = 0; row < design.details.size(); ++row) {
    const Observation& one = design.problem.observations[row];
    const Corrections& applied = design.solution.observations[row].corrections;
    if (!design.problem.corrects(one)) continue;
    const auto height = [&](const Load& load) {
      return cell::fixed(centre_of_gravity(load, design.problem.weights).in(units::cm), 3);
    };
    section.rows.push_back(
        {cell::count(scheme.number_of(row)), cell::signed_mg(one.difference.value, decimals),
         cell::signed_mg(applied.position, decimals), cell::fixed(applied.factor, 6),
         cell::fixed(applied.volume_difference.in(units::cm3), 4),
         one.air ? cell::fixed(one.air->density.in(units::kg_m3), 5) : Cell{},
         cell::signed_mg(applied.buoyancy, decimals), height(one.a), height(one.b),
         cell::signed_mg(applied.gravity, decimals), cell::signed_mg(applied.corrected, decimals)});
  }
  return section;
}

Section input_section(const Scheme& scheme, const DesignResult& design) {
  Section section{.name = "Input uncertainties",
                  .title = "Standard uncertainties of each corrected difference",
                  .columns = {{"No.", ""}},
                  .brief = false};
  const std::size_t count = design.details.size();
  std::map<Source, std::vector<double>> variances;
  for (const ErrorInput& input : design.solution.inputs) {
    for (const auto& [row, effect] : input.effect_mg) {
      if (row < count)
        variances.try_emplace(input.cause.source, count).first->second[row] += effect * effect;
    }
  }
  const int decimals = residual_decimals(design);
  for (std::size_t row = 0; row < count; ++row)
    section.rows.push_back({cell::count(scheme.number_of(row))});
  for (const auto& [source, of_rows] : variances) {
    section.columns.push_back({std::string(name_of(source)), "mg"});
    for (std::size_t row = 0; row < count; ++row) {
      section.rows[row].push_back(cell::fixed(std::sqrt(of_rows[row]), decimals));
    }
  }
  return section;
}

}  // namespace

std::vector<Section> method_sections(const Result& result, const DesignResult& design) {
  return {parts_section(result, design), comparisons_section(result.scheme, design),
          positions_section(design), corrections_section(result.scheme, design),
          input_section(result.scheme, design)};
}

}  // namespace borda
