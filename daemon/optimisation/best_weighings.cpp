#include "daemon/optimisation/best_weighings.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/design.h"
#include "core/reading_shares.h"
#include "daemon/optimisation/candidates.h"
#include "daemon/optimisation/design_equations.h"
#include "daemon/optimisation/possible_weighings.h"
#include "daemon/optimisation/prediction.h"
#include "daemon/plan/plan.h"

namespace borda {
namespace {

using namespace std::chrono_literals;
using Chosen = std::vector<std::size_t>;

/// Each of a weighing's differences as a comparison of its own.
std::vector<Comparison> differences_in(const std::vector<Comparison>& weighings) {
  std::vector<Comparison> rows;
  for (const Comparison& one : weighings) {
    for (std::size_t load = 1; load < one.loads.size(); ++load)
      rows.push_back({one.loads.front(), one.loads[load]});
  }
  return rows;
}

/// A weight without a goal of its own, such as a check, takes that of the nearest nominal value.
Mass goal_for(const Weight& weight, WeightIndex index, const Scheme& scheme, const Target& target) {
  const auto distance = [&](const auto& one) {
    const double ratio = scheme.lab.weights[one.first].nominal.in(weight.nominal);
    return std::pair(one.first != index, std::abs(std::log(ratio)));
  };
  return std::ranges::min_element(target.goals, {}, distance)->second.standard();
}

class WeighingChooser {
 public:
  WeighingChooser(const Scheme& scheme, const Target& target, std::vector<Comparison> possible)
      : scheme_(scheme) {
    scheme_.comparisons = std::move(possible);
    if (!scheme_.comparator) scheme_.comparator.emplace();
    std::map<WeightIndex, linear::Entry> columns;  // With the weight's goal in mg.
    Mass finest = units::kg;
    for (const WeightIndex index : design_weights(scheme)) {
      const Mass goal = goal_for(scheme.lab.weights[index], index, scheme, target);
      finest = std::min(finest, goal);
      columns[index] = {problem_.unknowns++, goal.in(units::mg)};
      if (scheme.roles.at(index) == Role::reference) problem_.restraint.push_back(columns[index]);
    }
    // Without a comparator nothing is known of the noise, and any value will do for a rehearsal.
    const Mass usual_sd = assumed_reading_sd(scheme).value_or(finest);
    for (const Comparison& one : scheme_.comparisons) {
      const Mass sd = scheme_.process_of(one).reading_sd.value_or(usual_sd);
      problem_.weighings.push_back(information_of(one, columns, sd));
    }
  }

  std::vector<Comparison> choose() && {
    Chosen chosen(scheme_.comparisons.size());
    std::iota(chosen.begin(), chosen.end(), std::size_t{0});
    Option current = rate(thinned(std::move(chosen)));
    while (const std::optional<Option> fewer = without_one(current)) current = *fewer;
    // A run cannot go back to a loading, so the last must be able to make up for the others.
    chosen.clear();
    for (const std::size_t place : by_need(current.readings))
      chosen.push_back(current.chosen[place]);
    return with_repeats(rate(chosen));
  }

 private:
  struct Option {
    Chosen chosen;
    std::vector<double> readings;
    std::size_t loadings = 1;
    int unchecked = 0;
    double cost = 0;  ///< In readings.
  };

  /// Loads that are read n and m times among N tell as much of their difference as n m / N readings
  /// of it would.
  static SharingProblem::Weighing information_of(
      const Comparison& weighing, const std::map<WeightIndex, linear::Entry>& columns, Mass sd) {
    const std::vector<Side> order = weighing.cycle.order();
    const auto share = [&order](std::size_t load) {
      return static_cast<double>(std::ranges::count(order, Side{load})) /
             static_cast<double>(order.size());
    };
    SharingProblem::Weighing rows;
    for (std::size_t a = 0; a < weighing.loads.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        linear::SparseVector& row = rows.emplace_back();
        const double factor = std::sqrt(share(a) * share(b)) / sd.in(units::mg);
        for (const auto& [index, sign] : coefficients_of(weighing.loads[a], weighing.loads[b]))
          row.push_back({columns.at(index).index, sign * factor * columns.at(index).value});
      }
    }
    return rows;
  }

  [[nodiscard]] std::vector<Comparison> weighings_of(const Chosen& chosen) const {
    std::vector<Comparison> weighings;
    for (const std::size_t index : chosen) weighings.push_back(scheme_.comparisons[index]);
    return weighings;
  }

  /// The places in `readings`, from the fewest up. Of equals, the later and so less simple is
  /// first.
  static Chosen by_need(const std::vector<double>& readings) {
    Chosen places(readings.size());
    std::iota(places.rbegin(), places.rend(), std::size_t{0});
    std::ranges::stable_sort(places, {}, [&](std::size_t place) {
      return std::llround(1e3 * std::log(readings[place]));
    });
    return places;
  }

  static Chosen without(Chosen chosen, std::span<const std::size_t> places) {
    constexpr auto gone = static_cast<std::size_t>(-1);
    for (const std::size_t place : places) chosen[place] = gone;
    std::erase(chosen, gone);
    return chosen;
  }

  /// Drops the least needed in batches, down to three for each weight, while that costs under 2 %.
  [[nodiscard]] Chosen thinned(Chosen chosen) const {
    const auto total = [](const std::vector<double>& readings) {
      return std::accumulate(readings.begin(), readings.end(), 0.0);
    };
    std::vector<double> readings = readings_needed(problem_, chosen);
    for (std::size_t batch = chosen.size() / 4;
         batch > 0 && chosen.size() > 3 * problem_.unknowns;) {
      const Chosen order = by_need(readings);
      const Chosen fewer = without(chosen, std::span(order).first(batch));
      std::vector<double> needed = readings_needed(problem_, fewer);
      if (total(needed) > 1.02 * total(readings)) {
        batch /= 2;
        continue;
      }
      chosen = fewer;
      readings = std::move(needed);
      batch = std::min(batch, chosen.size() / 4);
    }
    return chosen;
  }

  [[nodiscard]] Option rate(const Chosen& chosen) const {
    Option option{chosen, readings_needed(problem_, chosen)};
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      // A run to a target gives each comparison at least three cycles.
      const auto least = 3 * scheme_.comparisons[chosen[k]].cycle.order().size();
      option.cost += std::max(option.readings[k], static_cast<double>(least));
    }
    if (scheme_.exchanger) option.loadings = rough_loadings(scheme_, chosen).size();
    option.cost += static_cast<double>(option.loadings) * readings_for_a_loading();
    option.unchecked = unchecked_in(scheme_, differences_in(weighings_of(chosen)));
    return option;
  }

  /// Five minutes for the operator and the load check, and the wait that follows.
  [[nodiscard]] double readings_for_a_loading() const {
    const Pace pace = assumed_pace(scheme_);
    const Wait wait = scheme_.procedure.reload_delay;
    return in_seconds(5min + wait.fixed) /
               in_seconds(pace.place + scheme_.procedure.settle + pace.read) +
           (wait.until_settled ? least_settling_readings : 0);
  }

  /// Leaves out the least needed weighing that is not worth its cycles and its loading. Only a
  /// second way round can show a mistake in one loading, so where there are several, no comparison
  /// may lose its check.
  [[nodiscard]] std::optional<Option> without_one(const Option& current) const {
    if (current.chosen.size() == 1) return std::nullopt;
    for (const std::size_t& place : by_need(current.readings)) {
      Option fewer = rate(without(current.chosen, {&place, 1}));
      if (fewer.loadings > 1 && fewer.unchecked > current.unchecked) continue;
      // The margin is the accuracy of `readings_needed`.
      if (fewer.cost < 1.003 * current.cost) return fewer;
    }
    return std::nullopt;
  }

  /// The solution allows each comparison the same error beside its repeatability, and so weights
  /// them more evenly than their cycles would. That loses nothing if their cycles are even too. So
  /// a weighing is split into up to three, of at least five cycles each.
  [[nodiscard]] std::vector<int> even_copies(const Option& option) const {
    const double fewest = std::ranges::min(option.readings);
    std::vector<int> copies;
    for (std::size_t k = 0; k < option.chosen.size(); ++k) {
      const auto five_cycles = 5 * scheme_.comparisons[option.chosen[k]].cycle.order().size();
      const double parts = option.readings[k] / std::max(fewest, static_cast<double>(five_cycles));
      copies.push_back(static_cast<int>(std::lround(std::clamp(parts, 1.0, 3.0))));
    }
    return copies;
  }

  /// Weighings are split further until each is checked and there are four spare rows. That costs no
  /// time, and with fewer the scatter between comparisons is known so poorly that U is often far
  /// too wide. A repeat takes the loads after the first in another order.
  [[nodiscard]] std::vector<Comparison> with_repeats(const Option& option) const {
    constexpr int least_spare_rows = 4;
    const std::vector<Comparison> distinct = weighings_of(option.chosen);
    std::vector<int> copies = even_copies(option);
    for (;;) {
      std::vector<Comparison> all;
      std::vector<std::size_t> origins;  // Of each row.
      for (std::size_t k = 0; k < distinct.size(); ++k) {
        for (Comparison one = distinct[k];
             std::ranges::count(origins, k) < copies[k] * (std::ssize(one.loads) - 1);) {
          all.push_back(one);
          origins.insert(origins.end(), one.loads.size() - 1, k);
          std::rotate(one.loads.begin() + 1, one.loads.begin() + 2, one.loads.end());
        }
      }
      const linear::Factorised design(design_equations(scheme_, differences_in(all)));
      const auto priority = [&](std::size_t row) {
        return std::pair(!design.checks(row), option.readings[origins[row]] / copies[origins[row]]);
      };
      std::size_t first = 0;
      for (std::size_t row = 1; row < origins.size(); ++row)
        first = priority(row) > priority(first) ? row : first;
      const int spare = static_cast<int>(origins.size()) - static_cast<int>(problem_.unknowns) + 1;
      if (design.checks(first) && spare >= least_spare_rows) return all;
      ++copies[origins[first]];
    }
  }

  Scheme scheme_;  ///< With every possible weighing.
  SharingProblem problem_;
};

}  // namespace

std::vector<Comparison> best_weighings(const Scheme& scheme, const Target& target) {
  // No saving of readings makes up for a run that stands still until someone comes to load it.
  std::vector<Comparison> possible = possible_weighings(scheme, true);
  if (!undetermined_by(scheme, differences_in(possible)).empty()) {
    possible = possible_weighings(scheme, false);
  }
  require_determinable(scheme, differences_in(possible));
  return WeighingChooser(scheme, target, std::move(possible)).choose();
}

}  // namespace borda
