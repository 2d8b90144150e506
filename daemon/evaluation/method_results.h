#pragma once

#include <stop_token>

#include "core/aerostatic.h"
#include "core/assessment.h"
#include "core/judgement.h"
#include "core/microbalance.h"
#include "daemon/evaluation/comparison_data.h"

/// What only one method's result has. Indices of weights are those of `problem_of(scheme)`.
namespace borda {

struct DesignResult {
  Problem problem;
  std::vector<ComparisonDetail> details;
  Solution solution;
  Judgement judgement;
  bool excess_is_evident = false;  ///< The scatter between comparisons is surely more than chance.
};

struct MicrobalanceResult {
  std::vector<LoadedCycle> cycles;  ///< One for each row of the load table.
  MicrobalanceSolution solution;
};

struct AerostaticResult {
  Problem problem;
  std::vector<ComparisonDetail> details;
  AerostaticSolution solution;
  std::optional<Statistic<double>> chi_squared;
  std::vector<std::optional<Statistic<double>>> volume_ens;  ///< One for each test weight.
};

struct AssessmentResult {
  struct Repeats {
    std::string load;
    bool of_measurement = false;
    Repeatability statistics;
  };
  /// One figure of a test: a place on the pan, a load or a pair of positions.
  struct Figure {
    std::string where;
    Mass value;
    std::optional<Mass> detail;  ///< Of linearity, the deviation; of a position, the uncertainty.
  };
  std::vector<Repeats> repeatability;
  std::vector<Figure> eccentricity;
  std::vector<Figure> hysteresis;
  std::vector<Figure> linearity;
  std::vector<Figure> positions;
  std::optional<Fraction> scale_error;
  std::optional<Uncertain<Fraction>> sensitivity;
  std::vector<ComparisonDetail> details;
  std::vector<std::string> lab_lines;  ///< For the comparator's entry in the lab file.
};

struct Result;

/// Each completes a result that has its scheme and any run, and is in a file of its method's name.
/// `parts` holds the result of each stored run that the scheme names.
void evaluate_design(Result& result, const std::map<RunId, Result>& parts,
                     const std::stop_token& stop);
void evaluate_microbalance(Result& result);
void evaluate_aerostatic(Result& result);
void evaluate_assessment(Result& result);

}  // namespace borda
