// The reading of a comparator that is read by hand. The other steps are in stage_runner.cpp.

#include <fmt/core.h>

#include <cmath>

#include "daemon/engine/inspection.h"
#include "daemon/engine/stage_runner.h"
#include "daemon/text/numbers.h"
#include "daemon/text/quantity_text.h"
#include "drivers/text.h"

namespace borda {

/// A slip of the finger is far more likely than a jump of 20 steps, or of 2e-7 of the load.
std::optional<std::string> StageRunner::doubt_about(Mass typed, const Load& load) const {
  const ComparatorSpec& comparator = *context_.scheme.comparator;
  const Mass step = comparator.model.resolution;
  // Rules of thumb for slips of typing. A balance shows a little more than its capacity, and a load
  // repeats within 20 digits and 2 parts in 10⁷.
  if (abs(typed) > 1.1 * *comparator.capacity) return "That is beyond the capacity.";
  if (std::abs(std::remainder(typed.in(step), 1)) > 0.01)
    return "That is not a multiple of " + format_nominal(step) + ".";
  for (const auto& [earlier, value] : typed_) {
    if (!same_weights(earlier, load)) continue;
    if (abs(typed - value) <= 20 * step + 2e-7 * nominal_of(load, context_.scheme.lab.weights))
      return std::nullopt;
    return fmt::format("That is {:.4g} mg from its last reading.",
                       abs(typed - value).in(units::mg));
  }
  try {
    if (!typed_.empty())
      inspect_change(context_.scheme, typed_.back().first, load, typed - typed_.back().second);
  } catch (const Implausible& implausible) {
    return implausible.what();
  }
  return std::nullopt;
}

Task<Indication> StageRunner::read_by_hand(const PlacedLoad& placed) {
  const ComparatorSpec& comparator = *context_.scheme.comparator;
  const std::string unit = comparator.connection->settings.option("unit");
  std::optional<Mass> doubted;
  for (;;) {
    Request request;
    request.wants_reading = true;
    request.text = fmt::format(
        "Type the reading of {}, {}.",
        placed.load.weights.empty() ? "the empty pan" : name_of(placed.load, context_.scheme.lab),
        unit.empty() ? "with its unit" : "in " + unit);
    const std::string typed = co_await ask(request);
    const Line line{typed, loop_.timestamp()};
    context_.recorder.add({.kind = EntryKind::received,
                           .time = line.time,
                           .instrument = comparator.name,
                           .raw = line.bytes});
    const std::string_view text = trimmed(line.bytes);
    const bool is_bare = !text.empty() && text.back() >= '0' && text.back() <= '9';
    const Parsed parsed =
        parse_quantity(std::string(text) + (is_bare ? " " + unit : ""), Dimension::mass);
    if (const auto* misread = std::get_if<Misread>(&parsed)) {
      explanation_ = printable(misread->cause + ". " + misread->remedy + ".");
      continue;
    }
    const Mass value = Mass::from_base(std::get<double>(parsed));
    const std::optional<std::string> doubt = doubt_about(value, placed.load);
    if (doubt && std::exchange(doubted, value) != value) {
      explanation_ = *doubt + " If it is right, type it again.";
      continue;
    }
    const Load& load = placed.load;
    std::erase_if(typed_, [&load](const auto& one) { return same_weights(one.first, load); });
    typed_.emplace_back(load, value);
    co_return Indication{value, comparator.model.resolution, line};
  }
}

}  // namespace borda
