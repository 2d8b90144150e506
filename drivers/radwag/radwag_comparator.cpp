#include "drivers/radwag/radwag_comparator.h"

#include "drivers/radwag/radwag_replies.h"
#include "drivers/text.h"

namespace borda {

void RadwagComparator::ask_for_weight(bool stable) {
  asked_ = stable ? "S" : "SI";
  acknowledged_ = !stable;
  link().send(name(), asked_, "\r\n");
}

/// A weight that comes before `S A` answers an earlier question.
WeightReply RadwagComparator::parse(std::string_view line) {
  if (trimmed(line) == "S A") acknowledged_ = true;
  const WeightReply reply = radwag::parse_weight_reply(line, asked_);
  return acknowledged_ || std::holds_alternative<Refusal>(reply) ? reply : Unrelated{};
}

Task<std::string> RadwagComparator::ask(std::string command) {
  for (int tries = 0; tries < 2; ++tries) {
    link().send(name(), command, "\r\n");
    for (const Instant until = query_deadline();;) {
      const Line line = co_await next_line(until);
      std::string_view reply = trimmed(line.bytes);
      if (reply == "ES") break;
      if (consume(reply, command + " ")) co_return std::string(reply);
    }
  }
  co_return "ES";
}

Task<Identity> RadwagComparator::connect() {
  co_await link().open(name(), settings().timeout);
  const std::string reply = co_await ask("NB");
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
  co_return Restoration(1, "IC0");
}

Task<> RadwagComparator::take_over(const Restoration& /*original*/) {
  const std::string reply = co_await ask("IC1");
  if (reply != "OK") remark(Remark::Kind::refused, "would not stop adjusting itself");
}

Task<> RadwagComparator::hand_back(const Restoration& /*original*/) {
  const std::string reply = co_await ask("IC0");
  if (reply == "I") throw link().no_reply();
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
