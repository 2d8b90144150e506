#include "daemon/model/validity.h"

#include <fmt/core.h>

#include "daemon/text/numbers.h"

namespace borda {

std::set<WeightIndex> standards_of(const Scheme& scheme) {
  std::set<WeightIndex> standards;
  for (const auto& [index, role] : scheme.roles) {
    if (role != Role::unknown && scheme.lab.weights[index].has_value()) standards.insert(index);
  }
  for (const Combination& one : scheme.combinations) {
    if (one.role == Role::unknown) continue;
    for (const Load* load : {&one.a, &one.b})
      standards.insert(load->weights.begin(), load->weights.end());
  }
  for (const Comparison& one : scheme.comparisons) {
    if (one.sensitivity_weight) standards.insert(*one.sensitivity_weight);
  }
  return standards;
}

bool has_run_out(std::optional<std::chrono::sys_days> until, UtcTime when) {
  return until && std::chrono::floor<std::chrono::days>(when) > *until;
}

std::string Validity::sentence(UtcTime when) const {
  return fmt::format("The certificate of {} {} out on {}.", list_of(names),
                     has_run_out(until, when) ? "ran" : "runs", format_date(until));
}

std::vector<Validity> validities_of(const std::set<WeightIndex>& weights, const Lab& lab) {
  std::vector<Validity> all;
  for (const WeightIndex index : weights) {
    const std::string& id = lab.weights[index].id;
    const auto until = lab.weight_details.at(id).calibrated_until;
    if (!until) continue;
    const auto same = std::ranges::find(all, *until, &Validity::until);
    (same != all.end() ? *same : all.emplace_back(Validity{{}, *until})).names.push_back(id);
  }
  return all;
}

std::vector<Validity> validities_of(const std::vector<StationSpec>& stations) {
  std::vector<Validity> all;
  for (const StationSpec& one : stations) {
    if (one.calibrated_until) all.push_back({{one.name}, *one.calibrated_until});
  }
  return all;
}

std::vector<Validity> validities_of(const Scheme& scheme) {
  std::vector<StationSpec> stations = scheme.stations;
  for (const Leg& leg : scheme.legs) {
    for (const StationSpec& one : leg.setup.stations) {
      if (std::ranges::count(stations, one.name, &StationSpec::name) == 0) stations.push_back(one);
    }
  }
  std::vector<Validity> all = validities_of(standards_of(scheme), scheme.lab);
  std::ranges::copy(validities_of(stations), std::back_inserter(all));
  return all;
}

std::vector<Validity> validities_of(const Lab& lab) {
  std::set<WeightIndex> known;
  for (WeightIndex index = 0; index < lab.weights.size(); ++index) {
    if (lab.weights[index].has_value()) known.insert(index);
  }
  std::vector<Validity> all = validities_of(known, lab);
  std::ranges::copy(validities_of(lab.stations), std::back_inserter(all));
  return all;
}

}  // namespace borda
