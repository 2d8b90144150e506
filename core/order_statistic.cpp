#include "core/order_statistic.h"

#include <algorithm>
#include <cmath>

namespace borda {
namespace {

/// On the way, the rank of the final value strays from its share p by a standard deviation of at
/// most √(n p (1 − p))/2. This is eight of those, and some more for a rank near either end.
std::size_t margin_for(std::size_t rank, std::size_t count) {
  const double share = static_cast<double>(rank) / static_cast<double>(count);
  return static_cast<std::size_t>(4 * std::sqrt(static_cast<double>(rank) * (1 - share))) + 32;
}

}  // namespace

OrderStatistic::OrderStatistic(std::size_t rank, std::size_t count)
    : rank_(rank), count_(count), margin_(margin_for(rank, count)) {
  kept_.reserve(3 * margin_);
}

std::size_t OrderStatistic::sort_and_locate() {
  std::ranges::sort(kept_);
  return std::clamp(rank_ * seen_ / count_, below_, below_ + kept_.size() - 1) - below_;
}

void OrderStatistic::add(double value) {
  ++seen_;
  if (value < lowest_) ++below_;
  if (value < lowest_ || value > highest_) return;
  kept_.push_back(value);
  if (kept_.size() < 3 * margin_) return;

  const std::size_t place = sort_and_locate();
  if (place + margin_ + 1 < kept_.size()) {
    kept_.resize(place + margin_ + 1);
    highest_ = kept_.back();
  }
  if (place > margin_) {
    below_ += place - margin_;
    kept_.erase(kept_.begin(), kept_.begin() + static_cast<std::ptrdiff_t>(place - margin_));
    lowest_ = kept_.front();
  }
}

double OrderStatistic::value() {
  return kept_[sort_and_locate()];
}

}  // namespace borda
