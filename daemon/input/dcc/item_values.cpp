#include "daemon/input/dcc/item_values.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/weight.h"
#include "daemon/input/dcc/si_quantity.h"
#include "daemon/text/numbers.h"
#include "daemon/text/quantity_text.h"

namespace borda {
namespace {

constexpr const char* ask_issuer = "Ask its issuer what is meant, and type the values in";

bool same_number(double a, double b) {
  return std::abs(a - b) <= 1e-13 * std::abs(a);
}

double standard_u(const SiQuantity& quantity) {
  return quantity.expanded_u.value_or(0) / quantity.k;
}

/// It may be said several times, but only in one way.
std::optional<SiQuantity> stated_fact(const DccItem& item, ItemFact fact, Dimension dimension,
                                      const std::string& file) {
  std::optional<SiQuantity> first;
  if (!item.quantities.contains(fact)) return first;
  for (const XmlElement* element : item.quantities.at(fact)) {
    const SiQuantity one = read_si_quantity(*element, dimension, file);
    // No solid is as light as 10 kg/m³, so that is the air's.
    if (fact == ItemFact::density && one.value < 10) continue;
    if (first && !same_number(first->value, one.value))
      throw InputError(
          {file, one.line},
          fmt::format("this item has another value of the same quantity on line {}", first->line),
          ask_issuer);
    if (!first || one.expanded_u > first->expanded_u) first = one;
  }
  return first;
}

Node node_for(const SiQuantity& quantity, std::string_view unit) {
  const auto scalar = [&quantity](std::string text) {
    return Node{Node::Kind::scalar, std::move(text), {}, quantity.line};
  };
  Node node{.line = quantity.line};
  node["value"] = scalar(fmt::format("{:.15g} {}", quantity.value, unit));
  if (!quantity.expanded_u) return node["value"];
  node["U"] = scalar(fmt::format("{:.15g} {}", *quantity.expanded_u, unit));
  node["k"] = scalar(fmt::format("{}", quantity.k));
  return node;
}

/// Minus the nominal value, from the whole value, the deviation, or both.
std::optional<SiQuantity> correction_of(const DccItem& item, ItemFact of_whole, ItemFact of_error,
                                        Mass nominal, const std::string& file) {
  std::optional<SiQuantity> whole = stated_fact(item, of_whole, Dimension::mass, file);
  const std::optional<SiQuantity> error = stated_fact(item, of_error, Dimension::mass, file);
  if (whole) whole->value -= nominal.in(units::mg);
  std::optional<SiQuantity> found = error ? error : whole;
  if (!found) return found;
  if (whole && whole->expanded_u > found->expanded_u)
    std::tie(found->expanded_u, found->k) = std::tie(whole->expanded_u, whole->k);
  if (found->expanded_u.value_or(0) <= 0)
    throw InputError({file, found->line},
                     "this mass has no uncertainty, so it cannot serve as a standard's",
                     ask_issuer);
  // Each may be rounded to the first figure of U.
  if (whole && std::abs(whole->value - found->value) > *found->expanded_u / 2)
    throw InputError(
        {file, found->line},
        fmt::format("this deviation is not the value on line {} minus the nominal value",
                    whole->line),
        ask_issuer);
  if (abs(found->value * units::mg) > plausible_deviation(nominal))
    throw InputError(
        {file, found->line},
        fmt::format("this mass is far from its nominal value of {}", format_nominal(nominal)),
        ask_issuer);
  return found;
}

/// The label of a pound may keep its unit.
Node nominal_node(const SiQuantity& nominal) {
  const Parsed labelled = parse_quantity(nominal.label, Dimension::mass);
  if (const auto* value = std::get_if<double>(&labelled);
      value != nullptr && same_number(*value, nominal.value))
    return {Node::Kind::scalar, nominal.label, {}, nominal.line};
  return node_for({.value = nominal.value, .line = nominal.line}, "mg");
}

std::optional<Mass> given_nominal(const Node& weight) {
  const Node* given = weight.find("nominal");
  if (given == nullptr) return std::nullopt;
  const Parsed parsed = parse_quantity(given->text, Dimension::mass);
  if (const auto* value = std::get_if<double>(&parsed)) return *value * units::mg;
  return std::nullopt;
}

/// A density that is exactly a row of table B.7 was assumed, and must stay marked as that.
const Material* assumed_material(const SiQuantity& density) {
  const auto* found = std::ranges::find_if(usual_materials, [&density](const Material& one) {
    return same_number(one.density.value.in(units::kg_m3), density.value) &&
           same_number(one.density.u.in(units::kg_m3), standard_u(density));
  });
  return found == usual_materials.end() ? nullptr : found;
}

/// Of two forms of one thing, the one that has an uncertainty, and else the volume. Gives whether
/// there is any.
bool add_volume(const DccItem& item, const std::string& file, Node& weight) {
  const auto volume = stated_fact(item, ItemFact::volume, Dimension::volume, file);
  const auto density = stated_fact(item, ItemFact::density, Dimension::density, file);
  if (volume && (volume->expanded_u || !density || !density->expanded_u)) {
    weight["volume"] = node_for(*volume, "cm3");
  } else if (const Material* material = density ? assumed_material(*density) : nullptr) {
    weight["material"] = {Node::Kind::scalar, std::string(material->name), {}, density->line};
  } else if (density) {
    weight["density"] = node_for(*density, "kg/m3");
  }
  return volume || density;
}

/// The two masses differ by the buoyancy in air of 1.2 kg/m³, which gives the volume. The less
/// certain of them has the volume's uncertainty beside that of the other. Each is taken to be
/// rounded as Borda would, in the way that leaves the most for the volume. Nothing if that says
/// little.
std::optional<SiQuantity> volume_between(const SiQuantity& mass, const SiQuantity& conventional,
                                         Mass nominal) {
  const auto [finer, coarser] = std::minmax(
      mass, conventional,
      [](const SiQuantity& a, const SiQuantity& b) { return standard_u(a) < standard_u(b); });
  const auto digit = [](const SiQuantity& one) {
    return std::pow(10.0, -decimals_for(*one.expanded_u * units::mg));
  };
  const double variance = std::pow(standard_u(coarser), 2) -
                          std::pow(std::max(standard_u(finer) - digit(finer) / finer.k, 0.0), 2) +
                          (std::pow(digit(finer), 2) + std::pow(digit(coarser), 2)) / 12;
  const Mass as_steel =
      (nominal + conventional.value * units::mg) * (1 - conventional_air.in(conventional_density));
  const Volume volume = (nominal + mass.value * units::mg - as_steel) / conventional_air;
  const Volume u = std::sqrt(variance) * units::mg / conventional_air;
  // Knowing the material alone is about as good as a twentieth (OIML R 111, table B.7).
  if (20 * u > volume) return std::nullopt;
  return SiQuantity{
      .value = volume.in(units::cm3), .expanded_u = u.in(units::cm3), .line = mass.line};
}

}  // namespace

bool has_a_mass(const DccItem& item) {
  using enum ItemFact;
  return std::ranges::any_of(std::array{mass, mass_error, conventional, conventional_error},
                             [&item](ItemFact one) { return item.quantities.contains(one); });
}

VolumeFrom add_item_values(const DccItem& item, const std::string& file, Node& weight) {
  Mass nominal;
  if (const auto stated = stated_fact(item, ItemFact::nominal, Dimension::mass, file)) {
    weight["nominal"] = nominal_node(*stated);
    nominal = stated->value * units::mg;
  } else if (const auto given = given_nominal(weight)) {
    nominal = *given;
  } else {
    throw InputError({file, item.element->line}, "this item has no nominal value",
                     "Give it its 'nominal' under 'items', beside 'file'");
  }
  VolumeFrom from = add_volume(item, file, weight) ? VolumeFrom::statement : VolumeFrom::nowhere;
  if (const auto expansion = stated_fact(item, ItemFact::expansion, Dimension::per_kelvin, file))
    weight["expansion"] = node_for(*expansion, "/K");

  const auto mass = correction_of(item, ItemFact::mass, ItemFact::mass_error, nominal, file);
  const auto conventional =
      correction_of(item, ItemFact::conventional, ItemFact::conventional_error, nominal, file);
  if (from == VolumeFrom::nowhere && mass && conventional) {
    if (const auto volume = volume_between(*mass, *conventional, nominal)) {
      weight["volume"] = node_for(*volume, "cm3");
      from = VolumeFrom::both_masses;
    }
  }
  // The one with the smaller uncertainty owes the least to the volume, and so is the one that is
  // independent of it. The other follows from it.
  const bool takes_mass = !conventional || (mass && from != VolumeFrom::nowhere &&
                                            standard_u(*mass) < standard_u(*conventional));
  weight[takes_mass ? "correction" : "conventional_correction"] =
      node_for((takes_mass ? mass : conventional).value(), "mg");
  return from;
}

}  // namespace borda
