#include "core/statistics.h"

#include <algorithm>
#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/distributions/students_t.hpp>

namespace borda {
namespace {
// Working in long double would cost start-up time for digits that no limit needs.
using Policy = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
}  // namespace

Sample describe_sample(std::span<const Mass> values) {
  Sample sample{.dof = static_cast<int>(values.size()) - 1};
  Mass offset;
  for (const Mass value : values) offset += (value - values.front()) / (sample.dof + 1);
  sample.mean = values.front() + offset;
  double squares = 0;
  for (const Mass value : values) squares += std::pow((value - sample.mean).in(units::mg), 2);
  if (sample.dof > 0) sample.sd = std::sqrt(squares / sample.dof) * units::mg;
  return sample;
}

double variance_ratio_limit(double probability, int dof, std::optional<double> other_dof) {
  if (!other_dof)
    return quantile(boost::math::chi_squared_distribution<double, Policy>(dof), probability) / dof;
  return quantile(boost::math::fisher_f_distribution<double, Policy>(dof, *other_dof), probability);
}

double student_factor(double probability, std::optional<double> dof) {
  if (!dof) return std::sqrt(variance_ratio_limit(probability, 1));
  return quantile(boost::math::students_t_distribution<double, Policy>(*dof),
                  (1 + probability) / 2);
}

double ramp(double value, double from, double to) {
  return std::clamp((value - from) / (to - from), 0.0, 1.0);
}

}  // namespace borda
