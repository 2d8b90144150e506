#include "daemon/evaluation/doubtful_air.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "daemon/model/finding_kinds.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

struct StationSample {
  std::size_t station;
  RunRecord::Sample* sample;
};

std::vector<StationSample> samples_in_order(const Scheme& scheme, RunRecord& record) {
  std::vector<StationSample> all;
  for (std::size_t station = 0; station < scheme.stations.size(); ++station) {
    const auto found = record.climate.find(scheme.stations[station].name);
    if (found == record.climate.end()) continue;
    for (RunRecord::Sample& sample : found->second) all.push_back({station, &sample});
  }
  std::ranges::stable_sort(all, {}, [](const StationSample& one) { return one.sample->age; });
  return all;
}

std::vector<Duration> ages_of_readings(const Progress& progress) {
  std::vector<Duration> ages;
  const auto add = [&](const Cycle& cycle) {
    for (const CycleReading& reading : cycle.readings) ages.push_back(reading.age);
  };
  for (const auto& [comparison, cycles] : progress.cycles()) std::ranges::for_each(cycles, add);
  for (const auto& [index, sequence] : progress.sequences()) add(sequence);
  std::ranges::sort(ages);
  return ages;
}

FindingKind kind_of(AirDoubt::Cause cause) {
  constexpr std::array kinds{finding::station_jumped, finding::station_frozen,
                             finding::stations_disagree, finding::air_unusual};
  return kinds.at(static_cast<std::size_t>(cause));
}

bool was_weighed_in(RunId run, const std::string& id, const Scheme& job) {
  const auto is_it = [&](WeightIndex index) { return job.lab.weights[index].id == id; };
  return std::ranges::any_of(job.comparisons, [&](const Comparison& one) {
    return one.run == run &&
           (std::ranges::any_of(one.a.weights, is_it) || std::ranges::any_of(one.b.weights, is_it));
  });
}

/// The largest volume by which a weight differs from its share of a reference.
Volume volume_against_references(const WeightResult& one, const Scheme& scheme) {
  const Weight& weight = one.weight;
  const Volume own =
      one.volume ? one.volume->value - weight.nominal / conventional_density : beyond_steel(weight);
  Volume largest;
  for (const auto& [index, role] : scheme.roles) {
    const Weight& reference = scheme.lab.weights[index];
    if (role != Role::reference) continue;
    const Volume share = weight.nominal.in(reference.nominal) * beyond_steel(reference);
    largest = std::max(largest, abs(own - share));
  }
  return largest;
}

}  // namespace

std::vector<AirDoubt> sift_samples(const Scheme& scheme, RunRecord& record) {
  const std::vector<StationSample> samples = samples_in_order(scheme, record);
  StationCheck check(scheme);
  check.set_usual(record.usual_air);
  for (const auto& [station, sample] : samples)
    check.observe(station, sample->age, scheme.stations[station].corrected(sample->raw));

  std::vector<AirDoubt> doubts = check.doubts();
  if (doubts.empty()) return doubts;
  for (const AirDoubt& doubt : doubts) {
    std::vector<RunRecord::Sample>& own = record.climate.at(scheme.stations[doubt.station].name);
    for (auto one = std::ranges::lower_bound(own, doubt.from, {}, &RunRecord::Sample::age);
         one != own.end() && doubt.covers(one->age); ++one) {
      if (doubt.handling == AirDoubt::Handling::set_aside) one->set_aside.insert(doubt.channel);
      if (doubt.handling == AirDoubt::Handling::blocking) one->barred = true;
    }
  }
  const std::vector<Duration> readings = ages_of_readings(record.progress);
  std::erase_if(doubts, [&](const AirDoubt& doubt) {
    const auto first = std::ranges::upper_bound(readings, doubt.from);
    return first == readings.end() || !doubt.covers(*first);
  });
  return doubts;
}

Findings report_doubts(const std::vector<AirDoubt>& doubts,
                       const std::vector<StationSpec>& stations, RunId run, const Result& result) {
  Findings findings;
  const Scheme& scheme = result.scheme;
  std::vector<AirDoubt> largest_first = doubts;
  std::ranges::stable_sort(largest_first, std::greater<>(), &AirDoubt::size);
  std::set<std::tuple<std::size_t, Channel, AirDoubt::Cause, bool>> told;
  std::map<Channel, Density> sizes;
  for (const AirDoubt& doubt : largest_first) {
    const bool replaced = doubt.handling == AirDoubt::Handling::set_aside;
    if (!replaced) sizes.emplace(doubt.channel, doubt.size);
    // A quarrel is a doubt about each of its two sides, and one sentence names both.
    const bool is_mutual = doubt.cause == AirDoubt::Cause::disagrees && !replaced;
    if (!told.emplace(is_mutual ? 0 : doubt.station, doubt.channel, doubt.cause, replaced).second)
      continue;
    findings.add(
        kind_of(doubt.cause),
        fmt::format("T{}. {}", doubt.text.substr(1),
                    replaced
                        ? "For that time, only the other stations are used."
                        : fmt::format("The air density could therefore be wrong by {:.2g} kg/m³.",
                                      doubt.size.in(units::kg_m3))),
        {.instrument = stations[doubt.station].name});
  }

  Density size;
  for (const auto& [channel, one] : sizes) size = hypot(size, one);
  std::vector<std::string> weights;
  Mass worst;
  for (const WeightResult& one : result.weights) {
    const std::optional<Assessed>& value = one.main_value();
    const Mass effect = size * volume_against_references(one, scheme);
    if (scheme.is_job() && !was_weighed_in(run, one.weight.id, scheme)) continue;
    if (!value || one.role == Role::reference || !scheme.corrects_buoyancy() || effect <= value->u)
      continue;
    weights.push_back(one.weight.id);
    worst = std::max(worst, effect);
  }
  if (weights.empty()) return findings;
  findings.add(finding::air_in_doubt,
               fmt::format("The possible error of the climate station could change the result for "
                           "{} by up to {}, which is more than its standard uncertainty.",
                           list_of(weights), format_roughly(worst)),
               {.run = run, .weights = weights});
  return findings;
}

}  // namespace borda
