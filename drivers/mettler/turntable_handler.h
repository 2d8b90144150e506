#pragma once

#include "drivers/instrument.h"
#include "drivers/mettler/handler_replies.h"

namespace borda {

/// The turntable of an AX1006, AX10005 or AX107H, usually on its comparator's line.
class TurntableHandler final : public Exchanger {
 public:
  using Exchanger::Exchanger;

  Task<Identity> connect() override;
  Task<> select(int position) override;
  Task<Lowered> lower() override;
  Task<> lift() override;
  [[nodiscard]] std::string whereabouts() const override;
  /// Only the H10005 has the level at which the adjustment weight is set down.
  [[nodiscard]] bool adjusts() const override { return has_calibration_level_; }
  Task<> adjust() override;

 private:
  /// Sends a command and waits for a reply of one kind. Nothing if it is refused with `ES`, or
  /// stays unanswered.
  template <class Wanted>
  Task<std::optional<Wanted>> ask(std::string command, Instant until);
  Task<handler::Status> status();
  /// Makes a move, and asks where it ended.
  Task<handler::Status> move(std::string command);
  [[nodiscard]] Fault misplaced(std::string_view wanted) const;
  Task<> zero_balance();

  handler::Status last_;
  bool has_calibration_level_ = false;
};

}  // namespace borda
