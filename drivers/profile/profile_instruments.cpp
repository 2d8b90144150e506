#include "drivers/profile/profile_instruments.h"

#include <fmt/core.h>

#include <algorithm>

#include "drivers/profile/dialogue.h"
#include "drivers/text.h"

namespace borda {
namespace {

template <class Kind>
class ByProfile : public Kind {
 public:
  ByProfile(std::shared_ptr<const Profile> profile, Link& link, InstrumentSettings settings)
      : Kind(link, std::move(settings)), dialogue_(std::move(profile), link, this->settings()) {}

  Task<Identity> connect() override { return dialogue_.connect(); }
  Task<Restoration> read_settings() override { co_return dialogue_.farewell(); }
  Task<> hand_back(const Restoration& /*original*/) override { return dialogue_.finish(); }

 protected:
  [[nodiscard]] ProfileDialogue& dialogue() { return dialogue_; }
  [[nodiscard]] const Profile& profile() const { return dialogue_.profile(); }

 private:
  ProfileDialogue dialogue_;
};

class ProfileSensor final : public ByProfile<ClimateStation> {
 public:
  using ByProfile::ByProfile;

  Task<ClimateSample> sample() override {
    ClimateSample sample;
    for (const Exchange& exchange : profile().sample) {
      const Channels given = exchange.channels();
      if (exchange.only_if_needed &&
          std::ranges::find_first_of(given, settings().used) == given.end())
        continue;
      const ProfileDialogue::Answer answer = co_await dialogue().ask(exchange);
      if (exchange.replies.empty()) continue;
      store(answer, sample);
      sample.line = {
          sample.line.bytes + (sample.line.bytes.empty() ? "" : " | ") + answer.line.bytes,
          answer.line.time};
    }
    co_return sample;
  }

 private:
  void store(const ProfileDialogue::Answer& answer, ShownClimate& shown) const {
    ClimateValues::for_each([&](Channel channel, auto /*member*/) {
      const auto found = answer.values.find(name_of(channel));
      if (found == answer.values.end()) return;
      if (shown.read(channel, found->second.text, profile().our_unit(found->second.unit))) return;
      throw link().bad_reply(FaultKind::garbage, answer.line,
                             fmt::format("that is not a {} in a known unit", name_of(channel)));
    });
  }
};

class ProfileComparator final : public ByProfile<Comparator> {
 public:
  ProfileComparator(std::shared_ptr<const Profile> declared, Link& link,
                    InstrumentSettings settings)
      : ByProfile(std::move(declared), link, std::move(settings)) {
    watch_for_restart(
        [this](std::string_view line) { return match_any(profile().restarts, line).has_value(); });
  }

  Task<Identity> connect() override {
    const Identity identity = co_await dialogue().connect();
    forget_restart();
    co_return identity;
  }

  Task<> take_over(const Restoration& /*original*/) override {
    if (!profile().note.empty()) remark(Remark::Kind::unknown, profile().note);
    co_return;
  }

  Task<> adjust() override {
    if (profile().adjust.empty())
      throw Fault(FaultKind::hardware, name(), "its profile has no 'adjust'");
    return dialogue().ask_each(profile().adjust);
  }

 private:
  void ask_for_weight(bool stable) override {
    asked_ = stable || !profile().read_now ? &profile().read : &*profile().read_now;
    dialogue().send(*asked_);
  }

  [[nodiscard]] WeightReply parse(const Line& line) override {
    auto values = match_any(asked_->replies, line.bytes);
    const bool stable = values.has_value();
    if (!stable) values = match_any(asked_->not_yet, line.bytes);
    if (!values) {
      const auto error = dialogue().error_in(line.bytes);
      if (error && line.bytes != simulator_mark) return *error;
      dialogue().require_right_checksum(*asked_, line);
      return Unrelated{};
    }
    if (!values->contains("mass") || dialogue().may_be_cut_short(*asked_, line)) return Unsettled{};
    std::string_view number = values->at("mass").text;
    consume(number, "+");
    return parse_weight(number, profile().our_unit(values->at("mass").unit), stable);
  }

  const Exchange* asked_ = nullptr;
};

/// As with the built-in handler, a move is believed only when the status agrees.
class ProfileExchanger final : public ByProfile<Exchanger> {
 public:
  using ByProfile::ByProfile;

  Task<Identity> connect() override {
    const Identity identity = co_await dialogue().connect();
    co_await locate();
    co_return identity;
  }

  Task<> select(int position) override {
    if (down_) co_await lift();
    co_await move(profile().select, position, false);
  }

  Task<Lowered> lower() override {
    co_await move(profile().lower, position_, true);
    co_return Lowered::on_pan;
  }

  Task<> lift() override {
    co_await locate();
    if (down_) co_await move(profile().lift, position_, false);
  }

  [[nodiscard]] std::string whereabouts() const override {
    return fmt::format("{}, {}",
                       position_ == 0 ? "no position" : fmt::format("position {}", position_),
                       down_ ? "down" : "up");
  }

 private:
  Task<> locate() {
    ProfileDialogue::Answer answer = co_await dialogue().ask(profile().status);
    position_ = static_cast<int>(
        std::min(parse_decimal(answer.values["position"].text).value_or(0), 1000.0));
    down_ = answer.down;
  }

  Task<> move(const Exchange& exchange, int position, bool down) {
    co_await dialogue().ask(exchange, position);
    co_await locate();
    if (position_ == position && down_ == down) co_return;
    throw Fault(FaultKind::refused, name(),
                fmt::format("it should be {} at position {}, but reports {}", down ? "down" : "up",
                            position, whereabouts()));
  }

  int position_ = 0;
  bool down_ = false;
};

}  // namespace

std::unique_ptr<Comparator> comparator_by_profile(std::shared_ptr<const Profile> profile,
                                                  Link& link, InstrumentSettings settings) {
  return std::make_unique<ProfileComparator>(std::move(profile), link, std::move(settings));
}

std::unique_ptr<Exchanger> exchanger_by_profile(std::shared_ptr<const Profile> profile, Link& link,
                                                InstrumentSettings settings) {
  return std::make_unique<ProfileExchanger>(std::move(profile), link, std::move(settings));
}

std::unique_ptr<ClimateStation> sensor_by_profile(std::shared_ptr<const Profile> profile,
                                                  Link& link, InstrumentSettings settings) {
  return std::make_unique<ProfileSensor>(std::move(profile), link, std::move(settings));
}

}  // namespace borda
