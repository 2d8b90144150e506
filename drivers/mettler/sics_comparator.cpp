#include "drivers/mettler/sics_comparator.h"

#include <algorithm>
#include <array>

#include "drivers/mettler/sics_replies.h"
#include "drivers/text.h"

namespace borda {
namespace {

using namespace std::chrono_literals;
constexpr std::string_view terminator = "\r\n";

Fault explain(const Link& link, const Line& line, sics::Refusal refusal) {
  switch (refusal) {
    case sics::Refusal::busy:
      return link.bad_reply(FaultKind::refused, line, "the balance is busy or did not settle");
    case sics::Refusal::overload:
      return link.bad_reply(FaultKind::out_of_range, line, "the load is too heavy");
    case sics::Refusal::underload:
      return link.bad_reply(FaultKind::out_of_range, line, "the load is too light or missing");
    case sics::Refusal::hardware:
      return link.bad_reply(FaultKind::hardware, line, "the balance reports a hardware fault");
    case sics::Refusal::transmission:
      return link.bad_reply(FaultKind::garbage, line, "the command was damaged on its way");
    case sics::Refusal::syntax:
    case sics::Refusal::logic:
      break;
  }
  return link.bad_reply(FaultKind::refused, line, "the balance refuses the command");
}

}  // namespace

SicsComparator::SicsComparator(Link& link, InstrumentSettings settings)
    : Comparator(link, std::move(settings)) {
  // A balance announces itself after power-up, whoever has the line, and noise may precede that.
  link.set_watcher([this](const Line& line) {
    if (line.bytes.find("I4 A") != std::string::npos) restarted_ = true;
  });
}

SicsComparator::~SicsComparator() {
  link().set_watcher({});
}

Task<std::optional<std::string>> SicsComparator::ask_text(std::string_view command,
                                                          std::string_view id) {
  link().send(name(), command, terminator);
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
  static constexpr std::array<std::string_view, 2> attempts{"@", "I4"};
  std::optional<std::string> serial_number;
  for (const std::string_view command : attempts) {
    serial_number = co_await ask_text(command, "I4");
    if (serial_number) break;
  }
  if (!serial_number) throw link().no_reply();
  require_serial_number(settings(), *serial_number);

  // Optional. Its answer or refusal also shows that no second `I4 A` is still on its way.
  const std::optional<std::string> model = co_await ask_text("I2", "I2");
  restarted_ = false;
  co_return Identity{model.value_or(""), *serial_number};
}

void SicsComparator::require_no_restart() const {
  if (!restarted_) return;
  throw Fault(FaultKind::restarted, name(), "the balance restarted, and may have a new zero");
}

Task<> SicsComparator::adjust() {
  require_no_restart();
  link().send(name(), "C3", terminator);
  Instant until = deadline();
  for (;;) {
    const std::optional<Line> line = co_await link().next_line(until);
    require_no_restart();
    if (!line) throw link().no_reply();
    const std::string_view reply = trimmed(line->bytes);
    if (reply == "C3 A") co_return;
    // Other drivers allow an adjustment up to five minutes.
    if (reply == "C3 B") until = std::max<Instant>(deadline(), link().loop().now() + 5min);
    if (reply == "C3 L" || reply == "ES") {
      throw link().bad_reply(FaultKind::hardware, *line,
                             "it cannot adjust itself; remove 'adjust_every' from the scheme");
    }
    if (sics::is_refusal(reply, "C3")) {
      throw link().bad_reply(FaultKind::refused, *line, "the adjustment did not succeed");
    }
  }
}

Task<Indication> SicsComparator::read() {
  require_no_restart();
  link().send(name(), "S", terminator);
  const Instant until = deadline();
  for (;;) {
    std::optional<Line> line = co_await link().next_line(until);
    require_no_restart();
    if (!line) throw link().no_reply();
    const sics::WeightReply reply = sics::parse_weight_reply(line->bytes);
    if (std::holds_alternative<sics::Unrelated>(reply)) continue;
    if (const auto* refusal = std::get_if<sics::Refusal>(&reply)) {
      throw explain(link(), *line, *refusal);
    }
    const auto* weight = std::get_if<sics::WeightValue>(&reply);
    if (weight == nullptr) {
      throw link().bad_reply(FaultKind::garbage, *line, "that is no weight in kg, g, mg or µg");
    }
    if (weight->stable) co_return Indication{weight->value, weight->step, std::move(*line)};

    // `S` should have waited. Ask again, unless the true answer is just behind this line.
    const Instant retry = std::min<Instant>(until, link().loop().now() + 200ms);
    co_await sleep_until(link().loop(), retry);
    if (retry == until) {
      throw link().bad_reply(FaultKind::refused, *line, "the indication did not settle in time");
    }
    if (!link().has_unread()) link().send(name(), "S", terminator);
  }
}

}  // namespace borda
