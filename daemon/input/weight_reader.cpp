#include "daemon/input/weight_reader.h"

#include <fmt/format.h>

#include <map>

#include "daemon/formats/xml.h"
#include "daemon/input/class_reader.h"
#include "daemon/input/dcc/dcc_weights.h"
#include "daemon/input/measures.h"
#include "daemon/input/tables/input_table.h"
#include "drivers/text.h"

namespace borda {
namespace {

/// Our choice: about 200 full sets.
constexpr std::size_t most_in_a_lab = 5000;

TableSpec weight_table() {
  using enum ColumnSpec::Form;
  constexpr Dimension mass = Dimension::mass;
  return {{{"id"},
           {"nominal", quantity, mass, {"nominal_mass"}},
           {"mass", uncertain, mass, {"true_mass"}, "", "correction"},
           {"correction", uncertain, mass, {"mass_correction", "true_mass_correction"}, "", "mass"},
           {"conventional_mass",
            uncertain,
            mass,
            {"conv_mass", "conventional"},
            "",
            "conventional_correction"},
           {"conventional_correction",
            uncertain,
            mass,
            {"conventional_mass_correction", "conv_mass_correction", "conv_correction"},
            "",
            "conventional_mass"},
           {"instability", spread},
           {"volume", uncertain, Dimension::volume},
           {"density", uncertain, Dimension::density},
           {"material"},
           {"mass_volume_correlation", number},
           {"expansion",
            uncertain,
            Dimension::per_kelvin,
            {"expansion_coefficient", "expansion_coeff"}},
           {"centre_height", quantity, Dimension::length, {"center_height"}},
           {"height", quantity, Dimension::length},
           {"class"},
           tolerance_column(),
           {"set"},
           {"serial_number", text, mass, {"serial_no"}},
           {"manufacturer"},
           {"certificate", text, mass, {"certificate_number", "certificate_no"}},
           {"calibrated_by"},
           {"calibrated_on", time, Dimension::time},
           {"calibrated_until", time, Dimension::time}},
          {"id", "nominal"},
          [](std::string_view id) { return !lower_case(id).starts_with("total"); }};
}

void check_weight(const Weight& weight, const Mapping& keys) {
  if (weight.mass && weight.conventional_mass) {
    keys[keys["conventional_mass"] ? "conventional_mass" : "conventional_correction"].objection(
        fmt::format("'{}' has both a mass and a conventional mass", weight.id),
        "Keep one, since the other follows from the volume; in a table, name it under 'columns'");
  }
  if (weight.volume && weight.density) {
    keys["density"].warning(fmt::format("'{}' has both a volume and a density", weight.id),
                            "The volume is used; remove the density");
  }
  if (weight.expansion && weight.expansion->value > PerKelvin{} &&
      weight.expansion->value < 1e-9 * units::per_kelvin) {
    keys["expansion"].objection(
        fmt::format("the expansion of '{}' is a million times too small", weight.id),
        "Write 48e-6 /K or 48 ppm/K, but not both factors");
  }
  if (weight.volume) {
    const double density = (weight.nominal / weight.volume->value).in(units::kg_m3);
    // In kg/m³: from hollow buoyancy artefacts to above osmium, the densest metal.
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

/// A certificate's value: whole, or as a correction to the nominal value.
std::optional<Uncertain<Mass>> read_certified(const Field& whole, const Field& correction,
                                              const Weight& weight) {
  if (whole && correction) {
    correction.objection(
        fmt::format("'{}' has both a '{}' and a '{}'", weight.id, whole.name(), correction.name()),
        "Keep one; in a table, name it under 'columns'");
  }
  auto value = whole ? whole.uncertain(measures::mass) : correction.uncertain(measures::difference);
  if (value && !whole) value->value += weight.nominal;
  if (!value || weight.nominal == Mass{} ||
      abs(value->value - weight.nominal) <= plausible_deviation(weight.nominal))
    return value;
  if (whole) {
    whole.objection(
        fmt::format("the {} of '{}' is far from its nominal value", whole.name(), weight.id),
        fmt::format(
            "Give the whole mass, such as '1 kg + 0.312 mg', or a '{}', and check the units",
            correction.name()));
  } else {
    correction.objection(
        fmt::format("the {} of '{}' is far too large for its nominal value", correction.name(),
                    weight.id),
        fmt::format(
            "Give the value minus the nominal value, or the whole as '{}', and check the units",
            whole.name()));
  }
  return value;
}

/// The unit that a nominal value ends in, unless it is the gram or one of its decimal kin.
std::string own_unit_in(const Field& nominal) {
  const auto symbol = symbol_in_any_case(Dimension::mass, trailing_unit(nominal.written()));
  return symbol && !symbol->ends_with('g') ? std::string(*symbol) : "";
}

/// Assumes the material's density for a weight that has none.
void read_material(const Field& field, Weight& weight) {
  const auto written = field.text();
  if (!written || weight.has_volume()) return;
  const std::map<std::string, std::string> other_names{
      {"stainless", "stainlesssteel"},  {"aluminum", "aluminium"},
      {"germansilver", "nickelsilver"}, {"graycastiron", "greycastiron"},
      {"castirongrey", "greycastiron"}, {"castironwhite", "whitecastiron"}};
  std::string name = squeezed(*written);
  if (other_names.contains(name)) name = other_names.at(name);
  std::vector<std::string_view> names;
  bool is_misspelt = false;
  for (const Material& material : usual_materials) {
    if (name == squeezed(material.name)) {
      weight.density = material.density;
      weight.density_assumed = true;
      return;
    }
    names.push_back(material.name);
    is_misspelt = is_misspelt || edit_distance(name, squeezed(material.name)) <= name.size() / 5;
  }
  const std::string cause =
      fmt::format("OIML R 111 gives no density for the material '{}'", *written);
  if (is_misspelt) return field.error(cause, suggest(*written, names));
  field.warning(cause, fmt::format("Give a 'density' if one is needed, or choose from: {}",
                                   fmt::join(names, ", ")));
}

Weight read_weight(const Field& field, const TableSpec& table, const OwnClasses& classes,
                   Lab& lab) {
  const Mapping keys(field, names_of(table.columns, &ColumnSpec::key));
  constexpr Measure<Volume> volume{Dimension::volume, "1e-6 mm3", "50 m3"};
  constexpr Measure<PerKelvin> expansion{Dimension::per_kelvin, "0 /K", "1000e-6 /K"};
  Weight weight{
      .id = keys.require("id", "K1").text().value_or(""),
      .nominal = keys.require("nominal", "1 kg").quantity(measures::mass).value_or(Mass{}),
      .instability = keys["instability"].spread(measures::mass_u).value_or(Uncertain<Mass>{}),
      .volume = keys["volume"].uncertain(volume),
      .density = keys["density"].uncertain(measures::solid_density),
      .mass_volume_correlation = keys["mass_volume_correlation"].number(-1, 1),
      .expansion = keys["expansion"].uncertain(expansion),
      .centre_height = keys["centre_height"].quantity(measures::height),
      .height = keys["height"].quantity(measures::height),
      .own_unit = own_unit_in(keys["nominal"])};
  weight.mass = read_certified(keys["mass"], keys["correction"], weight);
  weight.conventional_mass =
      read_certified(keys["conventional_mass"], keys["conventional_correction"], weight);
  read_material(keys["material"], weight);
  classes.assign(keys["class"], weight);
  if (const auto own = read_tolerance(keys["tolerance"], weight.nominal)) weight.tolerance = {*own};
  const auto text = [&](const char* key) { return keys[key].text().value_or(""); };
  lab.weight_details[weight.id] = {text("serial_number"),
                                   text("manufacturer"),
                                   text("certificate"),
                                   keys["calibrated_on"].date(),
                                   keys["calibrated_until"].date(),
                                   text("material"),
                                   text("set")};
  lab.weight_details[weight.id].calibrated_by = text("calibrated_by");
  if (weight.nominal > Mass{}) check_weight(weight, keys);
  return weight;
}

/// Null for a weight that is written out, and where a mistake is still to be reported.
const SourceFile* file_named_by(const Field& source, const NamedFiles& files) {
  const Node* name = source.is_scalar()   ? source.node()
                     : source.has("file") ? source.node()->find("file")
                                          : nullptr;
  if (name == nullptr || trimmed(name->text).empty() || printable(name->text) != name->text)
    return nullptr;
  return &files.get(std::string(trimmed(name->text)), source.where());
}

class WeightLister {
 public:
  explicit WeightLister(LabReading& reading) : reading_(reading) {}

  [[nodiscard]] const TableSpec& table() const { return table_; }

  void add(const Field& item, const std::vector<std::string>& other_names = {}) {
    if (++count_ > most_in_a_lab)
      throw InputError(item.where(), fmt::format("there are over {} weights", most_in_a_lab),
                       "Split the lab file");
    const std::size_t errors_before = item.diagnostics().error_count();
    Weight weight = read_weight(item, table_, *reading_.classes, reading_.lab);
    if (weight.id.empty()) return;
    if (const auto [first, is_new] = places_.emplace(weight.id, item.where()); !is_new) {
      const Location& there = first->second;
      return item.error(
          fmt::format("the weight '{}' is listed twice; it first stands on line {}{}", weight.id,
                      there.line, there.file == item.where().file ? "" : " of " + there.file),
          "Give each weight its own id");
    }
    reading_.lab.weight_details.at(weight.id).other_names = other_names;
    reading_.weights.push_back({item.where(), item.diagnostics().error_count() == errors_before});
    reading_.lab.weights.push_back(std::move(weight));
  }

 private:
  LabReading& reading_;
  TableSpec table_ = weight_table();
  std::map<std::string, Location> places_;
  std::size_t count_ = 0;
};

}  // namespace

void read_weights(const Mapping& lab, const NamedFiles& files, LabReading& reading) {
  reading.classes = std::make_shared<const OwnClasses>(lab["classes"], files);
  read_weight_list(lab["weights"], files, reading);
}

void read_weight_list(const Field& field, const NamedFiles& files, LabReading& reading) {
  WeightLister lister(reading);
  for (const Field& source : sources_in(field)) {
    const SourceFile* file = file_named_by(source, files);
    if (file != nullptr && is_xml(*file)) {
      for (const DccWeight& one : read_dcc_weights(*file, source))
        lister.add({&one.keys, "this item", {one.file, one.keys.line}, field.diagnostics()},
                   one.other_names);
    } else if (names_table(source)) {
      const Records records(source, lister.table(), files);
      for (const Field& item : records.items()) lister.add(item);
    } else {
      lister.add(source);
    }
  }
}

}  // namespace borda
