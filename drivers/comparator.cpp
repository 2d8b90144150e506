// What all comparators share: the wait for a stable indication, and the watch for a restart.

#include <fmt/core.h>

#include <algorithm>
#include <deque>

#include "drivers/instrument.h"

namespace borda {

using namespace std::chrono_literals;

Comparator::~Comparator() {
  link().set_watcher({});
}

Task<> Comparator::set_doors(bool /*open*/) {
  co_return;
}

void Comparator::watch_for_restart(std::function<bool(std::string_view)> fits) {
  link().set_watcher([this, fits = std::move(fits)](const Line& line) {
    if (fits(line.bytes)) restarted_ = true;
  });
}

void Comparator::require_no_restart() const {
  if (!restarted_) return;
  throw Fault(FaultKind::restarted, name(), "the balance restarted, and may have a new zero");
}

Instant Comparator::adjustment_deadline() const {
  // Our choice: an adjustment with built-in weights can take minutes.
  return std::max<Instant>(deadline(), link().loop().now() + 5min);
}

Fault Comparator::refusal_fault(const Line& line, Refusal refusal) const {
  switch (refusal) {
    case Refusal::busy:
      return link().bad_reply(FaultKind::refused, line, "the balance is busy or did not settle");
    case Refusal::overload:
      return link().bad_reply(FaultKind::out_of_range, line, "the load is too heavy");
    case Refusal::underload:
      return link().bad_reply(FaultKind::out_of_range, line, "the load is too light or missing");
    case Refusal::out_of_range:
      return link().bad_reply(FaultKind::out_of_range, line, "the load is too heavy or too light");
    case Refusal::standby:
      return link().bad_reply(FaultKind::refused, line,
                              "the balance is in standby. Switch it on, and let it warm up");
    case Refusal::hardware:
      return link().bad_reply(FaultKind::hardware, line, "the balance reports a hardware fault");
    case Refusal::transmission:
      return link().bad_reply(FaultKind::garbage, line, "the command was damaged on its way");
    case Refusal::syntax:
    case Refusal::logic:
      break;
  }
  return link().bad_reply(FaultKind::refused, line, "the balance refuses the command");
}

Task<Line> Comparator::next_line(Instant deadline) {
  std::optional<Line> line = co_await link().next_line(deadline);
  require_no_restart();
  if (!line) throw link().no_reply();
  co_return std::move(*line);
}

/// A WeightValue or Unsettled.
Task<std::pair<WeightReply, Line>> Comparator::next_weight(Instant deadline) {
  for (;;) {
    Line line = co_await next_line(deadline);
    const WeightReply reply = parse(line);
    if (const auto* refusal = std::get_if<Refusal>(&reply)) throw refusal_fault(line, *refusal);
    if (std::holds_alternative<Malformed>(reply)) {
      throw link().bad_reply(FaultKind::garbage, line,
                             "that is not a weight value in kg, g, mg or µg");
    }
    if (std::holds_alternative<Unrelated>(reply)) continue;
    link().set_in_step(true);
    co_return std::pair(reply, std::move(line));
  }
}

Task<std::optional<Indication>> Comparator::read_now() {
  require_no_restart();
  ask_for_weight(false);
  const std::pair<WeightReply, Line> reply = co_await next_weight(deadline());
  const auto* weight = std::get_if<WeightValue>(&reply.first);
  if (weight == nullptr) co_return std::nullopt;
  co_return Indication{weight->value, weight->step, reply.second};
}

Task<Indication> Comparator::read_average(Averaging rule) {
  Loop& loop = link().loop();
  const Instant until = deadline() + rule.readings * rule.interval;
  std::deque<Indication> latest;
  for (Instant next = loop.now(); next <= until;
       next = std::max(next + rule.interval, loop.now())) {
    co_await sleep_until(loop, next);
    const std::optional<Indication> one = co_await read_now();
    if (!one) {
      latest.clear();
      continue;
    }
    latest.push_back(*one);
    if (std::ssize(latest) > rule.readings) latest.pop_front();
    const auto [least, most] = std::ranges::minmax_element(latest, {}, &Indication::value);
    if (std::ssize(latest) < rule.readings || most->value - least->value > rule.spread * (1 + 1e-6))
      continue;

    Indication mean = latest.front();
    for (auto later = latest.begin() + 1; later != latest.end(); ++later) {
      mean.value += (later->value - latest.front().value) / rule.readings;
      mean.step = std::max(mean.step, later->step);
      mean.line.bytes += " | " + later->line.bytes;
    }
    const Duration half = (one->line.time.monotonic - mean.line.time.monotonic) / 2;
    mean.line.time = {mean.line.time.monotonic + half, mean.line.time.utc + half};
    co_return mean;
  }
  throw Fault(FaultKind::refused, name(),
              fmt::format("no {} readings in a row lay within {:g} mg in time", rule.readings,
                          rule.spread.in(units::mg)));
}

Task<Indication> Comparator::read() {
  if (settings().averaging) co_return co_await read_average(*settings().averaging);
  require_no_restart();
  ask_for_weight(true);
  const Instant until = deadline();
  for (;;) {
    const std::pair<WeightReply, Line> reply = co_await next_weight(until);
    const auto* weight = std::get_if<WeightValue>(&reply.first);
    if (weight != nullptr && weight->stable)
      co_return Indication{weight->value, weight->step, reply.second};

    // Ask again, unless the true answer is just behind this line, or the balance streams.
    const Instant retry = std::min<Instant>(until, link().loop().now() + 200ms);
    if (!link().has_unread()) co_await sleep_until(link().loop(), retry);
    if (retry == until)
      throw link().bad_reply(FaultKind::refused, reply.second,
                             "the indication did not settle in time");
    if (!link().has_unread()) ask_for_weight(true);
  }
}

}  // namespace borda
