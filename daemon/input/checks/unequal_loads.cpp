#include <fmt/core.h>

#include <cmath>
#include <set>

#include "daemon/input/checks/scheme_checks.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

/// Whether all the weights are 1, 2, 2.5, 3 or 5 of some decade of one unit. Such loads can be
/// made equal, so if they are not, a weight has probably been forgotten.
bool are_all_round(const Comparison& comparison, const Lab& lab) {
  std::set<std::string> own_units;
  for (const Load* load : {&comparison.a, &comparison.b}) {
    for (const WeightIndex index : load->weights) {
      const Weight& weight = lab.weights[index];
      own_units.insert(weight.own_unit);
      const double number =
          weight.nominal.in(weight.own_unit.empty() ? units::g : own_unit_of(weight));
      const double first = number / std::pow(10.0, std::floor(std::log10(number) + 1e-9));
      if (std::ranges::none_of(std::array{1.0, 2.0, 2.5, 3.0, 5.0},
                               [first](double one) { return std::abs(first - one) < 1e-9; }))
        return false;
    }
  }
  return own_units.size() == 1;
}

std::optional<Mass> typed_difference(const Comparison& one) {
  if (!one.readings || one.readings->empty() || (one.sensitivity_weight && !one.in_divisions))
    return one.difference;
  return reduce(*one.readings, one.cycle, one.drift_order).differences[one.pair];
}

bool has_known_scale(const ComparatorSpec* comparator) {
  if (comparator == nullptr) return false;
  const ComparatorModel& model = comparator->model;
  return (model.sensitivity && model.sensitivity->u > Fraction{}) ||
         (model.adjustment && model.adjustment->mass.u > Mass{}) || model.linearity.u > Mass{};
}

}  // namespace

void check_unequal_loads(const Scheme& scheme, const Comparison& comparison, const Location& where,
                         Diagnostics& diagnostics) {
  const Lab& lab = scheme.lab;
  const Mass a = nominal_of(comparison.a, lab.weights);
  const Mass b = nominal_of(comparison.b, lab.weights);
  const ComparatorSpec* comparator = scheme.comparator_of(comparison);
  const std::optional<Mass> range =
      comparator != nullptr ? comparator->weighing_range : std::nullopt;
  const std::string unequal = fmt::format(
      "the sides have unequal nominal values: {} is {} and {} is {}", name_of(comparison.a, lab),
      format_nominal(a), name_of(comparison.b, lab), format_nominal(b));
  const char* balance =
      "Add or remove a weight so that they balance, or list a small one under 'makeweights'";
  if (range && abs(a - b) > *range * (1 + 1e-9)) {
    return diagnostics.error(where,
                             fmt::format("{}, which is beyond the 'weighing_range' of '{}', {}",
                                         unequal, comparator->name, format_nominal(*range)),
                             balance);
  }
  if (abs(a - b) > most_inequality * std::max(a, b) || (!range && are_all_round(comparison, lab)))
    return diagnostics.error(where, unequal, balance);

  const std::optional<Mass> typed = typed_difference(comparison);
  if (typed &&
      abs(*typed - (a - b)) > std::max(abs(a - b) / 2, typical_error(AccuracyClass::m3, a))) {
    diagnostics.error(
        where, fmt::format("{}, but they read {} apart", unequal, format_signed_roughly(*typed)),
        "Check that every weight is listed, and give the whole difference a minus b as it was "
        "indicated");
  }
  if (!comparison.sensitivity_weight && scheme.corrections != Correcting::none &&
      !has_known_scale(comparator)) {
    diagnostics.remark(
        finding::sensitivity_unstated, {where.file},
        fmt::format("some loads differ by {}, and the comparator's sensitivity is taken as exact "
                    "over that range: each 10 ppm of error in it would give {}",
                    format_nominal(abs(a - b)), format_roughly(1e-5 * abs(a - b))),
        "Give the comparator a 'sensitivity' with its uncertainty, or a 'linearity_u'");
  }
}

}  // namespace borda
