// How an exchanger puts a load on the pan. The other steps are in stage_runner.cpp.

#include <fmt/core.h>

#include <algorithm>

#include "daemon/engine/stage_runner.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/text/numbers.h"

namespace borda {

using namespace std::chrono_literals;

/// Within a comparison, every selection is padded to the slowest of its usual moves, so that the
/// readings are evenly spaced whether the turntable turns or not. The first comes from elsewhere,
/// and does not count.
Duration StageRunner::padding_after(int position, Duration took) {
  // Less than this is the jitter of instruments that answer at once, and not worth waiting for.
  constexpr Duration least_padded = 100ms;
  const std::optional<int> from = std::exchange(selected_, position);
  const bool continues = stage_->comparison && paced_comparison_ == stage_->comparison;
  paced_comparison_ = stage_->comparison;
  if (!continues) paced_moves_.clear();
  if (!from) return {};

  if (const auto usual = move_times_.observe({*from, position}, took)) {
    const std::string& name = context_.scheme.exchanger->name;
    note({finding::slow_move,
          fmt::format("{} took {} to move from position {} to position {}, and usually takes {}. "
                      "Its mechanism may need attention.",
                      name, format_duration(took), *from, position, format_duration(*usual)),
          {.instrument = name}});
  }
  if (continues) paced_moves_.emplace(*from, position);
  Duration slowest{};
  for (const MoveTimes::Move& move : paced_moves_)
    slowest = std::max(slowest, move_times_.usual(move));
  return slowest >= least_padded ? slowest - took : Duration{};
}

Task<> StageRunner::place_by_exchanger(int position) {
  Exchanger& exchanger = *bench_.exchanger();
  const Instant began = loop_.now();
  moving_ = true;
  co_await exchanger.select(position);
  moving_ = false;
  co_await halt_switch_.sleep(padding_after(position, loop_.now() - began));

  for (;;) {
    moving_ = true;
    const Exchanger::Lowered level = co_await exchanger.lower();
    moving_ = false;
    if (level == Exchanger::Lowered::on_pan) break;
    co_await halt_switch_.sleep(context_.scheme.procedure.settle);
  }
}

}  // namespace borda
