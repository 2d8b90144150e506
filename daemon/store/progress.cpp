#include "daemon/store/progress.h"

#include <algorithm>
#include <sstream>

#include "core/air.h"

namespace borda {

namespace {

std::optional<Density> air_of(const Entry& entry) {
  const ClimateValues& air = entry.climate;
  if (!air.temperature || !air.pressure || !air.humidity) return std::nullopt;
  return air_density({*air.temperature, *air.pressure, *air.humidity});
}

}  // namespace

Series series_of(const std::vector<CycleReading>& readings) {
  Series series;
  for (const CycleReading& reading : readings) {
    series.push_back({reading.side, reading.indication, reading.time.monotonic.time_since_epoch()});
  }
  return series;
}

void Progress::apply(const Entry& entry) {
  clock_.apply(entry);
  last_attempt_ = std::max(last_attempt_, entry.attempt.value_or(0));
  if (entry.kind == EntryKind::session) {
    ++session_;
    boot_ = entry.label;
  }
  if (entry.kind == EntryKind::session ||
      (entry.kind == EntryKind::state && entry.label == name_of(RunState::suspended)))
    ++breaks_;
  if (entry.kind == EntryKind::state && entry.raw == from_backup) restored_ = true;
  if (entry.kind == EntryKind::identity) identities_[entry.instrument] = {entry.text, entry.label};
  if (entry.kind == EntryKind::settings) to_restore_.erase(entry.instrument);
  if (entry.kind == EntryKind::settings && entry.label == "changed") {
    Restoration& commands = to_restore_[entry.instrument];
    std::istringstream lines(entry.text);
    for (std::string line; std::getline(lines, line);) commands.push_back(line);
  }
  if (entry.kind == EntryKind::decision && entry.label == "deadline") {
    const UtcTime utc(Duration(std::stoll(entry.raw)));
    deadline_ = {utc, age(entry.time) + (utc - entry.time.utc)};
  }
  if (entry.kind == EntryKind::decision && entry.cycle)
    wanted_[static_cast<std::size_t>(entry.comparison.value() - 1)] = *entry.cycle;
  if (entry.kind == EntryKind::reading) add_reading(entry);
  if (entry.kind == EntryKind::done) complete(entry);
  if (entry.kind == EntryKind::voided) discard(entry);
}

void Progress::add_reading(const Entry& entry) {
  if (!open_ || open_->first.attempt != entry.attempt) {
    // Every cycle starts with a. One that does not has left that reading to the one before.
    open_ = OpenAttempt{entry, {}, entry.side == "B"};
    if (open_->shares_first) open_->readings.push_back(last_of_attempt_.value());
  }
  open_->readings.push_back({side_named(entry.side), entry.value.value_or(Mass{}), entry.time,
                             entry.position.value_or(0), entry.text, age(entry.time)});
  constexpr std::size_t few = 16;
  if (first_values_.size() < few) first_values_.push_back(open_->readings.back().indication);
  last_reading_ = {boot_, entry.time};
}

Sighting Progress::sighting_at(const Entry& end) const {
  const std::vector<CycleReading>& readings = open_.value().readings;
  Sighting seen{.attempt = open_->first.attempt.value_or(0),
                .age = age(end.time),
                .air = air_of(end),
                .loaded_at = loaded_at_,
                .confirmations = confirmations_,
                .breaks = breaks_,
                .match = end.raw,
                .counts = end.kind == EntryKind::done && end.label == "cycle",
                .voided = end.kind == EntryKind::voided};
  if (open_->first.side.empty()) {
    for (const CycleReading& one : readings)
      seen.loads.push_back({one.load, one.position, one.indication});
    return seen;
  }
  if (open_->first.comparison)
    seen.comparison = static_cast<std::size_t>(*open_->first.comparison - 1);
  const std::vector<Mass> from_a = differences_from_a(series_of(readings));
  for (std::size_t load = 0; load <= from_a.size(); ++load) {
    const auto one = std::ranges::find(readings, Side{load}, &CycleReading::side);
    seen.loads.push_back({one->load, one->position, load == 0 ? Mass{} : -from_a[load - 1]});
  }
  if (readings.back().side == readings.front().side) {
    seen.drift = (readings.back().indication - readings.front().indication) /
                 static_cast<double>(readings.size() - 1);
  }
  return seen;
}

void Progress::complete(const Entry& entry) {
  const bool is_round = entry.label == "settling round";
  if (open_ && entry.label != "test")
    (is_round ? settling_rounds_ : sightings_).push_back(sighting_at(entry));
  if (open_ && !is_round) restored_ = false;
  if (entry.label == "load check" && entry.stage) settling_rounds_.clear();
  if (entry.label == "loading") ++confirmations_;
  if (entry.label == "loading" && entry.stage) loaded_at_ = age(entry.time);
  const std::optional<OpenAttempt> attempt = std::exchange(open_, std::nullopt);
  last_of_attempt_ = attempt ? std::optional(attempt->readings.back()) : std::nullopt;
  if (entry.label == "spare cycle" && attempt) {
    spare_cycles_[static_cast<std::size_t>(entry.comparison.value() - 1)].push_back(
        {.differences = differences_from_a(series_of(attempt->readings)), .air = air_of(entry)});
  }
  if (!entry.stage) return;
  done_.insert(*entry.stage);
  while (is_done(next_stage_)) ++next_stage_;
  last_done_ = {boot_, entry.time};
  if (entry.label == "test" && attempt) {
    sequences_[static_cast<std::size_t>(entry.cycle.value() - 1)] = {
        entry.attempt.value_or(0), *entry.stage, *entry.cycle, session_, attempt->readings};
  }
  if (entry.label != "cycle" || !attempt || !entry.comparison) return;

  Cycle cycle{entry.attempt.value_or(0),
              *entry.stage,
              entry.cycle.value_or(0),
              session_,
              attempt->readings,
              attempt->shares_first,
              differences_from_a(series_of(attempt->readings)),
              air_of(entry)};
  cycles_[static_cast<std::size_t>(*entry.comparison - 1)].push_back(std::move(cycle));
}

void Progress::discard(const Entry& entry) {
  if (open_ && entry.raw == match::refused) sightings_.push_back(sighting_at(entry));
  for (Sighting& one : sightings_) {
    if (one.attempt != entry.attempt) continue;
    one.voided = true;
    one.counts = false;
  }
  if (open_ && open_->first.attempt == entry.attempt) open_.reset();
  last_of_attempt_.reset();
  if (!entry.stage) return;
  done_.erase(*entry.stage);
  next_stage_ = std::min(next_stage_, *entry.stage);
  if (entry.cycle) voided_.push_back(entry);
  if (!entry.cycle || !entry.comparison) return;
  std::erase_if(cycles_[static_cast<std::size_t>(*entry.comparison - 1)],
                [&](const Cycle& cycle) { return cycle.attempt == entry.attempt; });
}

void Progress::leave_out(int attempt) {
  for (auto& [comparison, cycles] : cycles_)
    std::erase_if(cycles, [attempt](const Cycle& cycle) { return cycle.attempt == attempt; });
  std::erase_if(cycles_, [](const auto& one) { return one.second.empty(); });
}

Duration Progress::since(const Mark& mark, Timestamp now) const {
  if (!rebooted_since(mark)) return now.monotonic - mark.time.monotonic;
  return std::max(now.utc - mark.time.utc, Duration{});
}

std::vector<std::pair<int, Series>> join_cycles(const std::vector<Cycle>& cycles) {
  std::vector<std::pair<int, Series>> joined;
  int previous = 0;
  for (const Cycle& cycle : cycles) {
    const Series series = series_of(cycle.readings);
    if (cycle.shares_first && cycle.attempt == previous + 1 && !joined.empty()) {
      Series& last = joined.back().second;
      last.insert(last.end(), series.begin() + 1, series.end());
    } else {
      joined.emplace_back(cycle.session, series);
    }
    previous = cycle.attempt;
  }
  return joined;
}

}  // namespace borda
