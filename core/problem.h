#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/air.h"
#include "core/quantity.h"
#include "core/weight.h"

/// The input of a weighing design's solution. Typed-in and measured data both end up here.
namespace borda {

enum class Role { reference, check, unknown };

enum class Estimator {
  gauss_markov,  ///< The references are observations like the others.
  lagrange,      ///< The sum of the references is held fixed.
};

/// The exchanger positions of loads a and b, counted from 1.
struct Positions {
  int a = 0;
  int b = 0;
  friend bool operator==(Positions, Positions) = default;
};

/// To be added to a difference taken on these positions; subtracted when they are swapped.
struct PositionCorrection {
  Positions positions;
  Uncertain<Mass> correction;
};

/// The weight with which a comparator was adjusted, and what it then indicated for that weight.
struct Adjustment {
  Uncertain<Mass> mass;
  Density density;
  Mass reading;
};

/// What the measurement model needs to know of a comparator. Zero means "no such error".
struct ComparatorModel {
  Mass resolution;
  std::optional<Uncertain<Fraction>> sensitivity;  ///< The whole factor from indication to mass.
  std::optional<Adjustment> adjustment;
  std::vector<PositionCorrection> position_corrections;
  Mass eccentricity_u;
  Mass linearity_u;
  std::optional<Mass> within_sd;  ///< Accepted standard deviation of one comparison's result.
  Mass between_sd;                ///< Of a weight's apparent mass from one run to the next.
};

struct Gravity {
  /// The relative decrease of g with height, about 0.3e-6 /m.
  Uncertain<PerLength> gradient;
  Length height_u;  ///< Of each load's centre of gravity.
};

/// The correlation coefficient of two items of a list.
struct Correlation {
  std::size_t first;
  std::size_t second;
  double r;
};

/// One comparison's result as the comparator indicated it.
struct Observation {
  Load a;
  Load b;
  Uncertain<Mass> difference;  ///< a − b, with its repeatability alone.
  std::optional<Air> air;      ///< Absent where the difference is already one of mass.
  std::optional<Positions> positions;
};

struct Problem {
  std::vector<Weight> weights;
  std::vector<Role> roles;                          ///< One for each weight.
  std::vector<Correlation> reference_correlations;  ///< Between weights' certified values.
  std::vector<Observation> observations;
  std::vector<Correlation> difference_correlations;  ///< Between observations' repeatabilities.
  ComparatorModel comparator;
  Gravity gravity;
  Estimator estimator = Estimator::gauss_markov;
};

}  // namespace borda
