#include "drivers/sartorius/sbi_comparator.h"

#include <algorithm>

#include "drivers/sartorius/sbi_replies.h"
#include "drivers/text.h"

namespace borda {

using namespace std::chrono_literals;

void SbiComparator::send(std::string_view command) {
  link().send(name(), "\x1B" + std::string(command), "\r\n");
}

/// On a Cubis, `P` would halt the automatic output.
void SbiComparator::ask_for_weight(bool /*stable*/) {
  if (streams_) return link().listen(name());
  send("P");
}

WeightReply SbiComparator::parse(const Line& line) {
  return sbi::parse_weight_reply(line.bytes);
}

Task<std::string> SbiComparator::ask(std::string_view command) {
  send(command);
  const Instant until = settings().serial_number
                            ? query_deadline()
                            : std::min<Instant>(query_deadline(), link().loop().now() + 2s);
  for (;;) {
    const std::optional<Line> line = co_await link().next_line(until);
    if (!line) co_return "";
    const WeightReply reply = parse(*line);
    if (const auto* refusal = std::get_if<Refusal>(&reply);
        refusal != nullptr && *refusal == Refusal::standby)
      throw refusal_fault(*line, *refusal);
    const bool is_text =
        std::holds_alternative<Unrelated>(reply) || std::holds_alternative<Malformed>(reply);
    if (is_text && printable(line->bytes) == line->bytes)
      co_return std::string(trimmed(line->bytes));
  }
}

/// The first line may be only the end of one.
Task<bool> SbiComparator::is_streaming() {
  link().listen(name());
  const Instant until = link().loop().now() + 1s;
  for (int lines = 0; lines < 3; ++lines) {
    const std::optional<Line> line = co_await link().next_line(until);
    if (!line) co_return false;
  }
  co_return true;
}

Task<Identity> SbiComparator::connect() {
  co_await link().open(name(), settings().timeout);
  // Replies say nothing of the question that they answer.
  if (!streams_) co_await link().wait_out_late_replies(name(), query_deadline());
  streams_ = co_await is_streaming();
  Identity identity;
  identity.model = co_await ask("x1_");
  const std::string serial = co_await ask("x2_");
  if (!serial.empty()) identity.serial_number = words_of(serial).back();
  if (serial.empty() && settings().serial_number) throw link().no_reply();
  require_serial_number(settings(), identity.serial_number);
  // Older models answer neither question.
  if (identity.model.empty() && serial.empty()) co_await read_now();
  link().set_in_step(true);
  co_return identity;
}

Task<Restoration> SbiComparator::read_settings() {
  co_return settings().locks_keys() ? Restoration(1, "R") : Restoration();
}

Task<> SbiComparator::take_over(const Restoration& original) {
  if (!original.empty()) send("O");
  remark(Remark::Kind::unknown,
         "has no command for its auto-zero and automatic adjustment, so they stay as they are set "
         "in its menu. Both should be off");
  link().set_in_step(true);
  co_return;
}

Task<> SbiComparator::hand_back(const Restoration& original) {
  if (original.empty()) co_return;
  send("R");
  co_await link().let_output_leave();
}

Task<> SbiComparator::set_doors(bool open) {
  if (!open && !settings().option("doors").empty()) send("w2_");
  co_return;
}

/// It must be seen to be at work, by its status or its silence, and then to weigh again.
Task<> SbiComparator::adjust() {
  send("Z");
  Loop& loop = link().loop();
  const Instant start_by = loop.now() + 30s;
  bool has_begun = false;
  for (const Instant until = adjustment_deadline(); loop.now() < (has_begun ? until : start_by);) {
    co_await sleep_for(loop, 1s);
    ask_for_weight(true);
    const std::optional<Line> line = co_await link().next_line(loop.now() + 15s);
    const WeightReply reply = line ? parse(*line) : Refusal::busy;
    const auto* refusal = std::get_if<Refusal>(&reply);
    if (refusal != nullptr && *refusal == Refusal::hardware) throw refusal_fault(*line, *refusal);
    if (refusal != nullptr && *refusal == Refusal::busy) has_begun = true;
    if (has_begun && std::holds_alternative<WeightValue>(reply)) co_return;
  }
  throw Fault(FaultKind::refused, name(),
              has_begun ? "its adjustment did not end in time"
                        : "it did not begin to adjust. Check that it has a built-in weight");
}

}  // namespace borda
