#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "daemon/plan/plan.h"
#include "daemon/store/progress.h"

/// The rules by which readings are judged while the run goes on. docs/watch.md states them.
namespace borda {

/// The readings cannot be those of the weights that the plan names.
class Implausible : public std::runtime_error {
 public:
  struct Consequences {
    std::string rule;           ///< That objects, where the journal must remember that it has.
    std::vector<int> in_doubt;  ///< The attempts of earlier cycles that can no longer count.
    int tries = 2;              ///< Before the run stops, where no operator is asked.
    bool of_exchanger = false;  ///< Its mechanism is the likely cause.
    bool ask_operator = false;  ///< A confirmation of the loading would settle it.
  };

  explicit Implausible(const std::string& message) : std::runtime_error(message) {}
  Implausible(const std::string& message, Consequences consequences)
      : std::runtime_error(message), consequences_(std::move(consequences)) {}

  [[nodiscard]] const Consequences& consequences() const { return consequences_; }

 private:
  Consequences consequences_;
};

/// Throws Implausible, naming the positions at fault, unless the readings of a load check differ as
/// their loads should. The balance's zero is unknown, so loads that are all wrong alike pass.
void inspect_loads(const Scheme& scheme, const Loading& loading,
                   const std::vector<CycleReading>& readings);

/// Throws Implausible if a cycle's difference is far too large for its weights.
void inspect_differences(const Scheme& scheme, const Comparison& comparison,
                         const std::vector<Mass>& from_a);

/// The same for the change of the indication from one load to the next.
void inspect_change(const Scheme& scheme, const Load& from, const Load& to, Mass change);

/// The standard deviation of a comparison's cycles, each with its own buoyancy. It takes two.
[[nodiscard]] std::optional<Mass> scatter_of_cycles(const Scheme& scheme, std::size_t comparison,
                                                    const std::vector<Cycle>& cycles);

struct Disturbance {
  Cycle cycle;
  std::string reason;
  /// Otherwise it is five standard deviations off, but too few cycles show how large one is.
  bool proven = false;
};

/// The cycle of a comparison that lies furthest from the mean of its other cycles, if chance would
/// put it that far less than once in 10 000. The scatter is that of all other cycles of the same
/// kind and nominal load in the run, and at least half the resolution. It takes three cycles.
/// Spare cycles are among the others.
[[nodiscard]] std::optional<Disturbance> find_disturbance(const Scheme& scheme,
                                                          const Progress& progress,
                                                          std::size_t comparison);

}  // namespace borda
