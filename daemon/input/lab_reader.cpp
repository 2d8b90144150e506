#include "daemon/input/lab_reader.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "daemon/input/certificate_reader.h"
#include "daemon/input/measures.h"
#include "daemon/input/weight_reader.h"

namespace borda {
namespace {

Site read_site(const Field& field) {
  const Mapping keys(field,
                     party_keys({"gravity_gradient", "height_u", "air_density_u", "air_correlation",
                                 "reference_correlation", "altitude", "cmc", "template"}));
  constexpr Measure<PerLength> gradient{Dimension::per_length, "0 /m", "2e-6 /m"};
  constexpr Measure<Density> density_u{Dimension::density, "0 kg/m3", "0.2 kg/m3"};
  const std::optional<std::string> path = keys["template"].text();
  return {read_party(keys),
          {keys["gravity_gradient"].uncertain(gradient).value_or(Uncertain<PerLength>{}),
           keys["height_u"].quantity(measures::height).value_or(Length{})},
          keys["air_density_u"].quantity(density_u),
          keys["air_correlation"].number(0, 1),
          keys["reference_correlation"].number(0, 1),
          keys["altitude"].quantity(measures::altitude),
          read_capabilities(keys["cmc"]),
          path ? (std::filesystem::path(field.where().file).parent_path() / *path).string() : ""};
}

std::vector<Correlation> read_correlations(const Field& field, const Lab& lab) {
  const auto ids = names_of(lab.weights, &Weight::id);
  std::vector<Correlation> correlations;
  std::set<std::set<std::size_t>> seen;
  for (const Field& item : field.items()) {
    const Mapping keys(item, {"between", "r"});
    const Field between = keys.require("between", "[K1, K2]");
    const auto r = keys.require("r", "0.9").number(-1, 1);
    const std::vector<Field> names = between.items();
    std::set<std::size_t> pair;
    bool known = true;
    for (const Field& name : names) {
      const auto index = name.name_among(ids, "weight");
      known = known && index;
      if (index) pair.insert(*index);
    }
    if (!between || !known || !r) continue;
    if (names.size() != 2 || pair.size() != 2 || !seen.insert(pair).second) {
      between.error("a correlation is between two different weights, and each pair has one",
                    "Name two weights, and remove any repeated pair");
      continue;
    }
    correlations.push_back({*pair.begin(), *pair.rbegin(), *r});
  }
  return correlations;
}

}  // namespace

std::optional<AccuracyClass> read_accuracy_class(const Field& field) {
  const auto index = field.word_among({accuracy_class_names.begin(), accuracy_class_names.end()});
  return index ? std::optional(static_cast<AccuracyClass>(*index)) : std::nullopt;
}

LabReading read_lab(const Field& field, const NamedFiles& files) {
  const Mapping keys(field, {"site", "comparators", "exchangers", "climate_stations",
                             "pressure_controllers", "weights", "classes", "correlations"});
  LabReading reading{.correlations = keys["correlations"].where()};
  reading.lab.site = read_site(keys["site"]);
  read_instruments(keys, files, reading);
  read_weights(keys, files, reading);
  reading.lab.correlations = read_correlations(keys["correlations"], reading.lab);
  return reading;
}

}  // namespace borda
