#include "daemon/input/divisions.h"

#include <fmt/core.h>

#include "daemon/model/finding_kinds.h"

namespace borda {
namespace {

bool has_deflection(const Comparison& one) {
  return one.sensitivity_weight && one.readings && !one.readings->empty();
}

/// The readings call themselves masses, and are none. A `u` beside them could be meant either way,
/// so the larger counts.
void remark_on_disguise(Comparison& one, double scale, const Location& where,
                        Diagnostics& diagnostics) {
  if (one.u) one.u->u = one.u->u / std::min(std::abs(scale), 1.0);
  diagnostics.remark(
      finding::readings_in_divisions, where,
      fmt::format(
          "the sensitivity weight shows that the readings are not in their unit, but {:.3g} times "
          "that{}",
          scale,
          one.u ? "; 'u' is taken as a mass or as a reading, whichever makes it larger" : ""),
      "Write 'unit: div', and give any 'u' as a mass");
}

}  // namespace

void scale_divisions(const SchemeDraft& draft) {
  std::vector<Comparison>& all = draft.scheme.comparisons;
  const std::vector<Weight>& weights = draft.scheme.lab.weights;
  for (std::size_t first = 0, end = 1; first < all.size(); first = end++) {
    const Comparison& own = all[first];
    if (!has_deflection(own)) continue;
    // Neighbours share their mean deflection, so they must share their scale.
    while (end < all.size() && has_deflection(all[end]) &&
           all[end].in_divisions == own.in_divisions && draft.scheme.are_alike(own, all[end]))
      ++end;
    Mass deflection;
    for (std::size_t row = first; row < end; ++row)
      deflection += reduce(*all[row].readings, own.cycle, own.drift_order).deflection /
                    static_cast<double>(end - first);
    if (deflection == Mass{}) continue;  // The evaluation says so.
    const double scale = weights[*own.sensitivity_weight].nominal.in(deflection);
    for (std::size_t row = first; row < end; ++row) {
      if (own.in_divisions) {
        std::vector<Series> scaled = *all[row].readings;
        for (Series& series : scaled) {
          for (SeriesReading& reading : series) reading.indication = scale * reading.indication;
        }
        all[row].readings = std::make_shared<std::vector<Series>>(std::move(scaled));
      } else if (std::abs(scale - 1) > 0.1) {  // No balance in use is out by a tenth.
        remark_on_disguise(all[row], scale, draft.origins.comparisons[first].where,
                           draft.keys.field().diagnostics());
      }
    }
  }
}

}  // namespace borda
