#include "core/assessment.h"

#include <algorithm>
#include <cmath>

#include "core/statistics.h"

namespace borda {

Repeatability repeatability_of(std::span<const Mass> values) {
  const Sample sample = describe_sample(values);
  const auto [least, most] = std::ranges::minmax(values);
  Repeatability result{.count = values.size(), .range = most - least, .sd = sample.sd};
  const auto from_middle = [&](std::size_t i) { return static_cast<double>(i) - 0.5 * sample.dof; };
  Mass product;
  double spread = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (i > 0) result.largest_step = std::max(result.largest_step, abs(values[i] - values[i - 1]));
    product += from_middle(i) * (values[i] - sample.mean);
    spread += from_middle(i) * from_middle(i);
  }
  if (sample.dof < 2) return result;
  double squares = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    squares +=
        std::pow((values[i] - sample.mean - from_middle(i) * product / spread).in(units::mg), 2);
  }
  result.sd_about_drift = std::sqrt(squares / (sample.dof - 1)) * units::mg;
  return result;
}

std::vector<Mass> eccentricity_of(std::span<const Mass> readings) {
  const auto mean = [&](std::size_t place) {
    return (readings[place] + readings[readings.size() - 1 - place]) / 2;
  };
  std::vector<Mass> deviations;
  for (std::size_t place = 1; place < readings.size() / 2; ++place)
    deviations.push_back(mean(place) - mean(0));
  return deviations;
}

std::vector<Mass> hysteresis_of(std::span<const Mass> readings) {
  const std::size_t last = readings.size() - 1;
  const Mass drift = (readings[last] - readings[0]) / static_cast<double>(last);
  std::vector<Mass> differences;
  for (std::size_t up = 1; up < last / 2; ++up) {
    differences.push_back(readings[last - up] - readings[up] -
                          static_cast<double>(last - 2 * up) * drift);
  }
  return differences;
}

Linearity linearity_of(std::span<const Mass> loads, std::span<const Mass> errors) {
  double product = 0;
  double squares = 0;
  for (std::size_t i = 0; i < loads.size(); ++i) {
    product += loads[i].in(units::mg)*errors[i].in(units::mg);
    squares += std::pow(loads[i].in(units::mg), 2);
  }
  Linearity result{product / squares * units::one};
  for (std::size_t i = 0; i < loads.size(); ++i)
    result.deviations.push_back(errors[i] - loads[i] * result.scale_error);
  return result;
}

}  // namespace borda
