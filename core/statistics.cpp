#include "core/statistics.h"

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

double variance_ratio_limit(double probability, int dof) {
  return quantile(boost::math::chi_squared_distribution<double, Policy>(dof), probability) / dof;
}

double variance_ratio_limit(double probability, int dof, int other_dof) {
  return quantile(boost::math::fisher_f_distribution<double, Policy>(dof, other_dof), probability);
}

double student_factor(double probability, double dof) {
  return quantile(boost::math::students_t_distribution<double, Policy>(dof), (1 + probability) / 2);
}

}  // namespace borda
