#include "drivers/vaisala/text_station.h"

#include <fmt/core.h>

#include <algorithm>

namespace borda {
namespace {
using namespace std::chrono_literals;
constexpr std::string_view terminator = "\r";
constexpr std::string_view mode_hint =
    "A Vaisala must be in STOP or RUN mode ('SMODE'), and not in POLL or Modbus mode.";

std::string what_is_wrong(const vaisala::Reply& reply, std::size_t columns, const Channels& used) {
  const std::string format = vaisala::advice_on_format(used);
  if (std::holds_alternative<vaisala::Malformed>(reply))
    return "that is not a line of labelled values with their units. If it stays so, set its "
           "format. " +
           format;
  if (columns > 0)
    return fmt::format(
        "that does not fit the {} items of the option 'columns'. Correct those, or set its format. "
        "{}",
        columns, format);
  return "these numbers have no labels. Name them in the lab file, as in 'options: {columns: [P "
         "hPa, T °C, RH, SN]}', or set its format. " +
         format;
}

}  // namespace

VaisalaStation::VaisalaStation(Link& link, InstrumentSettings settings)
    : ClimateStation(link, std::move(settings)) {
  const auto parsed = vaisala::parse_columns(this->settings().option("columns"));
  if (const auto* columns = std::get_if<0>(&parsed)) columns_ = *columns;
}

Task<Identity> VaisalaStation::identify() {
  link().send(name(), "?", terminator);
  // Unless a serial number is to be checked the answer is optional, and not worth a long wait.
  Instant until = query_deadline();
  if (!settings().serial_number) until = std::min<Instant>(until, link().loop().now() + 1s);
  Identity identity;
  const Instant latest = query_deadline();
  for (;;) {
    const std::optional<Line> line = co_await link().next_line(until);
    if (!line) break;
    if (identity.model.empty()) identity.model = vaisala::parse_banner(line->bytes).value_or("");
    if (const auto found = vaisala::parse_serial_number(line->bytes)) {
      if (identity.serial_number.empty()) identity.serial_number = *found;
    }
    // The last line of the answer differs by model, so it ends when the line falls quiet. At 4800
    // baud it can take longer than the first wait.
    const Instant quiet = line->time.monotonic + 300ms;
    until = std::min(latest, identity.serial_number.empty() ? std::max(until, quiet) : quiet);
  }
  if (identity.model.empty() && identity.serial_number.empty() && settings().serial_number) {
    throw link().no_reply(mode_hint);
  }
  co_return identity;
}

Task<Identity> VaisalaStation::connect() {
  co_await link().open(name(), settings().timeout);
  // Ends the stream of a station in RUN mode, until its next reset. Nothing answers it.
  link().send(name(), "S", terminator);
  Identity identity = co_await identify();
  require_serial_number(settings(), identity.serial_number);
  co_return identity;
}

Task<ClimateSample> VaisalaStation::sample() {
  link().send(name(), "SEND", terminator);
  const Instant until = deadline();
  for (;;) {
    std::optional<Line> line = co_await link().next_line(until);
    if (!line) throw link().no_reply(mode_hint);
    const vaisala::Reply reply = vaisala::parse_reading(line->bytes, columns_);
    if (const auto* shown = std::get_if<ShownClimate>(&reply))
      co_return ClimateSample{*shown, std::move(*line)};
    if (std::holds_alternative<vaisala::Unrelated>(reply)) continue;
    throw link().bad_reply(FaultKind::garbage, *line,
                           what_is_wrong(reply, columns_.size(), settings().used));
  }
}

}  // namespace borda
