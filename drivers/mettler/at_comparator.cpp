#include "drivers/mettler/at_comparator.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "drivers/mettler/at_replies.h"
#include "drivers/text.h"

namespace borda {
namespace {

using namespace std::chrono_literals;

constexpr std::string_view at_end = "\r\n";

bool is_at_error(std::string_view line) {
  return line == "ES" || line == "EL" || line == "ET";
}

}  // namespace

void AtComparator::ask_for_weight(bool stable) {
  link().send(name(), stable ? "S" : "SI", at_end);
}

WeightReply AtComparator::parse(const Line& line) {
  return at::parse_weight_reply(line.bytes);
}

Task<std::optional<std::string>> AtComparator::ask(std::string_view command, Instant until) {
  link().send(name(), command, at_end);
  for (;;) {
    const std::optional<Line> line = co_await link().next_line(until);
    if (!line || is_at_error(trimmed(line->bytes))) co_return std::nullopt;
    if (std::holds_alternative<Unrelated>(parse(*line)))
      co_return std::string(trimmed(line->bytes));
  }
}

Task<Identity> AtComparator::connect() {
  co_await link().open(name(), settings().timeout);
  // No command is called X, so its refusal comes after whatever is still owed.
  bool in_step = false;
  for (int tries = 0; tries < 2 && !in_step; ++tries) {
    link().send(name(), "X", at_end);
    for (const Instant until = query_deadline(); !in_step;) {
      const std::optional<Line> line = co_await link().next_line(until);
      if (!line) break;
      in_step = trimmed(line->bytes) == "ES";
    }
  }
  if (!in_step) throw link().no_reply();

  const std::optional<std::string> reply = co_await ask("IDX", query_deadline());
  if (!reply && settings().serial_number) throw link().no_reply();
  std::string_view stored = reply ? *reply : std::string_view{};
  consume(stored, "IDX");
  const Identity identity{"", std::string(trimmed(stored))};
  require_serial_number(settings(), identity.serial_number);
  co_return identity;
}

Task<bool> AtComparator::set(std::string_view command) {
  for (int tries = 0; tries < 2; ++tries) {
    link().send(name(), command, at_end);
    for (const Instant until = link().loop().now() + 2s;;) {
      const std::optional<Line> line = co_await link().next_line(until);
      if (!line) co_return true;
      if (is_at_error(trimmed(line->bytes))) break;
    }
  }
  co_return false;
}

Task<> AtComparator::move_weights(std::string_view command) {
  const bool done = co_await set(command);
  if (!done)
    throw Fault(FaultKind::refused, name(),
                fmt::format("it refuses '{}'. Check that it has built-in weights", command));
  co_await sleep_for(link().loop(), 10s);  // As in MSL's driver.
}

Task<> AtComparator::set_weights_and_range() {
  if (adjusts_loaded()) {
    // Where they are cannot be asked, so the steps are counted from none.
    static constexpr std::array<std::string_view, 4> order{"none", "both", "first", "second"};
    co_await move_weights("%CMR");
    for (auto left =
             std::ranges::find(order, settings().option("built_in_weights")) - order.begin();
         left > 0; --left) {
      co_await move_weights("%CMS");
    }
  }
  const std::optional<std::string> range = co_await ask("RG ?", link().loop().now() + 2s);
  if (!range || range->find('F') != std::string::npos) co_return;
  const bool fine = co_await set("RG F");
  if (!fine) remark(Remark::Kind::refused, "refused to change to its fine range");
}

Task<> AtComparator::take_over(const Restoration& /*original*/) {
  if (is_set_up_) co_return;
  static constexpr std::array<std::pair<const char*, const char*>, 3> switches{
      {{"AD 0", "automatic door"}, {"CA 0", "automatic adjustment"}, {"MZ 0", "auto-zero"}}};
  std::string left_off;
  for (const auto& [command, what] : switches) {
    const bool done = co_await set(command);
    if (done) left_off += fmt::format("{}{}", left_off.empty() ? "" : ", ", what);
    if (!done) remark(Remark::Kind::refused, fmt::format("refused to switch its {} off", what));
  }
  if (!left_off.empty())
    remark(Remark::Kind::left_changed,
           "cannot report its earlier settings, so these stay off after the run: " + left_off);
  co_await set_weights_and_range();
  is_set_up_ = true;
}

Task<> AtComparator::adjust() {
  is_set_up_ = false;  // Until the built-in weights are back.
  if (adjusts_loaded()) {
    co_await move_weights("%CMR");
    const Indication rest = co_await read();
    if (abs(rest.value) >= units::g) {
      throw link().bad_reply(
          FaultKind::refused, rest.line,
          "to adjust, it needs a load that reads below 1 g without the built-in weights");
    }
  }
  const bool tared = co_await set("T");
  if (!tared) throw Fault(FaultKind::refused, name(), "it cannot be tared for its adjustment");
  co_await sleep_for(link().loop(), 3s);  // As in MSL's driver.
  link().send(name(), "CA", at_end);
  for (const Instant until = adjustment_deadline();;) {
    const Line line = co_await next_line(until);
    const auto words = words_of(line.bytes);
    const std::string_view state = words.size() > 1 ? words[1] : "";
    if (state == "END") break;
    if (state == "STOP" || state == "ERROR" || is_at_error(trimmed(line.bytes))) {
      throw link().bad_reply(FaultKind::refused, line, "the adjustment did not succeed");
    }
  }
  co_await set_weights_and_range();
  is_set_up_ = true;
}

}  // namespace borda
