#include "daemon/input/lab.h"

namespace borda {

ClimateValues StationSpec::corrected(const ClimateValues& raw) const {
  const auto apply = [](bool used, auto value, const auto& correction) {
    if (value && correction) *value += correction->value;
    return used ? value : std::nullopt;
  };
  return {apply(measures.temperature, raw.temperature, corrections.temperature),
          apply(measures.pressure, raw.pressure, corrections.pressure),
          apply(measures.humidity, raw.humidity, corrections.humidity)};
}

std::optional<Climate> mean_climate(const std::vector<ClimateValues>& values) {
  const auto mean = [&]<class Q>(std::optional<Q> ClimateValues::*member) -> std::optional<Q> {
    Q sum;
    int count = 0;
    for (const ClimateValues& one : values) {
      if (!(one.*member)) continue;
      sum += *(one.*member);
      ++count;
    }
    return count > 0 ? std::optional(sum / count) : std::nullopt;
  };
  const auto temperature = mean(&ClimateValues::temperature);
  const auto pressure = mean(&ClimateValues::pressure);
  const auto humidity = mean(&ClimateValues::humidity);
  if (!temperature || !pressure || !humidity) return std::nullopt;
  return Climate{*temperature, *pressure, *humidity};
}

std::string name_of(const Load& load, const Lab& lab) {
  std::string name;
  for (const WeightIndex index : load.weights) {
    name += (name.empty() ? "" : " + ") + lab.weights[index].id;
  }
  return name;
}

}  // namespace borda
