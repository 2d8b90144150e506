#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "daemon/input/field.h"
#include "daemon/input/sources.h"
#include "daemon/model/lab.h"

namespace borda {

class OwnClasses;

/// Where an entry of the lab stands, for mistakes that only show when a scheme uses it.
struct Origin {
  Location where;
  bool sound = true;  ///< If not, its mistake is reported already and its values mean nothing.
};

struct LabReading {
  Lab lab;
  std::vector<Origin> weights;
  std::vector<Origin> comparators;
  Location correlations;
  std::shared_ptr<const OwnClasses> classes;
};

[[nodiscard]] LabReading read_lab(const Field& field, const NamedFiles& files);

/// Defined in instrument_reader.cpp: fills in the comparators, exchangers and stations.
void read_instruments(const Mapping& lab, const NamedFiles& files, LabReading& reading);

/// Defined in station_reader.cpp.
[[nodiscard]] std::vector<StationSpec> read_stations(const std::vector<Field>& fields,
                                                     const NamedFiles& files);

/// `climate: [room]`, as indices into the lab's stations.
[[nodiscard]] std::vector<std::size_t> read_station_names(const Field& field, const Lab& lab);

/// `[1, 2]`: two different positions.
[[nodiscard]] std::optional<Positions> read_positions(const Field& field);

[[nodiscard]] std::optional<AccuracyClass> read_accuracy_class(const Field& field);

/// `[18 °C, 22 °C]`: a lower and a higher limit.
template <class Q>
[[nodiscard]] std::optional<Band<Q>> read_band(const Field& field, const Measure<Q>& measure) {
  std::vector<Q> ends;
  for (const Field& item : field.items()) {
    const auto end = item.quantity(measure);
    if (!end) return std::nullopt;
    ends.push_back(*end);
  }
  if (ends.size() == 2 && ends[0] < ends[1]) return Band<Q>{ends[0], ends[1]};
  if (field) {
    field.error(
        "'" + field.name() + "' must be a lower and a higher limit",
        "Write it like [" + std::string(measure.least) + ", " + std::string(measure.most) + "]");
  }
  return std::nullopt;
}

/// The names of a list of entries, such as `names_of(lab.weights, &Weight::id)`.
template <class Entry>
[[nodiscard]] std::vector<std::string_view> names_of(const std::vector<Entry>& entries,
                                                     const std::string Entry::*name) {
  std::vector<std::string_view> names;
  names.reserve(entries.size());
  for (const Entry& entry : entries) names.emplace_back(entry.*name);
  return names;
}

}  // namespace borda
