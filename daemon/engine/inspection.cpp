#include "daemon/engine/inspection.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/statistics.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

/// What a load should indicate, give or take, on a balance adjusted for 8000 kg/m³.
struct Expectation {
  Mass nominal;
  Mass indication;
  Mass tolerance;
};

Expectation expect(const Load& load, const Scheme& scheme) {
  const Lab& lab = scheme.lab;
  Expectation sum;
  for (const WeightIndex index : load.weights) {
    const Weight& weight = lab.weights[index];
    const Uncertain<Volume> volume = volume_of(weight, weight.nominal);
    const Mass buoyancy = conventional_air * beyond_steel(weight);
    const std::optional<Mass> certified = certified_correction(weight);
    sum.nominal += weight.nominal;
    // A weight of unknown mass has been adjusted to its conventional mass, or else to its mass.
    sum.indication += weight.nominal + certified.value_or(Mass{}) - buoyancy;

    // A rule of thumb: five times a class's error is about the error of a class or two below it.
    const Mass coarse = typical_error(AccuracyClass::f2, weight.nominal);
    Mass allowed = certified ? coarse : 5 * coarse;
    if (weight.accuracy_class) {
      allowed = std::max(coarse, 5 * typical_error(*weight.accuracy_class, weight.nominal));
    }
    if (weight.tolerance) allowed = std::max(coarse, 5 * weight.tolerance->size);
    // A weight whose volume is still to be found may be of anything from silicon to platinum.
    if (scheme.traits().finds_volumes && !weight.has_volume()) allowed += 6e-4 * weight.nominal;
    sum.tolerance += allowed + abs(buoyancy) + 3 * (conventional_air * volume.u);
  }
  return sum;
}

/// How far the difference of two loads' indications may be from the expected one.
Mass tolerance(const Scheme& scheme, const Expectation& a, const Expectation& b) {
  const Mass of_weights = scheme.guards.load_tolerance.value_or(
      a.tolerance + b.tolerance + 10 * scheme.comparator->model.resolution);
  return of_weights + 0.002 * abs(a.nominal - b.nominal);
}

std::string amount(Mass mass) {
  return abs(mass) >= units::g ? fmt::format("{:.4g} g", mass.in(units::g))
                               : fmt::format("{:.4g} mg", mass.in(units::mg));
}

struct Spread {
  Mass mean;
  double squares_mg2 = 0;
};

Spread spread_of(const std::vector<Mass>& values) {
  Spread spread;
  for (const Mass value : values) spread.mean += value / static_cast<double>(values.size());
  for (const Mass value : values) {
    spread.squares_mg2 += std::pow((value - spread.mean).in(units::mg), 2);
  }
  return spread;
}

/// Each with its buoyancy, so that cycles in changing air can be compared.
std::vector<Mass> differences_of(const Scheme& scheme, std::size_t comparison,
                                 const std::vector<Cycle>& cycles, std::size_t pair = 0) {
  const auto volume = [&](const Load& load) {
    Volume sum;
    for (const WeightIndex index : load.weights) {
      const Weight& weight = scheme.lab.weights[index];
      sum += weight.has_volume() ? volume_of(weight, weight.nominal).value
                                 : weight.nominal / conventional_density;
    }
    return scheme.corrects_buoyancy() ? sum : Volume{};
  };
  const Volume excess = volume(scheme.comparisons[comparison].a) -
                        volume(scheme.comparisons[comparison].loads[pair + 1]);
  std::vector<Mass> differences;
  differences.reserve(cycles.size());
  for (const Cycle& cycle : cycles) {
    differences.push_back(cycle.differences[pair] + cycle.air.value_or(Density{}) * excess);
  }
  return differences;
}

}  // namespace

void inspect_loads(const Scheme& scheme, const Loading& loading,
                   const std::vector<CycleReading>& readings) {
  std::vector<Expectation> expected;
  std::vector<Mass> offsets;
  for (const CycleReading& reading : readings) {
    expected.push_back(expect(loading.at(reading.position), scheme));
    offsets.push_back(reading.indication - expected.back().indication);
  }
  const auto agree = [&](std::size_t i, std::size_t j) {
    return abs(offsets[i] - offsets[j]) <= tolerance(scheme, expected[i], expected[j]);
  };
  // The position that agrees with the most others shows where the balance's zero is.
  std::vector<std::size_t> allies(readings.size());
  for (std::size_t i = 0; i < readings.size(); ++i) {
    for (std::size_t j = 0; j < readings.size(); ++j) allies[i] += agree(i, j) ? 1U : 0U;
  }
  const auto best = static_cast<std::size_t>(std::ranges::max_element(allies) - allies.begin());
  const auto name = [&](std::size_t i) {
    return fmt::format("position {} ({})", readings[i].position,
                       name_of(loading.at(readings[i].position), scheme.lab));
  };
  std::string wrong;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    if (agree(i, best)) continue;
    const Mass off = offsets[i] - offsets[best];
    wrong += fmt::format("{}{} is {} too {}", wrong.empty() ? "" : " and ", name(i),
                         amount(abs(off)), off > Mass{} ? "heavy" : "light");
  }
  if (wrong.empty()) return;
  throw Implausible(
      fmt::format("wrong load: {}, compared with {}. Check what is on the exchanger; "
                  "if it is right, set 'load_tolerance' under 'guards'.",
                  wrong, name(best)));
}

void inspect_differences(const Scheme& scheme, const Comparison& comparison,
                         const std::vector<Mass>& from_a) {
  const Expectation a = expect(comparison.a, scheme);
  for (std::size_t i = 0; i < from_a.size(); ++i) {
    const Expectation b = expect(comparison.loads[i + 1], scheme);
    const Mass expected = a.indication - b.indication;
    const Mass allowed = tolerance(scheme, a, b);
    if (abs(from_a[i] - expected) <= allowed) continue;
    throw Implausible(fmt::format(
        "the difference {} is {}, far too large for these weights ({} ± {} expected). Check them; "
        "if they are right, set 'load_tolerance' under 'guards'.",
        name_of(Comparison{comparison.a, comparison.loads[i + 1]}, scheme.lab), amount(from_a[i]),
        amount(expected), amount(allowed)));
  }
}

void inspect_change(const Scheme& scheme, const Load& from, const Load& to, Mass change) {
  const Expectation before = expect(from, scheme);
  const Expectation after = expect(to, scheme);
  const Mass off = change - (after.indication - before.indication);
  if (abs(off) <= tolerance(scheme, before, after)) return;
  throw Implausible(fmt::format("wrong load: the reading is {} too {} for {}.", amount(abs(off)),
                                off > Mass{} ? "high" : "low",
                                to.weights.empty() ? "an empty pan" : name_of(to, scheme.lab)));
}

std::optional<Mass> scatter_of_cycles(const Scheme& scheme, std::size_t comparison,
                                      const std::vector<Cycle>& cycles) {
  if (cycles.size() < 2) return std::nullopt;
  const Spread spread = spread_of(differences_of(scheme, comparison, cycles));
  return std::sqrt(spread.squares_mg2 / static_cast<double>(cycles.size() - 1)) * units::mg;
}

namespace {

std::optional<Disturbance> find_in_pair(const Scheme& scheme, const Progress& progress,
                                        std::size_t comparison, std::size_t pair) {
  const std::vector<Cycle>& cycles = progress.cycles().at(comparison);
  // Two other cycles are the fewest that have a scatter.
  if (cycles.size() < 3) return std::nullopt;
  std::vector<Mass> others = differences_of(scheme, comparison, cycles, pair);
  const Mass mean = spread_of(others).mean;
  const auto furthest = std::ranges::max_element(others, {}, [&](Mass d) { return abs(d - mean); });
  const Cycle& suspect = cycles[static_cast<std::size_t>(furthest - others.begin())];
  const Mass value = *furthest;
  others.erase(furthest);

  if (const auto spare = progress.spare_cycles().find(comparison);
      spare != progress.spare_cycles().end()) {
    const std::vector<Mass> more = differences_of(scheme, comparison, spare->second, pair);
    others.insert(others.end(), more.begin(), more.end());
  }
  const Spread rest = spread_of(others);
  double squares = rest.squares_mg2;
  double dof = static_cast<double>(others.size()) - 1;
  const Comparison& own = scheme.comparisons[comparison];
  for (const auto& [index, more] : progress.cycles()) {
    const Comparison& other = scheme.comparisons[index];
    if (index == comparison || more.size() < 2 || other.cycle != own.cycle ||
        !same_nominal(nominal_of(other.a, scheme.lab.weights),
                      nominal_of(own.a, scheme.lab.weights))) {
      continue;
    }
    squares += spread_of(differences_of(scheme, index, more)).squares_mg2;
    dof += static_cast<double>(more.size()) - 1;
  }
  const Mass sd =
      std::max(std::sqrt(squares / dof) * units::mg, scheme.comparator->model.resolution / 2);
  const Mass u = std::sqrt(1 + 1 / static_cast<double>(others.size())) * sd;
  // Our choice: one sound cycle in 10 000 exceeds Student's limit.
  const Mass limit = student_factor(1 - 1e-4, dof) * u;
  const Mass off = abs(value - rest.mean);
  if (off <= std::min(limit, 5 * u)) return std::nullopt;
  return Disturbance{
      suspect,
      fmt::format("disturbed: it differs by {} from the other cycles, and the limit is {}",
                  amount(off), amount(limit)),
      off > limit};
}

}  // namespace

std::optional<Disturbance> find_disturbance(const Scheme& scheme, const Progress& progress,
                                            std::size_t comparison) {
  std::optional<Disturbance> suspect;
  for (std::size_t pair = 0; pair + 1 < scheme.comparisons[comparison].loads.size(); ++pair) {
    std::optional<Disturbance> found = find_in_pair(scheme, progress, comparison, pair);
    if (found && found->proven) return found;
    if (found) suspect = std::move(found);
  }
  return suspect;
}

}  // namespace borda
