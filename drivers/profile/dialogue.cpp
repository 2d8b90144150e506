#include "drivers/profile/dialogue.h"

#include <algorithm>

#include "drivers/text.h"

namespace borda {

using namespace std::chrono_literals;

std::optional<Pattern::Values> match_any(std::span<const Pattern> patterns, std::string_view line) {
  for (const Pattern& pattern : patterns) {
    if (auto values = pattern.match(line)) return values;
  }
  return std::nullopt;
}

ProfileDialogue::ProfileDialogue(std::shared_ptr<const Profile> profile, Link& link,
                                 const InstrumentSettings& settings)
    : profile_(std::move(profile)), link_(link), settings_(settings) {
  frame_replies_to({});
}

void ProfileDialogue::frame_replies_to(const Exchange& exchange) {
  Framing framing{.ends = "\r\n" + profile_->reply_terminator, .silence = profile_->reply_silence};
  if (const auto length = exchange.reply_length ? exchange.reply_length : profile_->reply_length) {
    framing.is_whole = [length](std::string_view start) {
      return start.size() >= length && !simulator_mark.starts_with(start);
    };
  }
  link_.set_framing(settings_.name, std::move(framing));
}

bool ProfileDialogue::may_be_cut_short(const Exchange& exchange, const Line& line) {
  const std::size_t before = std::exchange(lengths_[&exchange], line.bytes.size());
  return line.ended_by_silence && line.bytes.size() != before;
}

void ProfileDialogue::require_right_checksum(const Exchange& exchange, const Line& line) const {
  const auto fails = [&](const Pattern& pattern) {
    return pattern.fails_only_its_checksum(line.bytes);
  };
  if (std::ranges::none_of(exchange.replies, fails)) return;
  throw link_.bad_reply(
      FaultKind::garbage, line,
      "its checksum is wrong. If that is always so, check the profile's 'checksum'");
}

std::optional<Refusal> ProfileDialogue::error_in(std::string_view line) const {
  for (const auto& [pattern, meaning] : profile_->errors) {
    if (pattern.match(line)) return meaning;
  }
  return std::nullopt;
}

void ProfileDialogue::send(const Exchange& exchange, int position) {
  frame_replies_to(exchange);
  if (!exchange.send) return link_.listen(settings_.name);
  link_.send(settings_.name, exchange.send->fill({{"position", {std::to_string(position), ""}}}),
             profile_->terminator);
}

Task<> ProfileDialogue::regain_step() {
  return link_.wait_out_late_replies(
      settings_.name, link_.loop().now() + std::min<Duration>(settings_.timeout, 10s));
}

/// Nothing for a line that says "not yet".
Task<std::optional<ProfileDialogue::Answer>> ProfileDialogue::next_answer(const Exchange& exchange,
                                                                          Instant until) {
  for (;;) {
    const std::optional<Line> line = co_await link_.next_line(until);
    if (!line && exchange.replies.empty()) co_return Answer{};
    if (!line) throw link_.no_reply();
    if (line->bytes == simulator_mark) continue;
    const std::optional<Pattern::Values> values = match_any(exchange.replies, line->bytes);
    const auto is_missing = [](const auto& slot) { return is_missing_value(slot.second.text); };
    if (values && std::ranges::none_of(*values, is_missing)) {
      // A command that moves something is not repeated. The status that follows it confirms it.
      const bool is_question = values->size() > values->count("position");
      if (is_question && may_be_cut_short(exchange, *line)) co_return std::nullopt;
      co_return Answer{*values, *line, false};
    }
    if (auto down = match_any(exchange.down, line->bytes)) co_return Answer{*down, *line, true};
    if (match_any(exchange.not_yet, line->bytes)) co_return std::nullopt;
    if (const auto error = error_in(line->bytes)) {
      const bool broken = error == Refusal::hardware;
      throw link_.bad_reply(broken ? FaultKind::hardware : FaultKind::refused, *line,
                            broken ? "its profile says that this reply means a hardware fault"
                                   : "its profile says that this reply means an error");
    }
    if (values) co_return Answer{*values, *line, false};
    require_right_checksum(exchange, *line);
  }
}

Task<ProfileDialogue::Answer> ProfileDialogue::ask(const Exchange& exchange, int position) {
  co_await regain_step();
  Loop& loop = link_.loop();
  // A command without a reply has its pause in which to be refused.
  const bool silent = exchange.replies.empty();
  const Instant until =
      loop.now() + (silent ? exchange.pause : exchange.timeout.value_or(settings_.timeout));
  for (;;) {
    send(exchange, position);
    const std::optional<Answer> answer = co_await next_answer(exchange, until);
    link_.set_in_step(true);
    if (answer && !silent && exchange.pause > 0s) co_await sleep_for(loop, exchange.pause);
    if (answer) co_return *answer;
    if (loop.now() + 500ms >= until)
      throw Fault(FaultKind::refused, settings_.name, "it was not ready in time");
    co_await sleep_for(loop, 500ms);
  }
}

Task<> ProfileDialogue::ask_each(const std::vector<Exchange>& exchanges) {
  for (const Exchange& exchange : exchanges) co_await ask(exchange);
}

Task<Identity> ProfileDialogue::connect() {
  co_await link_.open(settings_.name, settings_.timeout);
  co_await regain_step();
  if (greeted_ != link_.opening()) {
    if (profile_->open_delay > 0s) co_await sleep_for(link_.loop(), profile_->open_delay);
    if (!settings_.look_only) co_await ask_each(profile_->start);
    greeted_ = link_.opening();
  }
  Identity identity;
  if (profile_->identify && (settings_.serial_number || !profile_->identify->only_if_needed)) {
    Answer answer = co_await ask(*profile_->identify);
    identity = {answer.values["model"].text, answer.values["serial_number"].text};
  }
  require_serial_number(settings_, identity.serial_number);
  co_return identity;
}

Restoration ProfileDialogue::farewell() const {
  Restoration commands;
  for (const Exchange& one : profile_->finish) {
    if (one.send) commands.push_back(printable(one.send->fill({})));
  }
  return commands;
}

Task<> ProfileDialogue::finish() {
  if (profile_->finish.empty()) co_return;
  greeted_ = 0;
  co_await ask_each(profile_->finish);
  co_await link_.let_output_leave();
}

}  // namespace borda
