#include "drivers/radwag/radwag_comparator.h"

#include "drivers/radwag/radwag_replies.h"
#include "drivers/text.h"

namespace borda {

using namespace std::chrono_literals;

void RadwagComparator::ask_for_weight(bool stable) {
  asked_ = stable ? "S" : "SI";
  acknowledged_ = !stable;
  link().send(name(), asked_, "\r\n");
}

/// A weight that comes before `S A` answers an earlier question.
WeightReply RadwagComparator::parse(const Line& line) {
  if (trimmed(line.bytes) == "S A") acknowledged_ = true;
  const WeightReply reply = radwag::parse_weight_reply(line.bytes, asked_);
  return acknowledged_ || std::holds_alternative<Refusal>(reply) ? reply : Unrelated{};
}

Task<std::optional<std::string>> RadwagComparator::ask(std::string command, Instant until) {
  const std::string id = command.substr(0, command.find(' ')) + " ";
  link().send(name(), command, "\r\n");
  for (bool repeated = false;;) {
    const std::optional<Line> line = co_await link().next_line(until);
    if (!line) co_return std::nullopt;
    std::string_view reply = trimmed(line->bytes);
    if (consume(reply, id)) co_return std::string(reply);
    if (reply != "ES") continue;
    if (std::exchange(repeated, true)) co_return "ES";
    link().send(name(), command, "\r\n");
  }
}

Task<std::string> RadwagComparator::require(std::string command) {
  std::optional<std::string> reply = co_await ask(std::move(command), query_deadline());
  if (!reply) throw link().no_reply();
  co_return std::move(*reply);
}

Task<Identity> RadwagComparator::connect() {
  co_await link().open(name(), settings().timeout);
  const std::string reply = co_await require("NB");
  std::string_view serial = reply;
  Identity identity;
  if (consume(serial, "A \"") && serial.ends_with('"')) {
    identity.serial_number = serial.substr(0, serial.size() - 1);
  } else if (reply != "ES") {
    throw link().no_reply();
  }
  require_serial_number(settings(), identity.serial_number);
  co_return identity;
}

Task<Restoration> RadwagComparator::read_settings() {
  Restoration original(1, "IC0");
  if (settings().locks_keys()) original.emplace_back("K0");
  co_return original;
}

Task<> RadwagComparator::stop_auto_zero() {
  std::optional<std::string> reply = co_await ask("A 0", query_deadline());
  if (!reply) reply = co_await ask("A 0", query_deadline());
  if (reply == "ES") {
    // Older models have it without the blank. Their manuals give only the refusal, so silence is
    // taken for consent.
    const std::optional<std::string> older = co_await ask("A0", link().loop().now() + 2s);
    reply = older.value_or("OK");
  }
  if (reply == "OK" || reply == "A") {
    remark(Remark::Kind::left_changed,
           "cannot report whether its auto-zero was on, so the auto-zero stays off after the run");
  } else {
    remark(Remark::Kind::refused, "refused to switch its auto-zero off");
  }
}

Task<> RadwagComparator::take_over(const Restoration& original) {
  const std::string reply = co_await require("IC1");
  if (reply != "OK")
    remark(Remark::Kind::refused, "refused to switch its automatic adjustment off");
  co_await stop_auto_zero();
  if (original.size() > 1) co_await ask("K1", query_deadline());
}

Task<> RadwagComparator::hand_back(const Restoration& original) {
  for (const std::string& command : original) {
    const std::string reply = co_await require(command);
    if (reply == "I")
      throw Fault(FaultKind::refused, name(), "it is too busy for '" + command + "'");
  }
}

Task<> RadwagComparator::adjust() {
  link().send(name(), "IC", "\r\n");
  for (Instant until = deadline();;) {
    const Line line = co_await next_line(until);
    const std::string_view reply = trimmed(line.bytes);
    if (reply == "IC D") co_return;
    if (reply == "IC A") until = adjustment_deadline();
    if (reply == "IC E" || reply == "IC I" || reply == "ES") {
      throw link().bad_reply(FaultKind::refused, line, "the adjustment did not succeed");
    }
  }
}

}  // namespace borda
