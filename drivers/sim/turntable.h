#pragma once

#include <map>
#include <string>

#include "drivers/mettler/handler_replies.h"
#include "drivers/sim/balance.h"

namespace borda::sim {

struct TurntableSettings {
  std::string serial_number;
  int positions = 4;
  /// For one lift, one lowering, or a turn to the next position.
  Duration move_time{};
  bool has_braking_level = false;       ///< As the H10005 has.
  std::map<int, Mass> position_errors;  ///< Added to the indication.
};

/// A Mettler handler that answers `IDENTIFY`, `STATUS`, `MOVE`, `SINK` and `LIFT`. While it moves
/// it hears nothing.
class Turntable {
 public:
  Turntable(Loop& loop, Wire& wire, Balance& balance, TurntableSettings settings);

  /// The operator's work: replaces what stands on each position.
  void arrange(std::map<int, Pile> piles);

 private:
  bool handle(std::string_view command);
  void sink();
  void lift();
  void move(int position, handler::Level level, int moves);
  void update_pan();

  Wire& wire_;
  Balance& balance_;
  TurntableSettings settings_;
  std::map<int, Pile> piles_;
  handler::Status state_{1, handler::Level::top};
  Timer moving_;
};

}  // namespace borda::sim
