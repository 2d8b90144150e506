#include "core/problem.h"

#include <algorithm>
#include <cmath>
#include <utility>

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

void ExtraTerm::renumber(const std::map<WeightIndex, WeightIndex>& index) {
  for (const auto& [weight, size] : std::exchange(u, {})) u[index.at(weight)] = size;
}

Uncertain<Mass> Problem::convection_of(WeightIndex weight, std::size_t part) const {
  const Mass nominal = weights[weight].nominal;
  const auto own = convection_of_parts.find(part);
  const Convection& larger =
      own != convection_of_parts.end() && own->second.u(nominal) > convection.u(nominal)
          ? own->second
          : convection;
  return {{}, larger.u(nominal), larger.absolute.shape};
}

}  // namespace borda
