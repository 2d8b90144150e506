#include "daemon/input/stored_part_reader.h"

#include <fmt/core.h>

#include "daemon/text/numbers.h"

namespace borda {
namespace {

using Translation = std::map<WeightIndex, WeightIndex>;

Translation find_weights(const Scheme& run, const Lab& lab, const Field& field) {
  Translation here;
  for (const auto& [index, role] : run.roles) {
    const Weight& wanted = run.lab.weights[index];
    const auto found = lab.weight_with_id(wanted.id);
    if (!found || !same_nominal(lab.weights[*found].nominal, wanted.nominal)) {
      throw InputError(field.where(),
                       fmt::format("that run weighed '{}' of {}, which is not in this lab",
                                   wanted.id, format_nominal(wanted.nominal)),
                       "Add it under 'weights'");
    }
    here[index] = *found;
  }
  return here;
}

/// The value of a run's reference does not come along: it may have been made up to link two runs.
void complete(Weight& weight, const Weight& of_run, Role role_in_run) {
  const auto fill = [&](auto Weight::*member) {
    if (!(weight.*member)) weight.*member = of_run.*member;
  };
  if (!weight.has_value() && (role_in_run == Role::check || role_in_run == Role::auxiliary)) {
    fill(&Weight::mass);
    fill(&Weight::conventional_mass);
  }
  if (!weight.has_volume() ||
      (weight.density_assumed && of_run.has_volume() && !of_run.density_assumed)) {
    weight.volume = of_run.volume;
    weight.density = of_run.density;
    weight.density_assumed = of_run.density_assumed;
  }
  if (weight.instability.u == Mass{}) weight.instability = of_run.instability;
  fill(&Weight::expansion);
  fill(&Weight::centre_height);
  fill(&Weight::height);
  if (!weight.class_name().empty()) return;
  weight.accuracy_class = of_run.accuracy_class;
  weight.own_class = of_run.own_class;
  fill(&Weight::tolerance);
}

void bring_roles(const Scheme& run, const Translation& here, const Field& field,
                 const SchemeDraft& draft) {
  Scheme& scheme = draft.scheme;
  for (const auto& [index, role] : run.roles) {
    const WeightIndex own = here.at(index);
    complete(scheme.lab.weights[own], run.lab.weights[index], role);
    draft.use({{own}}, field.where());
    if (!draft.origins.listed.contains(own) && (role == Role::check || role == Role::auxiliary))
      scheme.roles[own] = role;
  }
  for (const Combination& one : run.combinations) {
    const Role role = one.role == Role::check ? Role::check : Role::unknown;
    const auto own = std::ranges::find(scheme.combinations, one.name, &Combination::name);
    if (own == scheme.combinations.end()) {
      scheme.combinations.push_back(
          {one.name, renumbered(one.a, here), renumbered(one.b, here), one.mass, role});
    } else if (own->role == Role::unknown && role == Role::check) {
      own->role = role;
      if (!own->mass) own->mass = one.mass;
    }
  }
}

void bring_comparisons(const Scheme& run, const Translation& here, const Field& field,
                       const SchemeDraft& draft) {
  Scheme& scheme = draft.scheme;
  const std::size_t first_row = scheme.comparisons.size();
  const auto comparator =
      std::make_shared<const ComparatorSpec>(run.comparator.value_or(ComparatorSpec{}));
  for (std::size_t row = 0; row < run.comparisons.size(); ++row) {
    const Comparison& source = run.comparisons[row];
    draft.add({.a = renumbered(source.a, here),
               .b = renumbered(source.b, here),
               .cycle = source.cycle,
               .stored_row = row,
               .u = source.u,
               .comparator = source.comparator ? source.comparator : comparator},
              {field.where()});
    Comparison& own = scheme.comparisons.back();
    own.part = scheme.parts.size() - run.parts.size() + source.part;
    if (source.interchange)
      own.interchange = {first_row + source.interchange->group, source.interchange->positions};
  }
}

}  // namespace

void read_stored_part(const Field& field, const std::string& name, const SchemeDraft& draft) {
  Scheme& scheme = draft.scheme;
  const auto id = field.integer(1, 2'000'000'000);
  if (!id || !draft.stored) {
    field.diagnostics().finish();
    throw InputError(field.where(),
                     "a scheme that uses stored runs can be solved, but not measured",
                     "Use 'borda solve'");
  }
  const std::optional<Scheme> run = draft.stored(*id);
  const bool twice = std::ranges::count(scheme.parts, *id, &Part::run) > 0;
  if (!run || twice || run->corrections != scheme.corrections) {
    throw InputError(
        field.where(),
        fmt::format("run {} is {}", *id,
                    twice ? "named twice" : "not a measured design with the same 'corrections'"),
        "'borda runs' lists the runs; --db names their database");
  }
  const Translation here = find_weights(*run, scheme.lab, field);
  for (const Part& part : run->parts) {
    const bool has_both = !name.empty() && !part.name.empty();
    scheme.parts.push_back(
        {run->parts.size() == 1 ? name : name + (has_both ? ", " : "") + part.name, *id,
         run->convection});
  }
  bring_roles(*run, here, field, draft);
  bring_comparisons(*run, here, field, draft);
  if (scheme.lab.site.gravity.gradient.value == PerLength{})
    scheme.lab.site.gravity = run->lab.site.gravity;
  for (ExtraTerm& term : draft.origins.terms_of_runs.emplace_back(run->extra_terms))
    term.renumber(here);
}

}  // namespace borda
