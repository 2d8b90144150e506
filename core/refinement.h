#pragma once

#include "core/judgement.h"

/// Two ways in which a scheme may ask its residuals to decide its uncertainties.
namespace borda {

/// Type A from the fit. Within each part, the repeatabilities keep their ratios and are scaled
/// until χ² equals its degrees of freedom; if they are equal, each becomes the residuals' standard
/// deviation. Throws ModelError for a part without a spare comparison.
void take_repeatability_from_fit(Problem& problem);

/// The four options of the RealMass manual, section 4.8.
struct Recalculation {
  bool only_failed = false;  ///< Or every comparison.
  bool rectangular = false;  ///< u = |residual|/√3, or else |residual|.
};

void add_uncertainty_from_residuals(Problem& problem, const Judgement& first, Recalculation how);

}  // namespace borda
