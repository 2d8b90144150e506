#include "tests/support/hours.h"

#include <fmt/core.h>

#include <cmath>
#include <functional>

#include "daemon/optimisation/prediction.h"
#include "tests/support/night.h"

namespace borda::test {
namespace {

struct TimedRun {
  double hours = 0;
  double counting_hours = 0;
  double waiting_hours = 0;
  /// The squares of the relative errors, by nominal value.
  std::multimap<Mass, double> expected;
  std::multimap<Mass, double> seen;
  bool failed = false;
};

void add_hours(Night& night, TimedRun& run) {
  for (const sql::Row& row :
       night.query("SELECT monotonic_s / 3600, purpose, voided FROM readings WHERE purpose <> "
                   "'climate' ORDER BY seq")) {
    const double took =
        std::get<double>(row[0]) - std::exchange(run.hours, std::get<double>(row[0]));
    const auto& purpose = std::get<std::string>(row[1]);
    if (took > 0.5 || purpose == "settling round" || std::get<std::int64_t>(row[2]) != 0) {
      run.waiting_hours += took;
    } else if (purpose == "cycle") {
      run.counting_hours += took;
    }
  }
}

/// The same readings, weighted by the planted noise alone. The error of that solution is
/// independent of the residuals, and so of all that the run has decided.
Result solved_knowing_the_noise(const Result& result) {
  Scheme scheme = result.scheme;
  const Mass noise = hypot(scheme.simulation.noise.value(),
                           std::exchange(scheme.comparator->model.resolution, {}) / std::sqrt(12));
  scheme.lab.site.gravity.height_u = {};
  for (std::size_t row = 0; row < scheme.comparisons.size(); ++row) {
    Comparison& one = scheme.comparisons[row];
    one.u = {Mass{},
             noise * noise_factor(one, std::get<DesignResult>(result.method).details[row].cycles)};
  }
  return evaluate(scheme, result.run);
}

/// What the planted warmth has added to a solution. The weights are in place from the start.
Mass bias_of_warmth(const Result& result, std::size_t weight) {
  const auto& design = std::get<DesignResult>(result.method);
  const SimulationSpec& truth = result.scheme.simulation;
  Mass bias;
  for (std::size_t row = 0; row < design.details.size() && !truth.warmth.empty(); ++row) {
    const Comparison& one = result.scheme.comparisons[row];
    std::vector<Series> series = design.details[row - one.pair].readings;
    for (Series& cycle : series) {
      for (SeriesReading& reading : cycle) {
        reading.indication = {};
        for (const auto& [index, at_first] : truth.warmth) {
          if (one.loads[reading.side.load].holds(index))
            reading.indication +=
                at_first * std::exp(-in_seconds(reading.time) / in_seconds(truth.warmth_time));
        }
      }
    }
    bias += design.solution.estimator(weight, row) *
            reduce(series, one.cycle, one.drift_order).differences[one.pair];
  }
  return bias;
}

TimedRun time_run(const std::string& yaml) {
  Night night(yaml);
  if (const Outcome end = night.see_through(); end.state != RunState::finished)
    throw std::runtime_error(end.reason);
  const Result result = night.result();
  const Result ideal = solved_knowing_the_noise(result);
  TimedRun run{.failed = !result.passed()};
  add_hours(night, run);
  std::size_t place = 0;
  for (const auto& [index, role] : result.scheme.roles) {
    const Mass found = result.weights[place].mass.value().value;
    const Assessed& best = ideal.weights[place].mass.value();
    const Mass bias = bias_of_warmth(ideal, place++);
    const Mass nominal = result.scheme.lab.weights[index].nominal;
    if (!is_calibrated(role)) continue;
    const Mass expected = hypot(best.u_of({Source::repeatability}), found - best.value + bias);
    run.expected.emplace(nominal, std::pow(expected.in(nominal), 2));
    run.seen.emplace(nominal,
                     std::pow((found - night.lab.planted_correction(index)).in(nominal), 2));
  }
  return run;
}

using TimedRuns = std::span<const TimedRun>;

double mean_over(TimedRuns runs, const std::function<double(const TimedRun&)>& value) {
  double sum = 0;
  for (const TimedRun& one : runs) sum += value(one);
  return sum / static_cast<double>(runs.size());
}

double mean_square_at(Mass nominal, TimedRuns runs, std::multimap<Mass, double> TimedRun::*errors) {
  return mean_over(runs, [&](const TimedRun& one) {
    const auto [first, last] = (one.*errors).equal_range(nominal);
    double sum = 0;
    for (auto error = first; error != last; ++error) sum += error->second;
    return sum / static_cast<double>(std::distance(first, last));
  });
}

/// The standard error comes from the same figure in ten batches of the runs.
MeanAndError with_error(TimedRuns runs, const std::function<double(TimedRuns)>& figure) {
  constexpr std::size_t batches = 10;
  const double all = figure(runs);
  double squares = 0;
  for (std::size_t batch = 0; batch < batches; ++batch)
    squares += std::pow(
        figure(runs.subspan(batch * runs.size() / batches, runs.size() / batches)) - all, 2);
  return {all, std::sqrt(squares / (batches - 1) / batches)};
}

}  // namespace

HoursTrials try_hours(const std::string& yaml, int runs, Fraction wanted) {
  std::vector<TimedRun> all;
  for (int seed = 1; seed <= runs; ++seed)
    all.push_back(time_run(fmt::format("{}  seed: {}\n", yaml, 10 * seed)));
  Mass worst = all.front().expected.begin()->first;
  for (const auto& [nominal, square] : all.front().expected) {
    if (mean_square_at(nominal, all, &TimedRun::expected) >
        mean_square_at(worst, all, &TimedRun::expected))
      worst = nominal;
  }
  const auto error_in = [&](std::multimap<Mass, double> TimedRun::*errors) {
    return [=](TimedRuns some) {
      return std::sqrt(mean_square_at(worst, some, errors)) / wanted.base();
    };
  };
  const auto equal_hours = [&](TimedRuns some) {
    return mean_over(some, &TimedRun::hours) +
           mean_over(some, &TimedRun::counting_hours) *
               (std::pow(error_in(&TimedRun::expected)(some), 2) - 1);
  };
  return {with_error(all, [](TimedRuns some) { return mean_over(some, &TimedRun::hours); }),
          with_error(all, equal_hours),
          mean_over(all, &TimedRun::counting_hours),
          mean_over(all, &TimedRun::waiting_hours),
          with_error(all, error_in(&TimedRun::expected)),
          with_error(all, error_in(&TimedRun::seen)),
          mean_over(all, &TimedRun::failed)};
}

}  // namespace borda::test
