#include "drivers/instrument.h"

#include <fmt/core.h>

#include <algorithm>

#include "drivers/text.h"

namespace borda {

Instant Instrument::deadline() const {
  return link_.loop().now() + settings_.timeout;
}

Instant Instrument::query_deadline() const {
  return link_.loop().now() + std::min<Duration>(settings_.timeout, std::chrono::seconds(10));
}

void require_serial_number(const InstrumentSettings& settings, const std::string& found) {
  if (!settings.serial_number || found == *settings.serial_number) return;
  const std::string answer = found.empty()
                                 ? "the instrument gives no serial number"
                                 : fmt::format("serial number '{}' answered", printable(found));
  throw Fault(FaultKind::wrong_instrument, settings.name,
              fmt::format("{}, but the lab file says '{}'. Check the cable and the port, or "
                          "correct 'serial_number'.",
                          answer, *settings.serial_number));
}

Task<Restoration> Instrument::read_settings() {
  co_return Restoration{};
}

Task<> Instrument::take_over(const Restoration& /*original*/) {
  co_return;
}

Task<> Instrument::hand_back(const Restoration& /*original*/) {
  co_return;
}

Task<> Exchanger::adjust() {
  throw Fault(FaultKind::hardware, name(), "it has no adjustment weight");
}

void ClimateStation::require_usable(const ClimateSample& sample) const {
  for (const Channel channel : sample.missing) {
    if (!settings().used.contains(channel)) continue;
    throw link().bad_reply(
        FaultKind::refused, sample.line,
        fmt::format("it has no {}: a sensor is starting or has failed", name_of(channel)));
  }
  const ClimateValues values = sample.values.only(settings().used);
  const Channels given = values.channels();
  for (const Channel channel : settings().used) {
    if (given.contains(channel) || !settings().gives_all_used) continue;
    throw link().bad_reply(FaultKind::garbage, sample.line,
                           fmt::format("that lacks a value: its {}", name_of(channel)));
  }
  if (given.empty()) {
    throw link().bad_reply(
        FaultKind::garbage, sample.line,
        "that holds none of the values that are used; list them under 'measures'");
  }
  if (!values.is_impossible()) return;
  throw link().bad_reply(FaultKind::garbage, sample.line,
                         "those values are impossible in a room; check their units");
}

}  // namespace borda
