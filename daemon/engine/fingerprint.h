#pragma once

#include <optional>
#include <span>
#include <string>

#include "daemon/plan/plan.h"
#include "daemon/store/sighting.h"

namespace borda {

/// What the difference of two loads should be in a weighing, by the weighings before it.
struct Fingerprint {
  Mass difference;  ///< In the air of the new weighing.
  Mass noise;       ///< How far noise and drift can move it.
  Mass tolerance;   ///< The same with what is not known of its buoyancy.
  Mass surely;      ///< The same, even if the comparator is noisier than it has shown so far.
  /// Beyond this from `difference`, settling cannot explain a change.
  Mass allowance;
  /// Beyond this, a change that settling could explain is still worth a warning.
  Mass remarkable;
  /// Since it was taken, the operator has confirmed the loading.
  bool confirmed_since = false;
  bool broken_since = false;  ///< The run has stopped or been suspended.
};

/// The fingerprints of a run's loads, for one new weighing. docs/watch.md states the rules.
class Fingerprints {
 public:
  /// All arguments outlive it.
  Fingerprints(const Scheme& scheme, const Plan& plan, std::span<const Sighting> earlier,
               const Sighting& now);

  /// Of load `a` minus load `b`, by their names. Nothing if they were never weighed together.
  [[nodiscard]] std::optional<Fingerprint> of(const std::string& a, const std::string& b) const;

 private:
  struct Bulk {
    Mass nominal;
    Uncertain<Volume> excess;
  };
  struct Excess {
    Volume value;
    Volume u;
    bool is_measured = false;
  };
  [[nodiscard]] Bulk bulk_of(const std::string& load) const;
  [[nodiscard]] Excess excess_volume(const std::string& a, const std::string& b,
                                     const Sighting& latest) const;
  [[nodiscard]] Mass drift_limit() const;

  const Scheme& scheme_;
  const Plan& plan_;
  std::span<const Sighting> earlier_;
  const Sighting& now_;
  Mass drift_;
  Mass noise_;
  Mass margin_;
};

}  // namespace borda
