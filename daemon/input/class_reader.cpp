#include "daemon/input/class_reader.h"

#include <fmt/core.h>

#include "daemon/input/measures.h"
#include "daemon/input/tables/input_table.h"
#include "daemon/text/numbers.h"
#include "drivers/text.h"

namespace borda {
namespace {

/// "Class F" and "f" are the same.
std::string class_key(std::string_view name) {
  std::string key = lower_case(trimmed(name));
  if (key.starts_with("class")) key = trimmed(key.substr(std::string_view("class").size()));
  return key;
}

std::optional<AccuracyClass> oiml_class_called(std::string_view name) {
  const auto* found = std::ranges::find(accuracy_class_names, class_key(name), lower_case);
  if (found == accuracy_class_names.end()) return std::nullopt;
  return static_cast<AccuracyClass>(found - accuracy_class_names.begin());
}

}  // namespace

ColumnSpec tolerance_column() {
  return {.key = "tolerance",
          .form = ColumnSpec::Form::quantity,
          .aliases = {"mpe", "maximum_permissible_error"},
          .other_units = {"%", "ppm"}};
}

std::optional<Mass> read_tolerance(const Field& field, Mass nominal) {
  std::string_view text = field.written();
  if (consume(text, "±") && !text.starts_with("±")) {
    const Node bare = Node::scalar(std::string(text));
    return read_tolerance({&bare, field.name(), field.where(), field.diagnostics()}, nominal);
  }
  if (text.ends_with('%') || text.ends_with("ppm")) {
    const auto share = field.quantity(Measure<Fraction>{Dimension::fraction, "0.001 ppm", "50 %"});
    return share ? std::optional(*share * nominal) : std::nullopt;
  }
  const auto tolerance = field.quantity(measures::mass);
  if (tolerance && nominal > Mass{} && *tolerance >= nominal)
    field.objection("the tolerance is as large as the nominal value", "Check the units of both");
  return tolerance;
}

OwnClasses::OwnClasses(const Field& field, const NamedFiles& files) {
  const TableSpec table{.columns = {{"nominal",
                                     ColumnSpec::Form::quantity,
                                     Dimension::mass,
                                     {"nominal_mass", "denomination"}},
                                    tolerance_column(),
                                    {"class"}},
                        .required = {"nominal"},
                        .key_of_others = "tolerance"};
  const Records records(field, table, files);
  for (const Field& item : records.items()) {
    const Mapping keys(item, {"nominal", "tolerance", "class"});
    const auto nominal = keys.require("nominal", "1 lb").quantity(measures::mass);
    const Field tolerance = keys["tolerance"];
    if (!nominal || !tolerance) continue;
    if (tolerance.is_mapping() && !keys["class"]) {
      for (const auto& [name, value] : tolerance.entries()) add(value.name(), *nominal, value);
    } else if (const auto name = keys.require("class", "F").text()) {
      add(*name, *nominal, tolerance);
    }
  }
}

void OwnClasses::add(const std::string& name, Mass nominal, const Field& tolerance) {
  if (oiml_class_called(name)) {
    return tolerance.error(
        fmt::format("{} is a class of OIML R 111, whose table is built in", name),
        "Give your class another name, or list that column under 'ignore'");
  }
  Class& own = classes_.try_emplace(class_key(name), Class{name}).first->second;
  if (std::ranges::any_of(own.tolerances,
                          [&](const auto& row) { return same_nominal(row.first, nominal); })) {
    return tolerance.error(
        fmt::format("the class '{}' has {} twice", name, format_nominal(nominal)), "Keep one");
  }
  if (const auto size = read_tolerance(tolerance, nominal))
    own.tolerances.emplace_back(nominal, *size);
}

void OwnClasses::assign(const Field& field, Weight& weight) const {
  const auto name = field.text();
  if (!name || (weight.accuracy_class = oiml_class_called(*name))) return;
  const auto own = classes_.find(class_key(*name));
  if (own == classes_.end()) {
    std::vector<std::string_view> names(accuracy_class_names.begin(), accuracy_class_names.end());
    for (const auto& [key, one] : classes_) names.emplace_back(one.name);
    return field.error(
        fmt::format("'class' cannot be '{}', which is not of OIML R 111 or of the lab's 'classes'",
                    *name),
        suggest(*name, names));
  }
  weight.own_class = own->second.name;
  for (const auto& [nominal, size] : own->second.tolerances) {
    if (same_nominal(nominal, weight.nominal)) weight.tolerance = {size, true};
  }
}

}  // namespace borda
