#include "daemon/optimisation/job/job_cycles.h"

#include <algorithm>
#include <cmath>

#include "core/statistics.h"
#include "daemon/evaluation/targets.h"
#include "daemon/model/legs.h"
#include "daemon/optimisation/prediction.h"

namespace borda {
namespace {

/// That a weight misses its goal only because its scatter comes out large. A set of 25 weights then
/// has such a weight once in 40 at the most.
constexpr double risk_of_bad_luck = 0.001;

/// Comparisons whose scatter is pooled. They all get the same number of cycles.
struct CyclePool {
  std::vector<std::size_t> rows;
  int cycles = 0;
  int spare_rows = 0;  ///< Of their part.
};

int least_cycles_in(const Scheme& job, std::size_t row) {
  const Comparison& one = job.comparisons[row];
  int least = job.process_of(one).within_sd ? 1 : 2;  // Two show a scatter.
  const bool is_abba =
      one.cycle.kind == CycleKind::abba || one.cycle.kind == CycleKind::double_substitution;
  for (const WeightIndex weight : weights_in(job, {row})) {
    const auto role = job.roles.find(weight);
    if (role == job.roles.end() || !is_calibrated(role->second)) continue;
    // A weight that is to be calibrated and has no class is taken for one of the best.
    const Weight& own = job.lab.weights[weight];
    const AccuracyClass unstated =
        own.tolerance || role->second == Role::check ? AccuracyClass::m3 : AccuracyClass::e1;
    least = std::max(least, least_cycles(own.accuracy_class.value_or(unstated), is_abba));
  }
  return least;
}

class CycleChooser {
 public:
  CycleChooser(const Scheme& job, int most_cycles) : job_(job), most_cycles_(most_cycles) {
    const Problem problem = problem_of(job);
    for (std::size_t row = 0; row < job.comparisons.size(); ++row) {
      const Comparison& one = job.comparisons[row];
      auto pool = std::ranges::find_if(pools_, [&](const CyclePool& other) {
        return job.pool_scatter && job.are_alike(one, job.comparisons[other.rows.front()]);
      });
      if (pool == pools_.end()) {
        const linear::Factorised part(design_of(alone(problem, rows_of(problem, one.part))).matrix);
        pool = pools_.insert(pool, {.spare_rows = part.dof()});
      }
      pool->rows.push_back(row);
      pool->cycles = std::max(pool->cycles, least_cycles_in(job, row));
    }
  }

  std::vector<int> choose() && {
    const Result expected = predict(job_, cycles(), {});
    const linear::Matrix& estimator = std::get<DesignResult>(expected.method).solution.estimator;
    for (const Attainment& goal : attainments_of(expected)) {
      if (goal.floor >= goal.goal.uncertainty) continue;
      const auto index =
          static_cast<std::size_t>(std::distance(job_.roles.begin(), job_.roles.find(goal.weight)));
      std::vector<double> shares(pools_.size());
      for (std::size_t pool = 0; pool < pools_.size(); ++pool) {
        for (const std::size_t row : pools_[pool].rows)
          shares[pool] += std::pow(estimator(index, row), 2);
      }
      serve(goal, shares);
    }
    return cycles();
  }

 private:
  [[nodiscard]] std::vector<int> cycles() const {
    std::vector<int> all(job_.comparisons.size());
    for (const CyclePool& pool : pools_) {
      for (const std::size_t row : pool.rows) all[row] = pool.cycles;
    }
    return all;
  }

  /// A weight's uncertainty, expanded if its goal is, when every scatter comes out as large as it
  /// may. `shares` says how much of each pool's variance comes to it.
  [[nodiscard]] Mass with_bad_luck(const Attainment& goal,
                                   const std::vector<double>& shares) const {
    double variance = std::pow(goal.floor.in(units::mg) / goal.k, 2);
    double over_dof = 0;  // The denominator of Welch and Satterthwaite's formula.
    for (std::size_t index = 0; index < pools_.size(); ++index) {
      const CyclePool& pool = pools_[index];
      if (shares[index] < 1e-9) continue;
      const Comparison& one = job_.comparisons[pool.rows.front()];
      double own = shares[index] *
                   std::pow(expected_repeatability(job_, one, pool.cycles, {}).in(units::mg), 2);
      if (!job_.process_of(one).within_sd) {
        // The scatter between comparisons rests on the spare rows, however many cycles there are.
        int dof = (pool.cycles - 1) * static_cast<int>(pool.rows.size());
        if (pool.spare_rows > 0) dof = std::min(dof, pool.spare_rows);
        own *= variance_ratio_limit(1 - risk_of_bad_luck, dof);
        over_dof += own * own / dof;
      }
      variance += own;
    }
    const auto dof = over_dof > 0 ? std::optional(variance * variance / over_dof) : std::nullopt;
    return (goal.goal.expanded ? student_factor(coverage_probability, dof) : 1) *
           std::sqrt(variance) * units::mg;
  }

  /// Adds cycles where each does most for this weight, until it is safe or they do next to nothing.
  void serve(const Attainment& goal, const std::vector<double>& shares) {
    for (Mass now = with_bad_luck(goal, shares); now > goal.goal.uncertainty;
         now = with_bad_luck(goal, shares)) {
      CyclePool* best = nullptr;
      Mass best_gain = 0.001 * now;  // Our choice: less is not worth a cycle.
      for (CyclePool& pool : pools_) {
        if (pool.cycles >= most_cycles_) continue;
        ++pool.cycles;
        const Mass gain =
            (now - with_bad_luck(goal, shares)) / static_cast<double>(pool.rows.size());
        --pool.cycles;
        if (gain > best_gain) std::tie(best, best_gain) = std::pair(&pool, gain);
      }
      if (best == nullptr) return;
      ++best->cycles;
    }
  }

  const Scheme& job_;
  int most_cycles_;
  std::vector<CyclePool> pools_;
};

}  // namespace

std::vector<int> cycles_for_job(const Scheme& job, int most_cycles) {
  return CycleChooser(job, most_cycles).choose();
}

}  // namespace borda
