#include "core/aerostatic.h"

#include <algorithm>
#include <cmath>

#include "core/corrections.h"
#include "core/error_model.h"
#include "core/line_fit.h"

namespace borda {
namespace {

/// In mg and kg/m³, so that the slopes are in cm³.
struct Points {
  std::vector<LinePoint> points;
  std::vector<PointError> errors;
  std::vector<Cause> causes;
  std::vector<linear::SparseVector> direct;  ///< Each error's effects on the masses, after the fit.
};

std::vector<WeightIndex> tests_of(const Design& design) {
  std::vector<WeightIndex> tests;
  for (WeightIndex index = 0; index < design.restraint_row.size(); ++index) {
    if (!design.restraint_row[index]) tests.push_back(index);
  }
  return tests;
}

/// The sign with which each test weight stands in a row of the design.
linear::SparseVector signs_in(const Design& design, std::size_t row,
                              std::span<const WeightIndex> tests) {
  linear::SparseVector signs;
  for (std::size_t line = 0; line < tests.size(); ++line) {
    if (const double sign = design.matrix(row, tests[line]); sign != 0)
      signs.push_back({line, sign});
  }
  return signs;
}

/// The volume from which a test weight's line counts. It changes no result.
Volume base_volume(const Problem& problem, const Design& design, std::span<const WeightIndex> tests,
                   WeightIndex test) {
  for (std::size_t row = 0; row < problem.observations.size(); ++row) {
    const double own = design.matrix(row, test);
    if (own == 0 || signs_in(design, row, tests).size() > 1) continue;
    Volume against;
    for (WeightIndex index = 0; index < problem.weights.size(); ++index) {
      const Weight& other = problem.weights[index];
      if (index != test)
        against -= own * design.matrix(row, index) * volume_of(other, other.nominal).value;
    }
    return against;
  }
  return problem.weights[test].nominal / conventional_density;
}

/// `excesses_cm3` are the parts of the test weights' volumes whose buoyancy is left in the points.
Points points_of(const Problem& problem, const Design& design, std::span<const WeightIndex> tests,
                 std::span<const double> excesses_cm3) {
  const std::vector<Mass> masses = nominals_of(problem.weights);

  // What each row of the design adds to each point, once the known weights are taken out.
  std::vector<linear::SparseVector> shares(design.matrix.rows());
  Points all;
  for (std::size_t row = 0; row < problem.observations.size(); ++row) {
    linear::SparseVector signs = signs_in(design, row, tests);
    const double turn = signs.size() == 1 ? signs.front().value : 1;
    for (linear::Entry& sign : signs) sign.value *= turn;
    shares[row].push_back({row, turn});
    for (WeightIndex index = 0; index < masses.size(); ++index) {
      const auto known = design.restraint_row[index];
      if (known) shares[*known].push_back({row, -turn * design.matrix(row, index)});
    }
    const double air = problem.observations[row].air.value().density.in(units::kg_m3);
    all.points.push_back({air, -air * linear::dot(signs, excesses_cm3), signs});
  }

  const std::vector<double> observed = observed_rows(problem, design, masses);
  for (std::size_t row = 0; row < observed.size(); ++row) {
    for (const auto& [point, share] : shares[row]) all.points[point].y += share * observed[row];
  }
  for (const ErrorInput& input : error_inputs(problem, design, masses)) {
    PointError& error = all.errors.emplace_back(PointError{input.air_kg_m3});
    for (const auto& [row, effect] : input.effect_mg) {
      for (const auto& [point, share] : shares[row]) error.y.push_back({point, share * effect});
    }
    for (const auto& [point, effect] : error.x)
      error.y.push_back({point, -effect * linear::dot(all.points[point].shares, excesses_cm3)});
    all.causes.push_back(input.cause);
    all.direct.push_back(input.direct_mg);
  }
  return all;
}

/// The standard uncertainty of each point from the errors that touch it alone.
std::vector<double> own_u(const Points& points, linear::SparseVector PointError::*axis) {
  std::vector<double> u(points.points.size());
  for (const PointError& error : points.errors) {
    const linear::SparseVector& effects = error.*axis;
    double sum = 0;
    for (const linear::Entry& entry : effects) sum += entry.value;
    const auto is_first = [&](const linear::Entry& entry) {
      return entry.index == effects[0].index;
    };
    if (!effects.empty() && std::ranges::all_of(effects, is_first)) {
      u[effects[0].index] = std::hypot(u[effects[0].index], sum);
    }
  }
  return u;
}

/// Fills in all of `weight` but its index and its volume's value. Gives each error's effect on its
/// mass.
std::vector<double> assess_weight(const Points& points, const FittedLine& line, Mass nominal,
                                  AerostaticWeight& weight) {
  std::vector<double> on_mass = line.intercept_effects;
  std::vector<double> on_conventional;
  double volume_variance = 0;
  double covariance = 0;
  for (std::size_t k = 0; k < points.causes.size(); ++k) {
    for (const auto& [index, effect] : points.direct[k])
      on_mass[k] += index == weight.index ? effect : 0;
    const double volume = -line.slope_effects[k];
    on_conventional.push_back((on_mass[k] - conventional_air.in(units::kg_m3)*volume) /
                              (1 - conventional_air.in(conventional_density)));
    volume_variance += volume * volume;
    covariance += on_mass[k] * volume;
  }
  weight.volume.u = std::sqrt(volume_variance) * units::cm3;
  weight.mass_correction = assess(line.intercept * units::mg, points.causes, on_mass);
  weight.conventional_correction =
      assess(conventional_correction(weight.mass_correction.value, nominal, weight.volume.value),
             points.causes, on_conventional);
  weight.mass_volume_correlation =
      covariance / (std::sqrt(volume_variance) * weight.mass_correction.u.in(units::mg));
  weight.volume_difference = -line.slope * units::cm3;
  return on_mass;
}

AerostaticSolution solution_of(const Problem& problem, std::span<const WeightIndex> tests,
                               const Points& all, const LineFit& fit) {
  AerostaticSolution solution{.chi_squared = fit.chi_squared, .dof = fit.dof};
  linear::Matrix effects(tests.size(), all.causes.size());
  for (std::size_t line = 0; line < tests.size(); ++line) {
    const Weight& weight = problem.weights[tests[line]];
    AerostaticWeight& found = solution.weights.emplace_back(
        AerostaticWeight{.index = tests[line], .volume = weight.volume.value()});
    const std::vector<double> on_mass = assess_weight(all, fit.lines[line], weight.nominal, found);
    for (std::size_t k = 0; k < on_mass.size(); ++k) effects(line, k) = on_mass[k];
  }
  solution.covariance_mg2 = linear::times_own_transpose(effects);

  const std::vector<double> x_u = own_u(all, &PointError::x);
  const std::vector<double> y_u = own_u(all, &PointError::y);
  for (std::size_t i = 0; i < all.points.size(); ++i) {
    const LinePoint& point = all.points[i];
    solution.points.push_back({point.shares,
                               {point.x * units::kg_m3, x_u[i] * units::kg_m3},
                               {point.y * units::mg, y_u[i] * units::mg},
                               -fit.slope_at(point) * units::cm3,
                               fit.x_residuals[i] * units::kg_m3,
                               fit.y_residuals[i] * units::mg});
  }
  return solution;
}

}  // namespace

AerostaticSolution solve_aerostatic(Problem problem) {
  problem.estimator = Estimator::gauss_markov;
  const Design design = design_of(problem);
  const std::vector<WeightIndex> tests = tests_of(design);
  ExtraTerm& convection = problem.extra_terms.emplace_back(
      ExtraTerm{{Source::convection, "", problem.convection.absolute.shape}});
  std::vector<Volume> bases;
  for (const WeightIndex test : tests) {
    convection.u[test] = problem.convection.u(problem.weights[test].nominal);
    bases.push_back(base_volume(problem, design, tests, test));
    problem.weights[test].volume = {bases.back(), Volume{}};
  }
  problem.convection = {};

  // Each pass shrinks the error by the expansion over the temperatures' spread, relative to that of
  // the densities: a thousandth or so.
  constexpr int passes = 6;
  std::vector<double> excesses_cm3(tests.size());
  for (int pass = 1;; ++pass) {
    const Points all = points_of(problem, design, tests, excesses_cm3);
    const LineFit fit = fit_lines(all.points, all.errors, tests.size());
    for (std::size_t line = 0; line < tests.size(); ++line) {
      excesses_cm3[line] = -fit.lines[line].slope;
      problem.weights[tests[line]].volume->value = bases[line] + excesses_cm3[line] * units::cm3;
    }
    if (pass == passes) return solution_of(problem, tests, all, fit);
  }
}

AerostaticReach aerostatic_reach(const Problem& problem, std::span<const Density> densities) {
  const Design design = design_of(problem);
  AerostaticReach reach{tests_of(design)};
  if (reach.tests.empty()) return reach;
  std::vector<LinePoint> points;
  for (std::size_t row = 0; row < densities.size(); ++row)
    points.push_back({densities[row].in(units::kg_m3), 0, signs_in(design, row, reach.tests)});
  const linear::Factorised lines(design_of_lines(points, reach.tests.size()));
  for (std::size_t line = 0; line < reach.tests.size(); ++line) {
    if (!lines.determines({{2 * line, 1}}) || !lines.determines({{2 * line + 1, 1}}))
      reach.undetermined.push_back(reach.tests[line]);
  }
  reach.dof = lines.dof();
  return reach;
}

}  // namespace borda
