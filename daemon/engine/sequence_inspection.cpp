#include "daemon/engine/sequence_inspection.h"

#include <fmt/format.h>

namespace borda {
namespace {

struct Known {
  const Load* load;
  Mass excess;  ///< The net reading minus the nominal value.
};

void add_known(const Scheme& scheme, const Sequence& sequence,
               std::span<const CycleReading> readings, std::vector<Known>& known) {
  for (std::size_t i = 1; i < readings.size(); i += 3) {
    const Load& load = sequence.weighings[i].load;
    known.push_back({&load, readings[i].indication - readings[i - 1].indication -
                                nominal_of(load, scheme.lab.weights)});
  }
}

std::optional<Mass> predict(const Load& load, std::span<const Known> known, std::size_t weights) {
  if (known.empty()) return std::nullopt;
  linear::Matrix design(known.size(), weights);
  std::vector<double> observed;
  for (std::size_t row = 0; row < known.size(); ++row) {
    for (const WeightIndex index : known[row].load->weights) design(row, index) = 1;
    observed.push_back(known[row].excess.in(units::mg));
  }
  const linear::Factorised factorised(design);
  if (!factorised.determines(coefficients_of(load, {}))) return std::nullopt;
  const std::vector<double> each = linear::product(factorised.least_squares_estimator(), observed);
  Mass sum;
  for (const WeightIndex index : load.weights) sum += each[index] * units::mg;
  return sum;
}

}  // namespace

void inspect_weighing(const Scheme& scheme, const Progress& progress, std::size_t sequence,
                      const std::vector<CycleReading>& readings) {
  const Sequence& own = scheme.sequences[sequence];
  const std::size_t last = readings.size() - 1;
  const Load& load = own.weighings[last].load;
  if (own.weighings[last].starts_cycle) return;
  inspect_change(scheme, own.weighings[last - 1].load, load,
                 readings[last].indication - readings[last - 1].indication);

  constexpr std::string_view rule = "sum-of-weights";
  const auto has_objected = [&](const Entry& entry) {
    return entry.cycle == static_cast<int>(sequence) + 1 && entry.raw == rule;
  };
  if (own.kind != Sequence::Kind::test_point || load.weights.empty() ||
      std::ranges::any_of(progress.voided(), has_objected))
    return;
  std::vector<Known> known;
  for (const auto& [index, done] : progress.sequences())
    add_known(scheme, scheme.sequences[index], done.readings, known);
  add_known(scheme, own, readings, known);

  // A few series say all that there is to know.
  const auto earlier =
      std::span(known).first(known.size() - 1).last(std::min<std::size_t>(known.size() - 1, 100));
  const std::optional<Mass> expected = predict(load, earlier, scheme.lab.weights.size());
  const Mass off = known.back().excess - expected.value_or(known.back().excess);
  if (abs(off) <= scheme.wrong_weight_limit(nominal_of(load, scheme.lab.weights))) return;
  throw Implausible(
      fmt::format("wrong load: by the readings so far, this is {:.3g} mg too {} for {}. Check "
                  "whether two weights of the same nominal value have been exchanged.",
                  abs(off).in(units::mg), off > Mass{} ? "heavy" : "light",
                  name_of(load, scheme.lab)),
      {.rule = std::string(rule)});
}

}  // namespace borda
