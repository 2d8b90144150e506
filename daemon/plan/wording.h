#pragma once

#include <string>
#include <vector>

#include "daemon/plan/plan.h"

/// A plan's parts in words, the same for the operator, the log and `borda plan`.
namespace borda {

/// "20a + 20b (20b on 20a)", or "20a + 20b (side by side)".
[[nodiscard]] std::string describe(const Load& load, const Lab& lab);

/// What to tell someone who loads the pan by hand, and knows or does not know what is on it.
[[nodiscard]] std::string describe_change(const std::optional<Load>& from, const PlacedLoad& to,
                                          const Lab& lab);

/// One line for each position of the exchanger, empty ones too: "position 2: K2".
[[nodiscard]] std::vector<std::string> describe_loading(const Plan& plan, std::size_t loading,
                                                        const Scheme& scheme);

/// What the operator is asked: a heading, and those lines.
[[nodiscard]] std::string ask_for_loading(const Plan& plan, std::size_t loading,
                                          const Scheme& scheme);
/// The same for a scheme that begins by asking for a loading. Empty for any other.
[[nodiscard]] std::string ask_for_first_loading(const Scheme& scheme);

/// What the operator is asked where weights that are placed by hand come from other comparators.
[[nodiscard]] std::string ask_for_arrivals(const Scheme& scheme);

/// "comparison 2/6 K1 − T1, cycle 3/6", or "loading 1/5, load check".
[[nodiscard]] std::string describe(const Stage& stage, const Plan& plan, const Scheme& scheme);

/// "place K1 from position 1", "settle 35 s".
[[nodiscard]] std::string describe(const Step& next, const Plan& plan, const Scheme& scheme);

/// Every stage on a line of its own, with its steps.
[[nodiscard]] std::string list_steps(const Plan& plan, const Scheme& scheme);

}  // namespace borda
