#include "daemon/evaluation/run_record.h"

#include <algorithm>

#include "core/units.h"
#include "daemon/evaluation/digits_of_0_1_0.h"
#include "daemon/store/amendment_entry.h"
#include "daemon/store/chain.h"

namespace borda {

std::optional<ClimateValues> RunRecord::climate_at(const std::string& station, int session,
                                                   Instant time, bool all) const {
  const auto found = climate.find(station);
  if (found == climate.end()) return std::nullopt;
  const std::vector<Sample>& samples = found->second;
  const auto first = std::ranges::lower_bound(samples, session, {}, &Sample::session);
  const auto last = std::ranges::upper_bound(samples, session, {}, &Sample::session);
  if (first == last) return std::nullopt;
  const auto after = std::ranges::upper_bound(first, last, time, {}, &Sample::time);
  const Sample& before = after == first ? *after : *std::prev(after);
  ClimateValues between = before.raw;
  ClimateValues::for_each([&](Channel channel, auto member) {
    // A thermometer's temperature is made of its resistance.
    const Channel given = channel == Channel::resistance ? Channel::temperature : channel;
    auto& value = between.*member;
    if (!all && before.set_aside.contains(given)) value.reset();
    if (after == first || after == last || after->barred || after->set_aside.contains(given))
      return;
    const double share = in_seconds(time - before.time) / in_seconds(after->time - before.time);
    if (value && after->raw.*member) *value += share * (*(after->raw.*member) - *value);
  });
  return between;
}

void RunRecord::apply(const Entry& entry) {
  if (entry.kind == EntryKind::amendment) amendments.push_back(amendment_of(entry));
  if (measured) return;
  progress.apply(entry);
  if (entry.kind == EntryKind::session || entry.kind == EntryKind::state ||
      entry.kind == EntryKind::voided || entry.kind == EntryKind::decision)
    events.push_back(entry);
  if (entry.kind == EntryKind::session && !started) started = entry.time.utc;
  if (entry.kind == EntryKind::state) measured = entry.label == name_of(RunState::measured);
  if (entry.kind == EntryKind::simulated) simulated = true;
  if (entry.kind == EntryKind::planted)
    planted[{entry.side, entry.label}] = parse_decimal(entry.text).value_or(0);
  if (entry.kind == EntryKind::reading) ended = entry.time.utc;
  if (entry.kind == EntryKind::digits)
    digits[{entry.instrument, progress.session()}] = entry.climate;
  if (entry.kind == EntryKind::climate && !digits.contains({entry.instrument, progress.session()}))
    digits[{entry.instrument, progress.session()}] = digits_of_0_1_0(entry.raw, entry.climate);
  if (entry.kind == EntryKind::climate)
    climate[entry.instrument].push_back({progress.session(), entry.time.monotonic, entry.climate,
                                         entry.time.utc, progress.age(entry.time)});
  if (entry.kind == EntryKind::usual) usual_air = entry.climate;
  if (entry.kind == EntryKind::note) findings.add(finding_of(entry));
}

RunRecord read_record(Store& store, const RunInfo& run) {
  RunRecord record{.id = run.id, .simulated = run.header.virtual_time};
  std::string last_hash;
  store.read(run.id, [&](const Entry& entry, std::string_view hash) {
    if (!record.measured || entry.kind == EntryKind::amendment) last_hash = hash;
    record.apply(entry);
  });
  record.hash = to_hex(last_hash);
  return record;
}

}  // namespace borda
