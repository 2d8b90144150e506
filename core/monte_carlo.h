#pragma once

#include <exception>
#include <optional>
#include <stop_token>
#include <vector>

#include "core/solve.h"

namespace borda {

/// What many trials make of one weight's mass minus nominal.
struct Trials {
  Mass mean;
  Mass sd;
  Mass low;  ///< The ends of the symmetric 95.45 % interval.
  Mass high;
  bool confirms = false;  ///< Both are within 5 % of U of the ends that value ± U gives.
};

/// The trials were asked to stop.
class TrialsStopped : public std::exception {};

/// Checks the linear propagation as in JCGM 101. Each trial draws every input from its own
/// distribution (Student's where its size is an estimate), and takes air densities, volumes,
/// densities and expansions through the measurement model itself. The weighting stays as it was.
/// The draws are seeded. Nothing for a weight that is exact or undetermined. Throws TrialsStopped.
[[nodiscard]] std::vector<std::optional<Trials>> monte_carlo(const Problem& problem,
                                                             const Solution& solution, int trials,
                                                             const std::stop_token& stop = {});

}  // namespace borda
