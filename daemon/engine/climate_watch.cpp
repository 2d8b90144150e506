#include "daemon/engine/climate_watch.h"

#include <fmt/core.h>

#include <algorithm>

#include "daemon/text/numbers.h"
#include "drivers/text.h"

namespace borda {

ClimateWatch::ClimateWatch(const Scheme& scheme, Loop& loop, StationPool& pool, Recorder& recorder,
                           const ClimateMemory& memory, InstrumentRecord& record,
                           const Logger& logger)
    : loop_(loop),
      recorder_(recorder),
      record_(record),
      logger_(logger),
      memory_(memory),
      doubts_seen_(memory.doubts().size()),
      changed_(loop) {
  for (const StationSpec& spec : scheme.stations) {
    Station& station = stations_.emplace_back(Station{&spec, pool.acquire(spec.connection)});
    station.listener = {
        spec.interval,
        [&record, &spec](Direction way, const Line& line) { record.line(spec.name, way, line); },
        [this, &station](const Identity& identity, const ClimateSample& sample) {
          try {
            take(station, identity, sample);
          } catch (const Fault& fault) {
            fail(station, fault);
          }
        },
        [this, &station](const Fault& fault) { fail(station, fault); }};
    station.monitor->add(station.listener);
  }
}

ClimateWatch::~ClimateWatch() {
  for (const Station& station : stations_) station.monitor->remove(station.listener);
}

void ClimateWatch::take(Station& station, const Identity& identity, const ClimateSample& sample) {
  const StationSpec& spec = *station.spec;
  // The monitor may have been started by another run, with another lab file.
  require_serial_number(spec.connection.settings, identity.serial_number);
  record_.identity(spec.name, identity);
  const ClimateValues values = spec.corrected(sample.values);
  const auto refuse = [&](const std::string& what) {
    return Fault(FaultKind::garbage, spec.name,
                 fmt::format("'{}' {}", printable(sample.line.bytes), what));
  };
  const Channels given = values.channels();
  for (const Channel channel : station.values.channels()) {
    if (!given.contains(channel))
      throw refuse(fmt::format("no longer gives its {}", name_of(channel)));
  }
  if (values.is_impossible())
    throw refuse("gives values that are impossible in a room; check the station's coefficients");
  // Some instruments leave out zeros at the end, so one sample may not show all that there is.
  if (station.digits.take_smaller(sample.digits)) {
    recorder_.add({.kind = EntryKind::digits,
                   .time = sample.line.time,
                   .instrument = spec.name,
                   .climate = station.digits});
  }
  recorder_.add({.kind = EntryKind::climate,
                 .time = sample.line.time,
                 .instrument = spec.name,
                 .raw = sample.line.bytes,
                 .climate = sample.values});
  recorder_.offer();
  if (station.fault && station.sampled) logger_.info(spec.name + " answers again");
  station.values = values;
  station.sampled = sample.line.time.monotonic;
  station.fault.reset();
  station.asked = false;
  tell_of_new_doubts();
  changed_.notify();
}

/// A value that hovers at a limit raises the same doubt again and again, so each is told once.
void ClimateWatch::tell_of_new_doubts() {
  for (; doubts_seen_ < memory_.doubts().size(); ++doubts_seen_) {
    const AirDoubt& doubt = memory_.doubts()[doubts_seen_];
    if (!told_.emplace(doubt.station, doubt.channel, doubt.cause, doubt.handling).second) continue;
    const bool replaced = doubt.handling == AirDoubt::Handling::set_aside;
    logger_.warning(doubt.text + (replaced ? "; going on with the other stations" : ""));
  }
}

void ClimateWatch::fail(Station& station, const Fault& fault) {
  if (!station.fault && !station.asked) logger_.warning(fault.what());
  station.fault = fault;
  station.asked = false;
  changed_.notify();
}

Task<> ClimateWatch::refresh() {
  for (Station& station : stations_) {
    station.asked = true;
    station.monitor->hurry();
  }
  while (std::ranges::any_of(stations_, &Station::asked)) co_await changed_.wait();
  for (const Station& station : stations_) {
    if (station.fault) throw Fault(*station.fault);
  }
  if (stations_.empty() || latest()) co_return;
  throw Fault(FaultKind::hardware, stations_.front().spec->name,
              "the climate stations do not give all of temperature, pressure and humidity. Set one "
              "of them to give the missing quantity, or add another station.");
}

Task<> ClimateWatch::leave() {
  for (const Station& station : stations_) co_await station.monitor->take_leave();
}

void ClimateWatch::require_fresh() const {
  for (const Station& station : stations_) {
    const Duration age = loop_.now() - station.sampled.value_or(Instant{});
    if (station.sampled && age <= station.spec->longest_age()) continue;
    if (station.fault) throw Fault(*station.fault);
    throw Fault(FaultKind::silence, station.spec->name,
                fmt::format("its latest sample is {} old", format_duration(age)));
  }
}

void ClimateWatch::require_within_limits() const {
  if (const auto objection = memory_.objection()) throw OutOfLimits(*objection);
}

Task<> ClimateWatch::until_within_limits() {
  while (memory_.objection()) {
    co_await changed_.wait();
    require_fresh();
  }
}

}  // namespace borda
