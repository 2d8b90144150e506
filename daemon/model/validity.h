#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "daemon/model/scheme.h"

/// Whether the certificates that a measurement relies on are still valid (ISO/IEC 17025, 6.4.13).
namespace borda {

/// The weights whose certified values the scheme uses: its references, checks, and those of its
/// makeweights and sensitivity weights that have one.
[[nodiscard]] std::set<WeightIndex> standards_of(const Scheme& scheme);

/// A certificate is valid throughout its last day, which is taken in UTC.
[[nodiscard]] bool has_run_out(std::optional<std::chrono::sys_days> until, UtcTime when);

/// The last day of the certificates of some standards, or of a climate station.
struct Validity {
  std::vector<std::string> names;
  std::chrono::sys_days until;

  /// "The certificate of K1 ran out on 2026-01-31.", or "runs out".
  [[nodiscard]] std::string sentence(UtcTime when) const;
};

/// Those that state a last day. Weights that have the same one come together.
[[nodiscard]] std::vector<Validity> validities_of(const std::set<WeightIndex>& weights,
                                                  const Lab& lab);
[[nodiscard]] std::vector<Validity> validities_of(const std::vector<StationSpec>& stations);
/// Of all that a scheme or a job relies on.
[[nodiscard]] std::vector<Validity> validities_of(const Scheme& scheme);
/// Of all stations, and all weights of known mass.
[[nodiscard]] std::vector<Validity> validities_of(const Lab& lab);

}  // namespace borda
