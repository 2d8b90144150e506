#include "drivers/sim/turntable.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "drivers/instrument.h"
#include "drivers/text.h"

namespace borda::sim {
namespace {

using handler::Level;

std::string_view name_of(Level level) {
  constexpr std::array names{"top", "panbraking", "weighing", "calibration"};
  return names.at(static_cast<std::size_t>(level));
}

std::string already_at(Level level) {
  return fmt::format("ERROR: In {} position already. ready\r\n", name_of(level));
}

}  // namespace

Turntable::Turntable(Loop& loop, Wire& wire, Balance& balance, TurntableSettings settings)
    : wire_(wire), balance_(balance), settings_(std::move(settings)), moving_(loop) {
  wire.attach([this](std::string_view command) { return handle(command); });
}

void Turntable::arrange(std::map<int, Pile> piles) {
  piles_ = std::move(piles);
  update_pan();
}

bool Turntable::handle(std::string_view command) {
  std::string words(command);
  std::erase(words, ' ');
  std::string_view place = words;
  const bool is_move = consume(place, "MOVE") && place.size() == 1 && place[0] >= '1' &&
                       place[0] - '0' <= settings_.positions;
  if (!is_move && words != "IDENTIFY" && words != "STATUS" && words != "SINK" && words != "LIFT") {
    return false;
  }
  if (moving_.pending()) return true;

  if (is_move) {
    const int target = place[0] - '0';
    const int one_way = std::abs(target - state_.position);
    const int turns = std::min(one_way, settings_.positions - one_way);
    move(target, Level::top, turns + (state_.level == Level::top ? 0 : 1));
  } else if (words == "SINK") {
    sink();
  } else if (words == "LIFT") {
    lift();
  } else if (words == "STATUS") {
    wire_.say(fmt::format("{} in {} position. ready\r\n", state_.position, name_of(state_.level)));
  } else {
    wire_.say(fmt::format("{}, serial number #{}, software V {}.  ready\r\n",
                          settings_.has_braking_level ? "H10005" : "H1006", settings_.serial_number,
                          simulator_mark));
  }
  return true;
}

void Turntable::sink() {
  const Level bottom = settings_.has_braking_level ? Level::calibration : Level::weighing;
  if (state_.level == bottom) return wire_.say(already_at(bottom));
  const auto next = static_cast<Level>(static_cast<int>(state_.level) + 1);
  move(state_.position, settings_.has_braking_level ? next : Level::weighing, 1);
}

void Turntable::lift() {
  if (state_.level == Level::top) return wire_.say(already_at(Level::top));
  move(state_.position, state_.level == Level::calibration ? Level::weighing : Level::top, 1);
}

void Turntable::move(int position, Level level, int moves) {
  moving_.set_after(moves * settings_.move_time, [this, position, level] {
    state_ = {position, level};
    update_pan();
    wire_.say("ready\r\n");
  });
}

void Turntable::update_pan() {
  if (state_.level < Level::weighing) return balance_.unload();
  balance_.load(piles_[state_.position], settings_.position_errors[state_.position]);
}

}  // namespace borda::sim
