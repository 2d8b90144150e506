#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/control_chart.h"
#include "daemon/store/store.h"
#include "daemon/text/json.h"

namespace borda {

/// What the accepted results say together. Each counts as it was first printed.

struct WeightHistory {
  struct Value {
    RunId run = 0;
    UtcTime time;
    Uncertain<Mass> correction;
    std::string role;
    bool failed = false;
  };

  std::string id;
  Mass nominal;
  bool conventional = false;  ///< Where no run gave its mass.
  std::string owner;  ///< Of a weight that only a job listed: its customer, set and serial number.
  std::vector<Value> values;  ///< By time. None is from a run in which it was a reference.
  ControlChart chart;
};

/// A standard deviation that is pooled from several.
struct Pooled {
  double squares_mg2 = 0;
  double dof = 0;

  [[nodiscard]] std::optional<Mass> sd() const;
};

/// Of the designs that were weighed on one comparator, at one heaviest load.
struct ComparatorHistory {
  std::string name;
  Mass load;
  std::vector<RunId> runs;
  Pooled within;         ///< Of one comparison's result, from the residuals.
  std::set<int> cycles;  ///< That those comparisons had. Zero where that is not known.
  /// Of a weight's apparent mass from run to run, beyond what `within` explains.
  Pooled between;
};

struct History {
  std::vector<WeightHistory> weights;
  std::vector<ComparatorHistory> comparators;
};

[[nodiscard]] History read_history(Store& store);

/// When the measuring of a stored result ended. One that has only its day counts as of noon.
[[nodiscard]] UtcTime time_of_result(const Json& result);

}  // namespace borda
