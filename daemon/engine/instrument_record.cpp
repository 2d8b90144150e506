#include "daemon/engine/instrument_record.h"

#include <fmt/format.h>

#include "drivers/text.h"

namespace borda {

void InstrumentRecord::line(const std::string& instrument, Direction direction, const Line& line) {
  recorder_.add({.kind = direction == Direction::sent ? EntryKind::sent : EntryKind::received,
                 .time = line.time,
                 .instrument = instrument,
                 .raw = line.bytes});
  if (line.bytes == simulator_mark) mark_simulated(instrument);
}

void InstrumentRecord::mark_simulated(const std::string& instrument) {
  if (!simulated_.insert(instrument).second) return;
  recorder_.add(
      {.kind = EntryKind::simulated, .time = loop_.timestamp(), .instrument = instrument});
}

void InstrumentRecord::note(const Finding& found) {
  if (!noted_.insert(found.text).second) return;
  logger_.write(found.kind.severity == Severity::note ? Level::info : Level::warning, found.text);
  recorder_.add(note_entry(loop_.timestamp(), found));
}

std::optional<Restoration> InstrumentRecord::to_restore(const std::string& instrument) const {
  const auto& all = recorder_.progress().to_restore();
  return all.contains(instrument) ? std::optional(all.at(instrument)) : std::nullopt;
}

Task<> InstrumentRecord::will_change(const std::string& instrument, const Restoration& original) {
  recorder_.add({.kind = EntryKind::settings,
                 .time = loop_.timestamp(),
                 .instrument = instrument,
                 .label = "changed",
                 .text = fmt::format("{}", fmt::join(original, "\n"))});
  return recorder_.commit();
}

void InstrumentRecord::restored(const std::string& instrument) {
  recorder_.add({.kind = EntryKind::settings,
                 .time = loop_.timestamp(),
                 .instrument = instrument,
                 .label = "restored"});
}

void InstrumentRecord::identity(const std::string& instrument, const Identity& identity) {
  // This holds even where the lab file gives no serial number.
  const std::string serial_number = printable(identity.serial_number);
  const auto& known = recorder_.progress().identities();
  const auto before = known.find(instrument);
  const std::string earlier = before == known.end() ? "" : before->second.serial_number;
  if (!earlier.empty() && !serial_number.empty() && earlier != serial_number) {
    throw Fault(FaultKind::wrong_instrument, instrument,
                fmt::format("serial number '{}' answered, but this run began with '{}'. Check the "
                            "cable and the port.",
                            serial_number, earlier));
  }
  if (!introduced_.insert(instrument).second && !(earlier.empty() && !serial_number.empty()))
    return;

  recorder_.add({.kind = EntryKind::identity,
                 .time = loop_.timestamp(),
                 .instrument = instrument,
                 .label = serial_number.empty() ? earlier : serial_number,
                 .text = printable(identity.model)});
  if (identity.simulated()) mark_simulated(instrument);
  logger_.info(fmt::format("{} is {}, serial number {}", instrument,
                           identity.model.empty() ? "connected" : identity.model,
                           serial_number.empty() ? "not given" : serial_number));
}

}  // namespace borda
