#include "drivers/sim/turntable.h"

#include <algorithm>
#include <cstdlib>

namespace borda::sim {

void Turntable::arrange(std::map<int, Pile> piles) {
  piles_ = std::move(piles);
  update_pan();
}

void Turntable::move(handler::Status target, std::function<void()> arrived) {
  const int one_way = std::abs(target.position - state_.position);
  const int moves =
      std::min(one_way, settings_.positions - one_way) + (state_.level == target.level ? 0 : 1);
  moving_.set_after(moves * settings_.move_time, [this, target, arrived = std::move(arrived)] {
    state_ = target;
    if (!seized_) over_pan_ = (target.position - 1 + slip_) % settings_.positions + 1;
    update_pan();
    arrived();
  });
}

void Turntable::update_pan() {
  if (state_.level < handler::Level::weighing) return balance_.unload();
  balance_.load(piles_[over_pan_], settings_.position_errors[over_pan_]);
}

}  // namespace borda::sim
