#include "core/problem.h"

#include <algorithm>
#include <cmath>

namespace borda {

std::optional<Mass> AcceptedProcess::within_sd_for(int cycles) const {
  if (!within_sd || !within_cycles || cycles == 0) return within_sd;
  return *within_sd * std::sqrt(1.0 * *within_cycles / cycles);
}

AcceptedProcess ComparatorModel::process_at(Mass load) const {
  const auto found = std::ranges::find_if(
      processes, [load](const AcceptedProcess& one) { return one.covers(load); });
  return found == processes.end() ? AcceptedProcess{} : *found;
}

}  // namespace borda
