#pragma once

/// How often each of Borda's own tests may fail a sound calibration. Each shares its risk evenly
/// among the comparisons, parts or weights that it is made for, so the size of a scheme does not
/// matter. Together they stay below 5 %, the usual level of a single test. How that is shared out
/// is our choice, and the benchmark `verdicts` measures what comes of it.
namespace borda::risk {

inline constexpr double blunder = 0.005;
inline constexpr double misfit = 0.005;
inline constexpr double trend = 0.005;
inline constexpr double step = 0.005;
inline constexpr double stated_scatter = 0.005;
inline constexpr double references = 0.005;
inline constexpr double checks = 0.015;

static_assert(blunder + misfit + trend + step + stated_scatter + references + checks < 0.05);

/// How often an ordinary scatter between comparisons may be taken for a blunder in one of them.
inline constexpr double excess_as_blunder = 0.06;

/// How often a sound calibration with unchecked comparisons may get an uncertainty for settling.
inline constexpr double chance_as_settling = 0.3;

/// The level of a laboratory's own F and t, for each part (NIST/SEMATECH e-Handbook, 2.3.3).
inline constexpr double process = 0.05;

}  // namespace borda::risk
