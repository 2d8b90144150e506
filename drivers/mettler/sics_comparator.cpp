#include "drivers/mettler/sics_comparator.h"

#include <array>

#include "drivers/mettler/sics_replies.h"
#include "drivers/text.h"

namespace borda {
namespace {

using namespace std::chrono_literals;
using Words = std::optional<std::vector<std::string>>;

constexpr std::string_view sics_end = "\r\n";

}  // namespace

SicsComparator::SicsComparator(Link& link, InstrumentSettings settings)
    : Comparator(link, std::move(settings)) {
  link.set_framing(name(), {std::string(sics::line_ends)});
  // A balance announces itself after power-up, and noise may precede that.
  watch_for_restart([](std::string_view line) { return line.find("I4 A") != std::string::npos; });
}

Task<std::optional<std::string>> SicsComparator::ask_text(std::string_view command,
                                                          std::string_view id) {
  link().send(name(), command, sics_end);
  const Instant until = query_deadline();
  for (;;) {
    const std::optional<Line> line = co_await link().next_line(until);
    if (!line || sics::is_refusal(line->bytes, id)) co_return std::nullopt;
    if (auto text = sics::parse_text_reply(line->bytes, id)) co_return text;
  }
}

Task<Identity> SicsComparator::connect() {
  co_await link().open(name(), settings().timeout);
  // `@` also ends a stream and cancels a pending `S`. It is refused if stray bytes preceded it.
  // On some balances it clears the tare, so a mere look does without it.
  const std::array<std::string_view, 2> attempts{settings().look_only ? "I4" : "@", "I4"};
  std::optional<std::string> serial_number;
  for (const std::string_view command : attempts) {
    serial_number = co_await ask_text(command, "I4");
    if (serial_number) break;
  }
  if (!serial_number) throw link().no_reply();
  require_serial_number(settings(), *serial_number);

  // Optional. Its answer or refusal also shows that no second `I4 A` is still on its way.
  const std::optional<std::string> model = co_await ask_text("I2", "I2");
  forget_restart();
  co_return Identity{model.value_or(""), *serial_number};
}

Task<Words> SicsComparator::ask(std::string command) {
  const std::string id = command.substr(0, command.find(' '));
  // A damaged command is refused just as an unknown one is.
  for (int tries = 0; tries < 2; ++tries) {
    link().send(name(), command, sics_end);
    const Instant until = query_deadline();
    for (;;) {
      const std::optional<Line> line = co_await link().next_line(until);
      if (!line || sics::is_refusal(line->bytes, id)) break;
      if (Words words = sics::parse_done(line->bytes, id)) co_return words;
    }
  }
  co_return std::nullopt;
}

Task<Restoration> SicsComparator::read_settings() {
  Restoration original;
  const auto is_digit = [](const Words& words, std::size_t at, char most) {
    return words && at < words->size() && (*words)[at].size() == 1 && (*words)[at][0] >= '0' &&
           (*words)[at][0] <= most;
  };
  const Words auto_zero = co_await ask("M03");
  if (!is_digit(auto_zero, 0, '1')) {
    remark(Remark::Kind::unknown,
           "did not report whether its auto-zero is on, so that setting was not changed");
  } else if (auto_zero->front() == "1") {
    original.emplace_back("M03 1");
  }
  // The mode 2 is the automatic one, with an adjustment due.
  const Words mode = co_await ask("C0");
  if (!is_digit(mode, 0, '2') || !is_digit(mode, 1, '1')) {
    remark(
        Remark::Kind::unknown,
        "did not report whether it adjusts itself automatically, so that setting was not changed");
  } else if (mode->front() != "0") {
    original.push_back("C0 1 " + (*mode)[1]);
  }
  co_return original;
}

Task<> SicsComparator::take_over(const Restoration& original) {
  for (std::string command : original) {
    command.at(command.find(' ') + 1) = '0';
    const Words done = co_await ask(command);
    if (!done)
      remark(Remark::Kind::refused, command.starts_with("M03")
                                        ? "refused to switch its auto-zero off"
                                        : "refused to switch its automatic adjustment off");
  }
  if (!has_key_lock_ || !settings().locks_keys()) co_return;
  keys_locked_ = true;
  const Words locked = co_await ask("K 2");
  keys_locked_ = has_key_lock_ = locked.has_value();
}

Task<> SicsComparator::hand_back(const Restoration& original) {
  Restoration commands = original;
  if (keys_locked_) commands.emplace_back("K 1");
  for (const std::string& command : commands) {
    const Words done = co_await ask(command);
    if (!done) throw link().no_reply();
  }
  keys_locked_ = false;
}

Task<> SicsComparator::set_doors(bool open) {
  const std::string side = settings().option("doors");
  if (side.empty()) co_return;
  const std::string wanted = !open ? "0" : side == "right" ? "1" : "2";
  const Words accepted = co_await ask("WS " + wanted);
  // That may come before the move has ended.
  for (const Instant until = deadline(); accepted && link().loop().now() < until;) {
    const Words state = co_await ask("WS");
    if (!state || state->size() != 1 || state->front() == "8") break;
    if (state->front() == wanted) co_return;
    co_await sleep_for(link().loop(), 200ms);
  }
  throw Fault(FaultKind::refused, name(),
              std::string("the doors did not ") + (open ? "open" : "close") +
                  ". Free them, or remove the option 'doors'.");
}

Task<> SicsComparator::adjust() {
  require_no_restart();
  link().send(name(), "C3", sics_end);
  Instant until = deadline();
  for (;;) {
    const Line line = co_await next_line(until);
    const std::string_view reply = trimmed(line.bytes);
    if (reply == "C3 A") co_return;
    if (reply == "C3 B") until = adjustment_deadline();
    if (reply == "C3 L" || reply == "ES") {
      throw link().bad_reply(FaultKind::hardware, line,
                             "it cannot adjust itself; remove 'adjust_every' from the scheme");
    }
    if (sics::is_refusal(reply, "C3"))
      throw link().bad_reply(FaultKind::refused, line, "the adjustment did not succeed");
  }
}

void SicsComparator::ask_for_weight(bool stable) {
  link().send(name(), stable ? "S" : "SI", sics_end);
}

WeightReply SicsComparator::parse(const Line& line) {
  return sics::parse_weight_reply(line.bytes);
}

}  // namespace borda
