#pragma once

#include <string>

#include "drivers/instrument.h"

namespace borda {

/// A RADWAG balance. Its automatic adjustment is off for a run, and then as after power-up.
class RadwagComparator final : public Comparator {
 public:
  using Comparator::Comparator;

  Task<Identity> connect() override;
  Task<Restoration> read_settings() override;
  Task<> take_over(const Restoration& original) override;
  Task<> hand_back(const Restoration& original) override;
  Task<> adjust() override;

 private:
  void ask_for_weight(bool stable) override;
  [[nodiscard]] WeightReply parse(std::string_view line) override;

  /// What follows the command's name in its reply, or "ES". It is asked twice before that.
  Task<std::string> ask(std::string command);

  std::string_view asked_;
  bool acknowledged_ = false;
};

}  // namespace borda
