#include "core/aerostatic.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/corrections.h"
#include "core/error_model.h"
#include "core/line_fit.h"

namespace borda {
namespace {

/// In mg and kg/m³, so that the slope is in cm³.
struct Points {
  std::vector<double> x;
  std::vector<double> y;
  std::vector<PointError> errors;
  std::vector<Cause> causes;
  std::vector<double> direct;  ///< Each error's effect on the mass, after the fit.
};

/// `excess` is the part of the test weight's volume whose buoyancy is left in the points.
Points points_of(const Problem& problem, WeightIndex test, Volume excess) {
  const Design design = design_of(problem);
  const std::vector<Mass> masses = nominals_of(problem.weights);
  const std::size_t count = problem.observations.size();

  // What each row of the design adds to each point, once the known weights are taken out.
  std::vector<linear::SparseVector> shares(design.matrix.rows());
  for (std::size_t point = 0; point < count; ++point) {
    const double sign = design.matrix(point, test);
    shares[point].push_back({point, sign});
    for (WeightIndex index = 0; index < masses.size(); ++index) {
      const auto row = design.restraint_row[index];
      if (row) shares[*row].push_back({point, -sign * design.matrix(point, index)});
    }
  }

  Points points;
  for (const Observation& one : problem.observations) {
    points.x.push_back(one.air.value().density.in(units::kg_m3));
    points.y.push_back(-(one.air->density * excess).in(units::mg));
  }
  const std::vector<double> observed = observed_rows(problem, design, masses);
  for (std::size_t row = 0; row < observed.size(); ++row) {
    for (const auto& [point, share] : shares[row]) points.y[point] += share * observed[row];
  }
  for (const ErrorInput& input : error_inputs(problem, design, masses)) {
    PointError& error = points.errors.emplace_back(PointError{input.air_kg_m3});
    for (const auto& [row, effect] : input.effect_mg) {
      for (const auto& [point, share] : shares[row]) error.y.push_back({point, share * effect});
    }
    for (const auto& [point, effect] : error.x)
      error.y.push_back({point, -effect * excess.in(units::cm3)});
    points.causes.push_back(input.cause);
    points.direct.push_back(0);
    for (const auto& [index, effect] : input.direct_mg)
      points.direct.back() += index == test ? effect : 0;
  }
  return points;
}

/// The standard uncertainty of each point from the errors that touch it alone.
std::vector<double> own_u(const Points& points, linear::SparseVector PointError::*axis) {
  std::vector<double> u(points.x.size());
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

void describe(const Points& points, const LineFit& fit, Mass nominal,
              AerostaticSolution& solution) {
  std::vector<double> on_mass;
  std::vector<double> on_conventional;
  double volume_variance = 0;
  double covariance = 0;
  for (std::size_t k = 0; k < points.causes.size(); ++k) {
    const double mass = on_mass.emplace_back(fit.intercept_effects[k] + points.direct[k]);
    const double volume = -fit.slope_effects[k];
    on_conventional.push_back((mass - conventional_air.in(units::kg_m3)*volume) /
                              (1 - conventional_air.in(conventional_density)));
    volume_variance += volume * volume;
    covariance += mass * volume;
  }
  solution.volume.u = std::sqrt(volume_variance) * units::cm3;
  solution.mass_correction = assess(fit.intercept * units::mg, points.causes, on_mass);
  solution.conventional_correction = assess(
      conventional_correction(solution.mass_correction.value, nominal, solution.volume.value),
      points.causes, on_conventional);
  solution.mass_volume_correlation =
      covariance / (std::sqrt(volume_variance) * solution.mass_correction.u.in(units::mg));
  solution.volume_difference = -fit.slope * units::cm3;
  solution.chi_squared = fit.chi_squared;
  solution.dof = fit.dof;

  const std::vector<double> x_u = own_u(points, &PointError::x);
  const std::vector<double> y_u = own_u(points, &PointError::y);
  for (std::size_t i = 0; i < points.x.size(); ++i) {
    solution.points.push_back({{points.x[i] * units::kg_m3, x_u[i] * units::kg_m3},
                               {points.y[i] * units::mg, y_u[i] * units::mg},
                               fit.x_residuals[i] * units::kg_m3,
                               fit.y_residuals[i] * units::mg});
  }
}

}  // namespace

AerostaticSolution solve_aerostatic(Problem problem, WeightIndex test) {
  Weight& weight = problem.weights[test];
  problem.estimator = Estimator::gauss_markov;
  problem.extra_terms.push_back({{Source::convection, "", problem.convection.absolute.shape},
                                 {{test, problem.convection.u(weight.nominal)}}});
  problem.convection = {};

  // To begin with, it has the volume of what it is first weighed against.
  const Observation& first = problem.observations.front();
  Volume against;
  for (const auto& [index, sign] : coefficients_of(first.a, first.b)) {
    const Weight& other = problem.weights[index];
    if (index != test)
      against += (first.a.holds(test) ? -sign : sign) * volume_of(other, other.nominal).value;
  }

  // Each pass shrinks the error by the expansion over the temperatures' spread, relative to that of
  // the densities: a thousandth or so.
  constexpr int passes = 6;
  AerostaticSolution solution{.volume = {against, Volume{}}};
  for (int pass = 1;; ++pass) {
    weight.volume = solution.volume;
    const Points points = points_of(problem, test, solution.volume.value - against);
    const LineFit fit = fit_line(points.x, points.y, points.errors);
    solution.volume.value = against - fit.slope * units::cm3;
    if (pass < passes) continue;
    describe(points, fit, weight.nominal, solution);
    return solution;
  }
}

}  // namespace borda
