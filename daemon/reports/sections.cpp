#include "daemon/reports/sections.h"

#include <fmt/format.h>

#include <cmath>

#include "daemon/evaluation/targets.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

std::vector<const WeightResult*> weights_and_combinations(const Result& result) {
  std::vector<const WeightResult*> all;
  for (const WeightResult& one : result.weights) all.push_back(&one);
  for (const WeightResult& one : result.combinations) all.push_back(&one);
  return all;
}

int decimals_of(const Result& result) {
  cell::Decimals needed;
  for (const WeightResult* one : weights_and_combinations(result)) {
    if (one->mass) needed.include(one->mass->u);
    if (one->conventional) needed.include(one->conventional->u);
  }
  return needed.get();
}

Section values_section(const Result& result) {
  Section section{"Results",
                  "Values minus nominal, with standard uncertainties (k = 1)",
                  {{"Weight", "", cell::left},
                   {"Role", "", cell::left},
                   {"Nominal", ""},
                   {"Mass", "mg"},
                   {"u", "mg"},
                   {"Conventional", "mg"},
                   {"u", "mg"},
                   {"En", ""},
                   {"t", ""},
                   {"Planted", "mg"}}};
  section.is_summary = true;
  const int decimals = decimals_of(result);
  for (const WeightResult* one : weights_and_combinations(result)) {
    std::vector<Cell> row{
        cell::text(one->weight.id), cell::text(name_of(one->role)),
        cell::text(one->weight.nominal == Mass{} ? "0" : nominal_text(one->weight))};
    for (const std::optional<Assessed>& value : {one->mass, one->conventional}) {
      row.push_back(value ? cell::signed_mg(value->value, decimals) : Cell{});
      row.push_back(value ? cell::mg(value->u, decimals) : Cell{});
    }
    row.insert(row.end(), {cell::statistic(one->agreement.en), cell::statistic(one->agreement.t),
                           cell::signed_mg(one->planted, decimals)});
    section.rows.push_back(std::move(row));
  }
  return section;
}

Cell class_cell(const WeightResult& one) {
  if (!one.conformity) return {};
  return {conformity_text(one.weight, *one.conformity), {}, !one.conformity->conforms()};
}

Section certificate_section(const Result& result) {
  Section section{"Certificate",
                  "Rounded for a certificate, with expanded uncertainties (95.45 %)",
                  {{"Weight", "", cell::left},
                   {"Mass", ""},
                   {"k", ""},
                   {"Conventional mass", ""},
                   {"k", ""},
                   {"OIML R 111", "", cell::left}}};
  section.is_for_certificate = true;
  for (const WeightResult& one : result.weights) {
    if (one.role == Role::reference || one.role == Role::auxiliary) continue;
    std::vector<Cell> row{cell::text(one.weight.id)};
    for (const std::optional<Assessed>& value : {one.mass, one.conventional}) {
      row.push_back(value
                        ? cell::text(one.weight.own_unit.empty()
                                         ? certificate_text(one.weight.nominal, one.stated(*value))
                                         : in_own_unit(one.weight, one.stated(*value)))
                        : Cell{});
      row.push_back(value ? cell::fixed(one.stated(*value).k, 2) : Cell{});
    }
    row.push_back(class_cell(one));
    if (one.weight.tolerance) section.columns.back().heading = "Conformity";
    section.rows.push_back(std::move(row));
  }
  return section;
}

Section budget_section(const Result& result, std::optional<Assessed> WeightResult::*kind) {
  const bool is_mass = kind == &WeightResult::mass;
  Section section = budget_table(
      is_mass ? "Budgets" : "Conventional budgets",
      fmt::format("Uncertainty budgets of {}mass", is_mass ? "" : "conventional "), "Weight");
  for (const WeightResult* one : weights_and_combinations(result)) {
    if (one->*kind) add_budget_rows(section, one->weight.id, *(one->*kind));
  }
  return section;
}

Section correlation_section(const Result& result) {
  Section section{.name = "Correlations",
                  .title = "Correlation coefficients",
                  .columns = {{"Weight", "", cell::left}},
                  .brief = false};
  const linear::Matrix& covariance = result.covariance_mg2;
  for (std::size_t i = 0; i < covariance.rows() && covariance.rows() > 1; ++i) {
    section.columns.push_back({result.weights[i].weight.id, ""});
    std::vector<Cell>& row = section.rows.emplace_back(1, cell::text(result.weights[i].weight.id));
    for (std::size_t j = 0; j < covariance.rows(); ++j) {
      const double product = std::sqrt(covariance(i, i) * covariance(j, j));
      row.push_back(product > 1e-24 ? cell::fixed(covariance(i, j) / product, 3) : Cell{});
    }
  }
  return section;
}

Section trials_section(const Result& result) {
  Section section{"Monte Carlo",
                  fmt::format("{} minus nominal by {} Monte Carlo trials",
                              result.scheme.is_conventional() ? "Conventional mass" : "Mass",
                              result.scheme.solving.monte_carlo_trials),
                  {{"Weight", "", cell::left},
                   {"Mean", "mg"},
                   {"sd", "mg"},
                   {"95.45 % from", "mg"},
                   {"to", "mg"},
                   {"Linear result", "", cell::left}}};
  const int decimals = decimals_of(result);
  for (const WeightResult& one : result.weights) {
    if (!one.trials) continue;
    const Trials& trials = *one.trials;
    section.rows.push_back(
        {cell::text(one.weight.id),
         cell::signed_mg(trials.mean, decimals),
         cell::mg(trials.sd, decimals),
         cell::signed_mg(trials.low, decimals),
         cell::signed_mg(trials.high, decimals),
         {trials.confirms ? "confirmed" : "not confirmed", {}, !trials.confirms}});
  }
  return section;
}

}  // namespace

Section budget_table(std::string name, std::string title, std::string subject) {
  return {.name = std::move(name),
          .title = std::move(title),
          .columns = {{std::move(subject), "", cell::left},
                      {"Source", "", cell::left},
                      {"u", "mg"},
                      {"Share of u²", "%"},
                      {"Degrees of freedom", ""}},
          .brief = false,
          .is_budget = true};
}

void add_budget_rows(Section& section, const std::string& name, const Assessed& value) {
  if (value.budget.empty()) return;
  const int decimals = decimals_for(value.u) + 1;
  for (const BudgetLine& line : value.budget) {
    section.rows.push_back({cell::text(name),
                            cell::text(line.name),
                            cell::mg(line.u, decimals),
                            cell::fixed(100 * std::pow(line.u.in(value.u), 2), 1),
                            {}});
  }
  section.rows.push_back(
      {cell::text(name), cell::text("combined"), cell::mg(value.u, decimals), cell::fixed(100, 1),
       value.dof.value_or(1e9) > 1000 ? cell::text("over 1000") : cell::fixed(value.dof, 1)});
}

std::string_view name_of(Role role) {
  constexpr std::array<std::string_view, 4> names{"reference", "check", "unknown", "auxiliary"};
  return names.at(static_cast<std::size_t>(role));
}

Section target_section(const Result& result) {
  Section section{"Target",
                  "Against the target",
                  {{"Weight", "", cell::left},
                   {"Of", "", cell::left},
                   {"Uncertainty", "mg"},
                   {"Target", "mg"},
                   {"", "", cell::left},
                   {"With unlimited cycles", "mg"},
                   {"Largest source", "", cell::left}}};
  if (!result.scheme.target)
    section.title = "Against a third of the permissible error (OIML R 111, 5.2)";
  constexpr std::array kinds{"mass", "conventional mass", "repeatability"};
  for (const Attainment& one : attainments_of(result)) {
    const int decimals = decimals_for(std::min(one.achieved, one.goal.uncertainty)) + 1;
    section.rows.push_back(
        {cell::text(result.scheme.lab.weights[one.weight].id),
         cell::text(fmt::format("{}, {}", kinds.at(static_cast<std::size_t>(one.of)),
                                one.goal.expanded ? "U" : "u")),
         cell::mg(one.achieved, decimals),
         cell::mg(one.goal.uncertainty, decimals),
         {one.met() ? "met" : "not met", {}, !one.met()},
         cell::mg(one.floor, decimals),
         cell::text(one.largest_source)});
  }
  return section;
}

std::vector<Section> sections_of(const Result& result, bool in_full) {
  std::vector<Section> sections;
  for (const auto make : {values_section, own_units_section, certificate_section, trials_section}) {
    sections.push_back(make(result));
  }
  std::ranges::move(earlier_sections(result), std::back_inserter(sections));
  if (result.scheme.target) sections.push_back(target_section(result));
  std::vector<Section> own = std::visit(
      [&](const auto& method) { return method_sections(result, method); }, result.method);
  std::ranges::move(own, std::back_inserter(sections));
  if (in_full) {
    sections.push_back(budget_section(result, &WeightResult::mass));
    sections.push_back(budget_section(result, &WeightResult::conventional));
    sections.push_back(correlation_section(result));
  }
  std::erase_if(sections, [in_full](const Section& section) {
    return section.rows.empty() || !(in_full || section.brief);
  });
  std::ranges::stable_sort(sections, {}, [](const Section& section) { return !section.first; });
  return sections;
}

}  // namespace borda
