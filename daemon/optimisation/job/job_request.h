#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "daemon/model/scheme.h"

/// Borda's own choice of the comparisons of a job. docs/jobs.md states the rules.
namespace borda {

struct JobRequest {
  const Lab& lab;
  std::vector<WeightIndex> weights;  ///< To be calibrated.
  std::vector<WeightIndex> standards;
  std::vector<WeightIndex> checks;
  std::vector<const ComparatorSpec*> comparators;  ///< Those of the lab that it may use.
};

struct JobComparison {
  std::string part;  ///< Its name. The comparisons of one part follow each other.
  const ComparatorSpec* comparator;
  Load a;
  Load b;
};

/// No comparisons can calibrate a weight. Cause and remedy are sentences without their full stops.
class Uncalibrated : public std::runtime_error {
 public:
  Uncalibrated(WeightIndex weight, const std::string& cause, std::string remedy)
      : std::runtime_error(cause), weight_(weight), remedy_(std::move(remedy)) {}
  [[nodiscard]] WeightIndex weight() const { return weight_; }
  [[nodiscard]] const std::string& remedy() const { return remedy_; }

 private:
  WeightIndex weight_;
  std::string remedy_;
};

/// Each weight against a standard of its nominal value, or a sum of standards. Throws Uncalibrated.
[[nodiscard]] std::vector<JobComparison> by_comparison(const JobRequest& request);

/// A design for each decade, down and up from the standards. Throws Uncalibrated.
[[nodiscard]] std::vector<JobComparison> by_subdivision(const JobRequest& request);

}  // namespace borda
