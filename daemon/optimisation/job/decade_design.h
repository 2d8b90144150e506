#pragma once

#include "daemon/optimisation/job/job_request.h"

namespace borda {

/// A weight of a decade's design, or a sum of lighter weights that acts as one.
struct DecadePiece {
  Load load;
  bool is_known = false;  ///< From its certificate, or from another decade.
};

/// Comparisons that determine every piece, and that each leave a residual if they are wrong. They
/// are sorted by their comparators, and have no part yet. Nothing if there are none such.
[[nodiscard]] std::optional<std::vector<JobComparison>> design_decade(
    const JobRequest& request, const std::vector<DecadePiece>& pieces);

}  // namespace borda
