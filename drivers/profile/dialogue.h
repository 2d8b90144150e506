#pragma once

#include <memory>
#include <span>

#include "drivers/instrument.h"
#include "drivers/profile/profile.h"

namespace borda {

/// The values of the first pattern that fits.
[[nodiscard]] std::optional<Pattern::Values> match_any(std::span<const Pattern> patterns,
                                                       std::string_view line);

/// Carries out a profile's exchanges. Replies seldom name their question, so after one that stayed
/// away it lets late lines pass before it asks anything else.
class ProfileDialogue {
 public:
  struct Answer {
    Pattern::Values values;
    Line line;
    bool down = false;
  };

  /// The link and the settings outlive it.
  ProfileDialogue(std::shared_ptr<const Profile> profile, Link& link,
                  const InstrumentSettings& settings);

  [[nodiscard]] const Profile& profile() const { return *profile_; }

  Task<Identity> connect();
  [[nodiscard]] Restoration farewell() const;
  Task<> finish();

  void send(const Exchange& exchange, int position = 0);
  /// Throws Fault.
  Task<Answer> ask(const Exchange& exchange, int position = 0);
  Task<> ask_each(const std::vector<Exchange>& exchanges);
  [[nodiscard]] std::optional<Refusal> error_in(std::string_view line) const;

 private:
  Task<std::optional<Answer>> next_answer(const Exchange& exchange, Instant until);
  Task<> regain_step();

  std::shared_ptr<const Profile> profile_;
  Link& link_;
  const InstrumentSettings& settings_;
  int greeted_ = 0;  ///< The opening of the link on which `start` was sent.
};

}  // namespace borda
