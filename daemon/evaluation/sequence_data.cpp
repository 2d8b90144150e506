#include "daemon/evaluation/sequence_data.h"

#include <fmt/format.h>

#include "daemon/evaluation/air_evaluation.h"

namespace borda {

SequenceData sequence_data(const Scheme& scheme, std::size_t index, const RunRecord* record) {
  const Sequence& sequence = scheme.sequences[index];
  SequenceData data{sequence.readings};
  const bool from_stations = sequence.readings.empty() && !scheme.stations.empty();
  if (scheme.corrects_buoyancy() && !from_stations && scheme.air)
    data.air.assign(sequence.weighings.size(), *scheme.air);
  if (!sequence.readings.empty()) return data;

  const auto found = record->progress.sequences().find(index);
  if (found == record->progress.sequences().end()) {
    throw IncompleteRun(fmt::format("run {} is not complete: it lacks test {} ({})", record->id,
                                    index + 1, sequence.title));
  }
  const Cycle& done = found->second;
  for (std::size_t i = 0; i < done.readings.size(); ++i) {
    const CycleReading& reading = done.readings[i];
    // 0.1.0 did not store a load table that it had made.
    if (done.readings.size() != sequence.weighings.size() ||
        reading.load != name_of(sequence.weighings[i].load, scheme.lab)) {
      throw std::runtime_error(
          fmt::format("run {} weighed other loads than this version plans", record->id));
    }
    data.readings.push_back(reading.indication);
    if (!scheme.corrects_buoyancy() || !from_stations) continue;
    data.air.push_back(measured_air(scheme.air.value_or(TypedAir{}), scheme.stations, *record,
                                    done.session, reading.time.monotonic));
  }
  return data;
}

}  // namespace borda
