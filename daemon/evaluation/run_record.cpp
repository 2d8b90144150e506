#include "daemon/evaluation/run_record.h"

#include <algorithm>

#include "core/units.h"
#include "daemon/input/scheme_reader.h"
#include "daemon/store/chain.h"

namespace borda {

std::optional<ClimateValues> RunRecord::climate_at(const std::string& station, int session,
                                                   Instant time) const {
  const auto found = climate.find(station);
  if (found == climate.end()) return std::nullopt;
  const std::vector<Sample>& samples = found->second;
  const auto first = std::ranges::lower_bound(samples, session, {}, &Sample::session);
  const auto last = std::ranges::upper_bound(samples, session, {}, &Sample::session);
  if (first == last) return std::nullopt;
  const auto after = std::ranges::upper_bound(first, last, time, {}, &Sample::time);
  if (after == first) return after->raw;
  const Sample& before = *std::prev(after);
  if (after == last) return before.raw;

  const double share = in_seconds(time - before.time) / in_seconds(after->time - before.time);
  ClimateValues between = before.raw;
  ClimateValues::for_each([&](Channel /*channel*/, auto member) {
    auto& value = between.*member;
    if (value && after->raw.*member) *value += share * (*(after->raw.*member) - *value);
  });
  return between;
}

RunRecord read_record(Store& store, const RunInfo& run) {
  RunRecord record{.id = run.id, .simulated = run.header.virtual_time};
  bool measured = false;
  std::string last_hash;
  store.read(run.id, [&](const Entry& entry, std::string_view hash) {
    if (measured) return;
    last_hash = hash;
    record.progress.apply(entry);
    switch (entry.kind) {
      case EntryKind::session:
        if (!record.started) record.started = entry.time.utc;
        break;
      case EntryKind::state:
        measured = entry.label == name_of(RunState::measured);
        break;
      case EntryKind::simulated:
        record.simulated = true;
        break;
      case EntryKind::planted:
        record.planted[{entry.side, entry.label}] = parse_decimal(entry.text).value_or(0);
        break;
      case EntryKind::reading:
        record.ended = entry.time.utc;
        break;
      case EntryKind::climate:
        record.climate[entry.instrument].push_back(
            {record.progress.session(), entry.time.monotonic, entry.climate});
        break;
      case EntryKind::note:
        if (std::ranges::count(record.notes, entry.text) == 0) record.notes.push_back(entry.text);
        break;
      default:
        break;
    }
  });
  record.hash = to_hex(last_hash);
  return record;
}

Scheme read_stored_scheme(Snapshot snapshot, const RunHeader& header) {
  Sources sources = Sources::from_snapshot(std::move(snapshot));
  return read_scheme(sources, header.virtual_time ? Purpose::simulate : Purpose::measure).scheme;
}

}  // namespace borda
