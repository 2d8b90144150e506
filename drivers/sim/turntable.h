#pragma once

#include <functional>
#include <map>

#include "drivers/mettler/handler_replies.h"
#include "drivers/sim/balance.h"

namespace borda::sim {

struct TurntableSettings {
  int positions = 4;
  /// For one lift, one lowering, or a turn to the next position.
  Duration move_time{};
  bool has_braking_level = false;       ///< And a calibration level, as the H10005 has.
  std::map<int, Mass> position_errors;  ///< Added to the indication.
};

/// An exchanger's mechanism. See speakers.h for its protocols.
class Turntable {
 public:
  Turntable(Loop& loop, Balance& balance, TurntableSettings settings)
      : balance_(balance), settings_(std::move(settings)), moving_(loop) {}

  /// The operator's work: replaces what stands on each position.
  void arrange(std::map<int, Pile> piles);
  /// It lifts before it turns, and turns the short way.
  void move(handler::Status target, std::function<void()> arrived);

  /// Faults that its replies do not show: it no longer turns, or it is some positions further on.
  void set_seized(bool seized) { seized_ = seized; }
  void set_slip(int positions) { slip_ = positions; }

  [[nodiscard]] const std::map<int, Pile>& piles() const { return piles_; }
  [[nodiscard]] bool is_moving() const { return moving_.pending(); }
  [[nodiscard]] handler::Status state() const { return state_; }
  [[nodiscard]] const TurntableSettings& settings() const { return settings_; }

 private:
  void update_pan();

  Balance& balance_;
  TurntableSettings settings_;
  std::map<int, Pile> piles_;
  handler::Status state_{1, handler::Level::top};
  int over_pan_ = 1;
  bool seized_ = false;
  int slip_ = 0;
  Timer moving_;
};

}  // namespace borda::sim
