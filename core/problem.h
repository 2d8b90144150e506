#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/air.h"
#include "core/budget.h"
#include "core/weight.h"

/// The input of a weighing design's solution. Typed-in and measured data both end up here.
namespace borda {

enum class Role {
  reference,
  check,
  unknown,
  /// A makeweight or a carrier pad. A certified value enters the solution like a reference's, but
  /// never the restraint. Without one, it need be determined only as far as the others need it.
  auxiliary,
};

[[nodiscard]] constexpr bool is_calibrated(Role role) {
  return role == Role::unknown || role == Role::check;
}

enum class Estimator {
  gauss_markov,  ///< The references are observations like the others.
  lagrange,      ///< The sum of the references is held fixed.
};

/// What the differences are taken to be, and so what is corrected.
enum class Correcting {
  all,           ///< Indications in air.
  conventional,  ///< Indications of conventional mass: all is corrected but the buoyancy.
  none,          ///< Differences of mass.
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
  friend bool operator==(const PositionCorrection&, const PositionCorrection&) = default;
};

/// The weight with which a comparator was adjusted, and what it then indicated for that weight.
struct Adjustment {
  Uncertain<Mass> mass;
  Density density;
  Mass reading;
  friend bool operator==(const Adjustment&, const Adjustment&) = default;
};

/// What a laboratory has accepted of a comparator's scatter, in a range of loads.
struct AcceptedProcess {
  std::optional<Mass> up_to;      ///< The heaviest nominal load that it is for.
  std::optional<Mass> within_sd;  ///< Of one comparison's result.
  std::optional<double> within_dof;
  std::optional<int> within_cycles;  ///< That such a comparison has.
  std::optional<Mass> between_sd;    ///< Of a weight's apparent mass from one run to the next.
  Mass placement_sd;                 ///< Of an error that stays for a whole comparison.
  std::optional<Mass> reading_sd;    ///< Of one reading. Only for planning.
  friend bool operator==(const AcceptedProcess&, const AcceptedProcess&) = default;

  /// Makeweights and pads may add a hundredth to `up_to`.
  [[nodiscard]] bool covers(Mass load) const { return load <= 1.01 * up_to.value_or(load); }
  /// `within_sd` for a comparison of so many cycles. Zero cycles are an unknown number.
  [[nodiscard]] std::optional<Mass> within_sd_for(int cycles) const;
};

/// What the measurement model needs to know of a comparator. Zero means "no such error".
struct ComparatorModel {
  Mass resolution;
  std::optional<Uncertain<Fraction>> sensitivity;  ///< The whole factor from indication to mass.
  std::optional<Adjustment> adjustment;
  std::vector<PositionCorrection> position_corrections;
  Uncertain<Mass> eccentricity;  ///< Errors of value zero.
  Uncertain<Mass> linearity;
  std::vector<AcceptedProcess> processes;  ///< By rising load.
  friend bool operator==(const ComparatorModel&, const ComparatorModel&) = default;

  /// The first that covers the load, or else one that states nothing.
  [[nodiscard]] AcceptedProcess process_at(Mass load) const;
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

/// A factor from indication to mass that was found with a sensitivity weight.
struct FoundSensitivity {
  Uncertain<Fraction> factor;  ///< With the uncertainty of that weight alone.
  Fraction deflection_u;       ///< From the scatter of the readings.
  std::string key;             ///< The same for observations that share it.
};

/// An error of one comparison that no input states, and that the data have shown.
struct FoundError {
  Mass u;
  VarianceEstimate estimate;
};

/// One comparison's result as the comparator indicated it.
struct Observation {
  Load a;
  Load b;
  Uncertain<Mass> difference;                ///< a − b, with its repeatability alone.
  std::optional<VarianceEstimate> estimate;  ///< Of that repeatability, unless it is known well.
  Mass added_u;                              ///< By a recalculation.
  std::optional<Air> air;                    ///< Where it is known and is of use.
  std::optional<Positions> positions;
  std::optional<FoundSensitivity> sensitivity;
  std::size_t comparator = 0;
  std::size_t part = 0;  ///< A run, or a decade: what was measured at one time.
  /// Where several runs have measured one part, it differs between them. What stays with a weight
  /// throughout a run does not stay from one of them to the next.
  std::size_t occasion = 0;
  /// The laboratory's standard deviation for it, as a mass, unless it has a `u` of its own.
  std::optional<Mass> accepted_sd;
  /// Where the repeatability comes from the readings: about the scatter of one cycle, as a mass.
  /// Errors between comparisons are taken to be in proportion to it. Otherwise it is zero.
  Mass cycle_sd;
  std::map<Source, FoundError> found;
  /// Where the errors of its positions are to be found: the same for observations that share them.
  std::optional<std::size_t> position_group;
  bool foreseen = false;  ///< It is still to be measured, and only its uncertainties mean anything.

  /// What turns a scatter of the indication into one of mass. A sensitivity weight may scale the
  /// readings by any factor. That of a comparator is so near 1 that the RealMass manual leaves it
  /// out of the uncertainties.
  [[nodiscard]] double scale() const {
    return sensitivity ? abs(sensitivity->factor.value).in(units::one) : 1;
  }
};

/// A sum or difference of weights that has a name of its own.
struct Combination {
  std::string name;
  Load a;
  Load b;  ///< Subtracted. Empty for a sum.
  std::optional<Uncertain<Mass>> mass;
  Role role = Role::unknown;
};

/// An error that is added to results after the solution.
struct ExtraTerm {
  Cause cause;
  std::map<WeightIndex, Mass> u;  ///< Of each weight that it is for.
  bool common = false;            ///< One error for all of them, or one for each.
  bool for_buoyancy = false;      ///< It allows for a buoyancy that is not corrected.

  /// For another list of weights.
  void renumber(const std::map<WeightIndex, WeightIndex>& index);
};

/// The standard uncertainty that air currents give each weight's apparent mass throughout a part.
struct Convection {
  Fraction of_nominal;
  Uncertain<Mass> absolute;

  [[nodiscard]] Mass u(Mass nominal) const { return of_nominal * nominal + absolute.u; }
};

struct Problem {
  std::vector<Weight> weights;
  std::vector<Role> roles;                          ///< One for each weight.
  std::vector<Correlation> reference_correlations;  ///< Between weights' certified values.
  std::vector<Combination> combinations;
  std::vector<Observation> observations;
  std::vector<Correlation> difference_correlations;  ///< Between observations' repeatabilities.
  std::vector<ComparatorModel> comparators{1};
  Gravity gravity;
  Convection convection;
  std::map<std::size_t, Convection>
      convection_of_parts;  ///< Where it is larger, it counts instead.
  std::vector<ExtraTerm> extra_terms;
  /// With `conventional`, the unknowns are conventional masses, and each known weight states one.
  Correcting corrections = Correcting::all;
  Estimator estimator = Estimator::gauss_markov;
  /// Whether each part is solved in turn, holding fixed whatever the parts before it determine.
  bool chained = false;

  [[nodiscard]] const ComparatorModel& comparator_of(const Observation& observation) const {
    return comparators[observation.comparator];
  }
  [[nodiscard]] Uncertain<Mass> convection_of(WeightIndex weight, std::size_t part) const;
  [[nodiscard]] bool is_calibrated(WeightIndex weight) const {
    return borda::is_calibrated(roles[weight]);
  }
  [[nodiscard]] bool is_conventional() const { return corrections == Correcting::conventional; }
  /// Whether the comparator's and the site's corrections apply to it.
  [[nodiscard]] bool corrects(const Observation& observation) const {
    return is_conventional() || observation.air;
  }
  [[nodiscard]] AcceptedProcess process_of(const Observation& observation) const {
    return comparator_of(observation).process_at(nominal_of(observation.a, weights));
  }
};

}  // namespace borda
