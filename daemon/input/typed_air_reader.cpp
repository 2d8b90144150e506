#include "daemon/input/typed_air_reader.h"

#include <fmt/core.h>

#include "daemon/input/air_reader.h"
#include "daemon/input/row_times.h"

namespace borda {
namespace {

/// A `time` that nothing rests on is only a remark, and need not be readable.
void note_days(const Field& time, const TypedCycles& cycles, Comparison& comparison) {
  const auto note = [&](const WrittenTime* written) {
    if (written != nullptr && written->day) comparison.days.insert(*written->day);
  };
  for (const Field& item : time.items()) {
    const auto parsed = parse_written_time(item.written());
    note(std::get_if<WrittenTime>(&parsed));
  }
  for (const ReadingTime& one : cycles.times) note(std::get_if<WrittenTime>(&one));
}

/// The key `time`: one item for each cycle. Empty if there is none, and nothing if it is wrong.
std::optional<std::vector<WrittenTime>> read_starts(const Field& field, std::size_t cycles) {
  std::vector<WrittenTime> starts;
  for (const Field& item : field.items()) {
    const auto time = item.time();
    if (!time) return std::nullopt;
    starts.push_back(*time);
  }
  if (starts.size() == 1) starts.resize(cycles, starts[0]);
  if (!field || starts.size() == cycles) return starts;
  field.error(fmt::format("there are {} cycles, and a 'time' for {}", cycles, starts.size()),
              "Give one for all, or one for each cycle");
  return std::nullopt;
}

/// One for each reading, or one for a difference. Empty, after an error, unless each has a date and
/// a time of day.
std::vector<CalendarTime> read_moments(const Mapping& keys, const TypedCycles& cycles) {
  const auto* first =
      cycles.times.empty() ? nullptr : std::get_if<WrittenTime>(cycles.times.data());
  const bool are_whole = first != nullptr && first->day;
  const auto starts = read_starts(are_whole ? keys["time"].absent() : keys["time"], cycles.count());
  if (!starts) return {};
  std::vector<CalendarTime> moments;
  for (std::size_t i = 0; i < std::max<std::size_t>(cycles.cycle_of.size(), 1); ++i) {
    const std::size_t cycle = cycles.cycle_of.empty() ? 0 : cycles.cycle_of[i];
    const WrittenTime start = starts->empty() ? WrittenTime{} : (*starts)[cycle];
    WrittenTime time = first != nullptr ? std::get<WrittenTime>(cycles.times[i]) : start;
    if (!time.day) time.day = start.day;
    if (!time.zone) time.zone = start.zone;
    if (!time.day || !time.since_midnight) {
      keys["time"].error(
          fmt::format("the air is in a log, but this comparison has no {}",
                      time.day ? "time of day" : "date and time"),
          "Give its 'time' like 2027-03-31 14:05:30, or such 'times' for its readings");
      return {};
    }
    CalendarTime moment = CalendarTime::of(time);
    if (first == nullptr && !cycles.times.empty())
      moment.since_1970 += std::get<Duration>(cycles.times[i]);
    if (first != nullptr && !are_whole) {
      const bool starts_anew = i == 0 || (*starts)[cycles.cycle_of[i - 1]].day != start.day;
      const Duration before = (starts_anew ? CalendarTime::of(start) : moments.back()).since_1970;
      while (before - moment.since_1970 > past_midnight) moment.since_1970 += std::chrono::days(1);
    }
    moments.push_back(moment);
  }
  return moments;
}

std::vector<TypedAir> read_air_per_cycle(const Field& field, const TypedCycles& cycles,
                                         const TypedAir& common) {
  std::vector<TypedAir> per_cycle;
  for (const Field& item : field.items()) {
    if (item.has("log"))
      item.error("one cycle cannot have a log of its own", "Name it under 'air'");
    per_cycle.push_back(read_air(item, common));
  }
  std::vector<TypedAir> per_reading;
  if (per_cycle.size() == cycles.count()) {
    for (const std::size_t cycle : cycles.cycle_of) per_reading.push_back(per_cycle[cycle]);
  } else if (field) {
    field.error(
        fmt::format("there are {} cycles, and air for {}", cycles.count(), per_cycle.size()),
        "Give one item for each cycle");
  }
  return per_reading;
}

}  // namespace

void read_typed_air(const Mapping& keys, const TypedCycles& cycles, const AirLog* log,
                    Comparison& comparison) {
  note_days(keys["time"], cycles, comparison);
  const TypedAir common = comparison.air.value_or(TypedAir{});
  std::vector<TypedAir>& airs = comparison.air_per_reading;
  if (comparison.readings) airs = read_air_per_cycle(keys["air_per_cycle"], cycles, common);
  if (log == nullptr ||
      (airs.empty() ? common.is_complete() : std::ranges::all_of(airs, &TypedAir::is_complete)))
    return;

  const std::vector<CalendarTime> moments = read_moments(keys, cycles);
  airs.resize(moments.size(), common);
  for (std::size_t i = 0; i < moments.size(); ++i) {
    const auto air = log->at(airs[i], moments[i], keys.field());
    if (!air) return;
    airs[i] = *air;
  }
  if (comparison.readings || airs.empty()) return;
  comparison.air = airs.front();
  airs.clear();
}

}  // namespace borda
