#include "drivers/vaisala/text_station.h"

#include <algorithm>

#include "drivers/vaisala/text_replies.h"

namespace borda {
namespace {
using namespace std::chrono_literals;
constexpr std::string_view terminator = "\r";
}  // namespace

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
    // The last line of the answer differs by model, so it ends when the line falls quiet.
    if (!identity.serial_number.empty())
      until = std::min<Instant>(latest, line->time.monotonic + 300ms);
  }
  if (identity.model.empty() && identity.serial_number.empty() && settings().serial_number) {
    throw link().no_reply();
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
    if (!line) throw link().no_reply();
    const vaisala::Reply reply = vaisala::parse_reading(line->bytes);
    if (const auto* values = std::get_if<ClimateValues>(&reply)) {
      co_return ClimateSample{*values, std::move(*line)};
    }
    if (std::holds_alternative<vaisala::NoValue>(reply)) {
      throw link().bad_reply(FaultKind::refused, *line, "a sensor is starting or has failed");
    }
    if (std::holds_alternative<vaisala::Malformed>(reply)) {
      throw link().bad_reply(FaultKind::garbage, *line,
                             "that is not a line of labelled values like \"P= 1013.2 hPa\"");
    }
  }
}

}  // namespace borda
