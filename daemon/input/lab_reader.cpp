#include "daemon/input/lab_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "daemon/input/certificate_reader.h"
#include "daemon/input/measures.h"
#include "daemon/input/tables/input_table.h"

namespace borda {
namespace {

constexpr std::size_t most_weights = 5000;

Site read_site(const Field& field) {
  const Mapping keys(field, party_keys({"gravity_gradient", "height_u", "air_density_u",
                                        "air_correlation", "reference_correlation", "altitude"}));
  constexpr Measure<PerLength> gradient{Dimension::per_length, "0 /m", "2e-6 /m"};
  constexpr Measure<Density> density_u{Dimension::density, "0 kg/m3", "0.2 kg/m3"};
  return {read_party(keys),
          {keys["gravity_gradient"].uncertain(gradient).value_or(Uncertain<PerLength>{}),
           keys["height_u"].quantity(measures::height).value_or(Length{})},
          keys["air_density_u"].quantity(density_u),
          keys["air_correlation"].number(0, 1),
          keys["reference_correlation"].number(0, 1),
          keys["altitude"].quantity(measures::altitude)};
}

void check_weight(const Weight& weight, const Mapping& keys) {
  if (weight.mass && weight.conventional_mass) {
    keys["conventional_mass"].objection(
        fmt::format("'{}' has both a mass and a conventional mass", weight.id),
        "Keep one; the other follows from the volume");
  }
  if (weight.volume && weight.density) {
    keys["density"].warning(fmt::format("'{}' has both a volume and a density", weight.id),
                            "The volume is used; remove the density");
  }
  const Field stated = keys[weight.mass ? "mass" : "conventional_mass"];
  const auto value = weight.mass ? weight.mass : weight.conventional_mass;
  if (value && abs(value->value - weight.nominal) > plausible_deviation(weight.nominal)) {
    stated.objection(
        fmt::format("the {} of '{}' is far from its nominal value", stated.name(), weight.id),
        "Give the whole mass, such as '1 kg + 0.312 mg', and check the units");
  }
  if (weight.volume) {
    const double density = (weight.nominal / weight.volume->value).in(units::kg_m3);
    if (density < 300 || density > 25000) {
      keys["volume"].objection(
          fmt::format("this volume gives '{}' a density of {:.4g} kg/m3", weight.id, density),
          "Check the number and its unit");
    }
  }
  if (weight.centre_height && weight.height && *weight.centre_height > *weight.height) {
    keys["centre_height"].objection(
        fmt::format("the centre of gravity of '{}' is above its top", weight.id),
        "Check 'centre_height' and 'height'");
  }
  if (weight.mass_volume_correlation && !(weight.mass && weight.has_volume())) {
    keys["mass_volume_correlation"].objection(
        "'mass_volume_correlation' needs 'mass' and a volume or density",
        "Remove it; for a conventional mass the correlation is worked out");
  }
}

Weight read_weight(const Field& field, Lab& lab) {
  const Mapping keys(
      field, {"id", "nominal", "mass", "conventional_mass", "instability", "volume", "density",
              "mass_volume_correlation", "expansion", "centre_height", "height", "class",
              "serial_number", "manufacturer", "certificate", "calibrated_on"});
  constexpr Measure<Volume> volume{Dimension::volume, "1e-6 mm3", "50 m3"};
  constexpr Measure<PerKelvin> expansion{Dimension::per_kelvin, "0 /K", "1000e-6 /K"};
  Weight weight{
      .id = keys.require("id", "K1").text().value_or(""),
      .nominal = keys.require("nominal", "1 kg").quantity(measures::mass).value_or(Mass{}),
      .mass = keys["mass"].uncertain(measures::mass),
      .conventional_mass = keys["conventional_mass"].uncertain(measures::mass),
      .instability = keys["instability"].spread(measures::mass_u).value_or(Uncertain<Mass>{}),
      .volume = keys["volume"].uncertain(volume),
      .density = keys["density"].uncertain(measures::solid_density),
      .mass_volume_correlation = keys["mass_volume_correlation"].number(-1, 1),
      .expansion = keys["expansion"].uncertain(expansion),
      .centre_height = keys["centre_height"].quantity(measures::height),
      .height = keys["height"].quantity(measures::height),
      .accuracy_class = read_accuracy_class(keys["class"])};
  lab.weight_details[weight.id] = {
      keys["serial_number"].text().value_or(""), keys["manufacturer"].text().value_or(""),
      keys["certificate"].text().value_or(""), keys["calibrated_on"].date()};
  if (weight.nominal > Mass{}) check_weight(weight, keys);
  return weight;
}

void read_weights(const Field& field, const NamedFiles& files, LabReading& reading) {
  using enum ColumnSpec::Form;
  const TableSpec columns{{{"id"},
                           {"nominal", quantity},
                           {"mass", uncertain},
                           {"conventional_mass", uncertain},
                           {"instability", quantity},
                           {"volume", uncertain, Dimension::volume},
                           {"density", uncertain, Dimension::density},
                           {"mass_volume_correlation"},
                           {"expansion", uncertain, Dimension::per_kelvin},
                           {"centre_height", quantity, Dimension::length},
                           {"height", quantity, Dimension::length},
                           {"class"},
                           {"serial_number"},
                           {"manufacturer"},
                           {"certificate"},
                           {"calibrated_on", time}},
                          {"id", "nominal"}};
  const Records records(field, columns, files);
  std::map<std::string, int> lines;
  const std::vector<Field>& items = records.items();
  if (items.size() > most_weights) {
    throw InputError(field.where(), fmt::format("there are over {} weights", most_weights),
                     "Split the lab file");
  }
  for (const Field& item : items) {
    const std::size_t errors_before = field.diagnostics().error_count();
    Weight weight = read_weight(item, reading.lab);
    if (weight.id.empty()) continue;
    if (const auto [first, is_new] = lines.emplace(weight.id, item.where().line); !is_new) {
      item.error(fmt::format("the weight '{}' is listed twice; it first stands on line {}",
                             weight.id, first->second),
                 "Give each weight its own id");
      continue;
    }
    reading.weights.push_back({item.where(), field.diagnostics().error_count() == errors_before});
    reading.lab.weights.push_back(std::move(weight));
  }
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

Mass plausible_deviation(Mass nominal) {
  // The coarsest OIML classes allow 1 % at a gram and 20 % at a milligram.
  return std::max(0.02 * nominal, std::min(0.3 * nominal, 10 * units::mg));
}

LabReading read_lab(const Field& field, const NamedFiles& files) {
  const Mapping keys(field, {"site", "comparators", "exchangers", "climate_stations",
                             "pressure_controllers", "weights", "correlations"});
  LabReading reading{.correlations = keys["correlations"].where()};
  reading.lab.site = read_site(keys["site"]);
  read_instruments(keys, files, reading);
  read_weights(keys["weights"], files, reading);
  reading.lab.correlations = read_correlations(keys["correlations"], reading.lab);
  return reading;
}

}  // namespace borda
