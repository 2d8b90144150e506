#include "core/design_search.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <random>
#include <utility>

namespace borda {
namespace {

using linear::Matrix;
using linear::SparseVector;
using Choice = std::vector<std::size_t>;

constexpr double no_design = std::numeric_limits<double>::infinity();

double quadratic_form(const Matrix& matrix, const SparseVector& row) {
  double sum = 0;
  for (const auto& [i, one] : row) {
    for (const auto& [j, other] : row) sum += one * other * matrix(i, j);
  }
  return sum;
}

double trace_of_product(const Matrix& one, const Matrix& symmetric) {
  return std::inner_product(one.data(), one.data() + one.rows() * one.rows(), symmetric.data(),
                            0.0);
}

Matrix information_of(const DesignSpace& space, std::span<const std::size_t> chosen) {
  Matrix information = space.prior;
  for (const std::size_t index : chosen)
    linear::add_outer_product(information, space.candidates[index], 1);
  return information;
}

class Searcher {
 public:
  Searcher(const DesignSpace& space, std::size_t count)
      : space_(space), rows_(space.candidates), count_(count), size_(space.prior.rows()) {
    double weakest = no_design;
    for (const SparseVector& row : rows_) {
      for (const linear::Entry& entry : row) weakest = std::min(weakest, entry.value * entry.value);
      scan_work_ += static_cast<double>(row.size() * row.size() + 4);
    }
    ridge_ = 1e-7 * weakest;
  }

  std::optional<FoundDesign> find(Effort effort) {
    const bool is_quick = effort == Effort::quick;
    const double bound = is_quick ? 0 : lower_bound(space_.prior, 0, count_, 3000, no_design, 2e8);
    std::mt19937 random(1);
    work_ = 0;
    for (int start = 0; start < (is_quick ? 30 : 300) && work_ < (is_quick ? 1.2e8 : 1.2e9);
         ++start) {
      Choice choice = start % 2 == 1 && !best_.empty() ? best_ : Choice(count_);
      for (std::size_t& index : choice) {
        if (start % 2 == 0 || best_.empty() || random() % 4 == 0) index = random() % rows_.size();
      }
      exchange(choice);
      offer(choice);
    }
    work_ = 0;
    Choice choice;
    const bool exact = (!best_.empty() && best_value_ <= bound * (1 + 1e-9)) ||
                       (!is_quick && branch(choice, space_.prior, 0));
    if (best_.empty()) return std::nullopt;
    std::ranges::sort(best_);
    return FoundDesign{best_, best_value_, exact ? best_value_ : std::min(bound, best_value_),
                       exact};
  }

 private:
  struct State {
    Matrix covariance;
    Matrix gain;  ///< G
    double value;
  };

  /// The ridge makes a design that leaves something undetermined merely very bad.
  State state_of(Matrix information) {
    for (std::size_t i = 0; i < size_; ++i) information(i, i) += ridge_;
    work_ += static_cast<double>(3 * size_ * size_ * size_ + 600);
    Matrix covariance = linear::inverse_of_covariance(information);
    Matrix gain = linear::product(covariance, linear::product(space_.importance, covariance));
    const double value = trace_of_product(space_.importance, covariance);
    return {std::move(covariance), std::move(gain), value};
  }

  double shortfall_of(const Choice& choice) {
    if (!space_.shortfall) return 0;
    work_ += 1500.0 * static_cast<double>(count_ + size_) +
             20.0 * static_cast<double>(count_ * count_ * size_);
    return space_.shortfall(choice);
  }

  void offer(const Choice& choice) {
    work_ += static_cast<double>(3 * size_ * size_ * size_ + 600);
    const double value = criterion_of(space_, choice).value_or(no_design);
    if (value >= best_value_ * (1 - 1e-10) || shortfall_of(choice) > 0) return;
    best_value_ = value;
    best_ = choice;
  }

  /// Replaces each row in turn by the best for its place, until none changes.
  void exchange(Choice& choice) {
    const auto score = [&](double value) { return value * (1 + 10 * shortfall_of(choice)); };
    double current = score(state_of(information_of(space_, choice)).value);
    std::vector<std::pair<double, std::size_t>> values(rows_.size());
    // The limit on work is our choice: it keeps a search to seconds, and counting makes it
    // repeatable.
    for (std::size_t place = 0, unchanged = 0;
         unchanged < count_ && (work_ < 2.4e9 || best_.empty());
         place = (place + 1) % count_, ++unchanged) {
      Matrix information = information_of(space_, choice);
      linear::add_outer_product(information, rows_[choice[place]], -1);
      const State without = state_of(std::move(information));
      for (std::size_t j = 0; j < rows_.size(); ++j) {
        values[j] = {without.value - quadratic_form(without.gain, rows_[j]) /
                                         (1 + quadratic_form(without.covariance, rows_[j])),
                     j};
      }
      work_ += 2 * scan_work_;
      // A repeat of a row that is there already asks nothing new of the loadings.
      std::vector<std::pair<double, std::size_t>> tried;
      for (std::size_t other = 0; space_.shortfall && other < count_; ++other)
        tried.push_back(values[choice[other]]);
      const auto few = static_cast<std::ptrdiff_t>(
          std::min<std::size_t>(space_.shortfall ? 12 : 1, values.size()));
      std::ranges::partial_sort(values, values.begin() + few);
      tried.insert(tried.end(), values.begin(), values.begin() + few);
      std::ranges::sort(tried);
      tried.erase(std::unique(tried.begin(), tried.end()), tried.end());
      for (const auto& [estimate, index] : tried) {
        if (estimate >= current * (1 - 1e-7)) break;
        const std::size_t before = std::exchange(choice[place], index);
        // Beside the ridge the estimate has few digits.
        const double found =
            index == before ? current : score(state_of(information_of(space_, choice)).value);
        if (found < current * (1 - 1e-7)) {
          current = found;
          unchanged = 0;
        } else {
          choice[place] = before;
        }
      }
    }
  }

  /// For `left` more rows from the candidate `first` on. It stops once the bound is `enough`, or is
  /// seen never to become that. Each round moves the fractional counts towards their optimum.
  double lower_bound(const Matrix& fixed, std::size_t first, std::size_t left, int rounds,
                     double enough, double most_work) {
    const std::span<const SparseVector> open = std::span(rows_).subspan(first);
    const auto more = static_cast<double>(left);
    std::vector<double> counts(open.size(), more / static_cast<double>(open.size()));
    double bound = 0;
    for (int round = 0; round < rounds && bound < enough && (round == 0 || work_ < most_work);
         ++round) {
      Matrix information = fixed;
      for (std::size_t j = 0; j < open.size(); ++j)
        linear::add_outer_product(information, open[j], counts[j]);
      const State state = state_of(std::move(information));
      double steepest = 0;
      double total = 0;
      for (std::size_t j = 0; j < open.size(); ++j) {
        const double gain = std::max(quadratic_form(state.gain, open[j]), 1e-300);
        steepest = std::max(steepest, gain);
        total += counts[j] = std::max(counts[j] * std::sqrt(gain), 1e-200);
      }
      for (double& count : counts) count *= more / total;
      work_ += 2 * scan_work_;
      double of_fixed = trace_of_product(state.gain, fixed);
      for (std::size_t i = 0; i < size_; ++i) of_fixed += ridge_ * state.gain(i, i);
      bound = std::max(bound, state.value * state.value / (of_fixed + more * steepest));
      if (enough != no_design ? state.value < enough : bound > state.value * (1 - 1e-5)) break;
    }
    return bound;
  }

  /// Adds rows in rising order. False if the work runs out.
  bool branch(Choice& choice, const Matrix& information, std::size_t first) {
    // Our choice: a third of what the exchanges of rows may take.
    constexpr double most_work = 8e8;
    if (choice.size() == count_) {
      offer(choice);
      return true;
    }
    for (std::size_t next = first; next < rows_.size(); ++next) {
      if (work_ > most_work) return false;
      if (!best_.empty() &&
          lower_bound(information, next, count_ - choice.size(), 25, best_value_ * (1 - 1e-9),
                      most_work) >= best_value_ * (1 - 1e-9))
        return true;
      Matrix more = information;
      linear::add_outer_product(more, rows_[next], 1);
      choice.push_back(next);
      const bool complete = branch(choice, more, next);
      choice.pop_back();
      if (!complete) return false;
    }
    return true;
  }

  const DesignSpace& space_;
  const std::vector<SparseVector>& rows_;
  std::size_t count_;
  std::size_t size_;
  double ridge_ = 0;
  double scan_work_ = 0;
  double work_ = 0;  ///< About one for each multiplication.
  Choice best_;
  double best_value_ = no_design;
};

}  // namespace

std::optional<double> criterion_of(const DesignSpace& space, std::span<const std::size_t> chosen) {
  const Matrix information = information_of(space, chosen);
  try {
    const Matrix covariance = linear::inverse_of_covariance(information);
    // Rounding can let a singular matrix pass.
    for (std::size_t i = 0; i < covariance.rows(); ++i) {
      if (!(covariance(i, i) * information(i, i) < 1e11)) return std::nullopt;
    }
    return trace_of_product(space.importance, covariance);
  } catch (const linear::Singular&) {
    return std::nullopt;
  }
}

std::optional<FoundDesign> find_design(const DesignSpace& space, std::size_t count, Effort effort) {
  Choice all(space.candidates.size());
  std::iota(all.begin(), all.end(), std::size_t{0});
  if (count == 0 || all.empty() || !criterion_of(space, all)) return std::nullopt;
  return Searcher(space, count).find(effort);
}

}  // namespace borda
