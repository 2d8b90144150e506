#include "daemon/certificate/digital_results.h"

#include <fmt/format.h>

#include "daemon/text/numbers.h"

namespace borda::dcc {
namespace {

constexpr const char* recommendation = "OIML R111-1:2004";

void add_methods(Element list, const Certificate& certificate) {
  const Element method =
      add_named(list, "usedMethod", std::string(traits_of(certificate.method).procedure),
                "basic_calibrationMethod");
  const std::string cycles =
      certificate.cycles.empty()
          ? ""
          : fmt::format("The weighing was in {} cycles. ", fmt::join(certificate.cycles, ", "));
  add_words(method, "description",
            cycles + (certificate.corrections == Correcting::all
                          ? "The results are corrected for the buoyancy of the air."
                          : "No correction for buoyancy was applied to the recorded differences."));
  const Element uncertainty = add_named(list, "usedMethod", "Uncertainty of measurement",
                                        "basic_methodMeasurementUncertainty");
  add_words(uncertainty, "description",
            "Each expanded uncertainty is the standard uncertainty times its coverage factor, "
            "rounded up to two significant figures.");
  add(uncertainty, "norm", "JCGM 100:2008");
}

/// `ids` are those of the standards that count, or null for all.
void add_equipment(Element list, const Certificate& certificate,
                   const std::vector<std::string>* ids) {
  for (const auto& [weight, details, had_run_out] : certificate.standards) {
    if (ids != nullptr && std::ranges::count(*ids, weight.id) == 0) continue;
    const Element standard =
        add_named(list, "measuringEquipment", "Standard of " + nominal_text(weight),
                  "basic_measurementStandard");
    add_class(standard, weight);
    if (had_run_out)
      add_words(standard, "description",
                fmt::format("Its certificate had run out on {}.",
                            format_date(details.calibrated_until.value())));
    const Element names = add(standard, "identifications");
    add_identification(names, "calibrationLaboratory", weight.id, "Name");
    add_identification(names, "manufacturer", details.serial_number, "Serial number",
                       "basic_serialNo");
    add_identification(names, "other", details.certificate, "Certificate");
    add_identification(names, "other", details.calibrated_by, "Calibrated by");
  }
}

void add_comparator_list(Element parent, const Certificate& certificate) {
  if (certificate.weights.empty() || certificate.comparators.empty()) return;
  const Element list = add(parent, "measuringEquipments");
  for (const auto& [name, identity] : certificate.comparators) {
    const Element names =
        add(add_named(list, "measuringEquipment", "Mass comparator", "mass_comparator"),
            "identifications");
    add_identification(names, "calibrationLaboratory", name, "Name");
    add_identification(names, "manufacturer", identity.serial_number, "Serial number",
                       "basic_serialNo");
  }
}

void add_air(Element list, const Conditions& conditions) {
  const auto add_extent = [&list](const char* name, const char* type, const auto& extent, auto unit,
                                  int decimals, const char* symbol) {
    if (!extent) return;
    const Element data = add(add_named(list, "influenceCondition", name, type), "data");
    const std::string expanded = rounded_digits({0, extent->u.in(unit)}).second;
    for (const auto& [end, end_type, value] : {std::tuple("Least", "basic_min", extent->least),
                                               std::tuple("Most", "basic_max", extent->most)}) {
      const Element real =
          add_real(data, end, end_type, fmt::format("{:.{}f}", value.in(unit), decimals), symbol);
      if (!expanded.empty()) add_expanded(real, expanded, 2);
    }
  };
  add_extent("Air temperature", "basic_temperature", conditions.temperature, units::celsius, 2,
             "\\degreecelsius");
  add_extent("Relative humidity", "basic_humidityRelative", conditions.humidity, units::one, 3,
             "\\one");
  add_extent("Air pressure", "mass_airPressure", conditions.pressure, units::pa, 0, "\\pascal");
  add_extent(
      conditions.air_is_estimated ? "Air density, estimated from the altitude" : "Air density",
      "mass_airDensity", conditions.air_density, units::kg_m3, 4, kilogram_per_cubic_metre);
  if (list.first_child().empty())
    add_words(add_named(list, "influenceCondition", "Air"), "data/text",
              "The ambient conditions were not recorded with these data.");
}

void add_properties(Element list, const CertifiedWeight& one) {
  using enum CertifiedWeight::DensityFrom;
  const auto add_property = [&](const char* name, const char* type, const char* origin,
                                const auto& value, auto unit, const char* symbol) {
    if (!value) return;
    const Element condition = add_named(list, "influenceCondition", name, type);
    add_words(condition, "description", origin);
    add_measured(add(condition, "data"), name, nullptr, {value->value.in(unit), value->u.in(unit)},
                 symbol);
  };
  constexpr const char* given = "Given beforehand, and not measured in this calibration.";
  const char* origin = one.density_from == material
                           ? "Assumed from the material, by table B.7 of OIML R 111-1."
                       : one.density_from == measurement ? "Measured in this calibration."
                                                         : given;
  add_property("Density of the weight at 20 °C", "mass_density", origin, one.density, units::kg_m3,
               kilogram_per_cubic_metre);
  add_property("Volume of the weight at 20 °C", "mass_volume", origin, one.volume, units::cm3,
               "\\centi\\metre\\tothe{3}");
  add_property("Cubic expansion coefficient", "mass_cubicExpansionCoefficient", given,
               one.result.weight.expansion, units::per_kelvin, "\\kelvin\\tothe{-1}");
}

void add_status(Element list, const char* status, const char* words) {
  const Element condition = add_named(list, "influenceCondition", "State of the weight");
  add(condition, "status", status);
  add_words(condition, "data/text", words);
}

std::pair<const char*, const char*> verdict_for(ClassDecision decision) {
  switch (decision) {
    case ClassDecision::conforms:
      break;
    case ClassDecision::out_of_tolerance:
      return {"fail",
              "The weight is out of tolerance: its deviation exceeds the MPE by more than U."};
    case ClassDecision::density_outside:
      return {"fail", "The density of the weight is outside the limits of table 5."};
    case ClassDecision::just_outside:
      return {"conditionalFail",
              "Undecided: the deviation exceeds the MPE, but by no more than U."};
    case ClassDecision::u_too_large:
      return {"conditionalPass",
              "Undecided: the deviation is within the MPE, but the laboratory's uncertainty "
              "exceeds MPE/3."};
    case ClassDecision::just_inside:
      return {"conditionalPass", "Undecided: the deviation is within the MPE, but by less than U."};
    case ClassDecision::too_few_cycles:
      return {"conditionalPass",
              "Undecided: the calibration had fewer weighing cycles than the class requires."};
  }
  return {"pass", "The weight conforms."};
}

void add_conformity(Element quantity, const WeightResult& one) {
  const Conformity& found = one.conformity.value();
  const Element statement =
      add_named(quantity, "measurementMetaData/metaData",
                "Conformity with " + requirement_of(one.weight), "basic_conformity");
  add(statement, "convention",
      "Guard band w = U: the deviation is at most MPE - U in size, and U is at most MPE/3.");
  add(statement, "norm", recommendation);
  add(statement, "reference",
      one.weight.tolerance ? "Clauses 5.2 and 5.3, with a specified tolerance as the MPE"
                           : "Clauses 5.2 and 5.3, and table 1");
  const auto [verdict, words] = verdict_for(found.decision());
  add_words(
      statement, "declaration",
      fmt::format("{} Assessed: deviation, uncertainty{}{}. No other requirement was assessed.",
                  words, found.density_ok ? ", density (table 5)" : "",
                  found.cycles_ok ? ", number of cycles (table C.3)" : ""));
  add(statement, "conformity", verdict);
  const Element limits = add(statement, "data");
  add_exact_mass(limits, "Lower tolerance limit", "basic_toleranceLimitLower",
                 -found.permissible_error);
  add_exact_mass(limits, "Upper tolerance limit", "basic_toleranceLimitUpper",
                 found.permissible_error);
  const Mass accepted =
      found.permissible_error -
      round_for_certificate(one.certified(*one.conventional)).value_or(Rounded{}).expanded_u;
  if (accepted < Mass{}) return;
  add_exact_mass(limits, "Lower acceptance limit", "basic_acceptanceLimitLower", -accepted);
  add_exact_mass(limits, "Upper acceptance limit", "basic_acceptanceLimitUpper", accepted);
}

void add_values(Element results, const WeightResult& one, bool has_cmc) {
  for (const auto& [name, type, value] :
       {std::tuple("Conventional mass", "mass_conventionalMass", &one.conventional),
        std::tuple("Mass", "mass_mass", &one.mass)}) {
    if (!*value) continue;
    const Element data = add(add_named(results, "result", name, type), "data");
    add_nominal(data, one.weight);
    const Assessed stated = one.certified(**value);
    const Element whole =
        add_mass(data, name, "basic_measuredValue", one.weight.nominal, stated).parent();
    const Element deviation =
        add_mass(data, "Deviation from the nominal value", "basic_measurementError", {}, stated)
            .parent();
    if (value == &one.conventional && one.conformity) add_conformity(deviation, one);
    if (!has_cmc) continue;
    Element within = add(whole, "measurementMetaData/metaData");
    within.append_attribute("refType") = "basic_isInCMC";
    within.append_attribute("refId") = cmc_id;
    add(within, "validXMLList", one.cmc ? "true" : "false");
  }
}

/// Up to its conditions. The Schematron rules look for all of this in each measurement by itself.
Element open_measurement(Element list, const Certificate& certificate, const std::string& name,
                         std::size_t item, const std::vector<std::string>* standards) {
  Element measurement = add_named(list, "measurementResult", name);
  measurement.append_attribute("refId") = item_id(item).c_str();
  add_methods(add(measurement, "usedMethods"), certificate);
  add_software(measurement, "usedSoftware");
  const Element equipment = add(measurement, "measuringEquipments");
  add_equipment(equipment, certificate, standards);
  if (equipment.first_child().empty()) measurement.remove_child(equipment);
  add_air(add(measurement, "influenceConditions"), certificate.conditions);
  return measurement;
}

}  // namespace

std::string item_id(std::size_t index) {
  return fmt::format("item_{}", index + 1);
}

void add_class(Element parent, const Weight& weight) {
  if (weight.class_name().empty()) return;
  const Element element = add(parent, "equipmentClass");
  add(element, "reference",
      weight.accuracy_class ? recommendation : "The laboratory's table of classes");
  add(element, "classID", weight.class_name());
}

Element add_nominal(Element data, const Weight& weight) {
  Element real = add_exact_mass(data, "Nominal value", "basic_nominalValue", weight.nominal);
  real.prepend_child("si:label").text() = nominal_text(weight).c_str();
  return real;
}

void add_results(Element list, const Certificate& certificate) {
  add_comparator_list(list, certificate);
  for (std::size_t index = 0; index < certificate.weights.size(); ++index) {
    const CertifiedWeight& one = certificate.weights[index];
    const Element left = open_measurement(
        list, certificate, "Calibration of " + one.result.weight.id, index, &one.standards);
    add_properties(left.last_child(), one);
    if (one.as_found || one.is_adjusted)
      add_status(left.last_child(), "afterAdjustment",
                 one.is_adjusted ? "As left, after adjustment."
                                 : "As left, after cleaning or adjustment.");
    add_values(add(left, "results"), one.result, certificate.has_cmc);
    if (!one.as_found) continue;
    const Element found = open_measurement(
        list, certificate, fmt::format("Calibration of {} as found", one.result.weight.id), index,
        &one.standards_as_found);
    add_status(found.last_child(), "beforeAdjustment", "As found, before cleaning or adjustment.");
    add_values(add(found, "results"), *one.as_found, certificate.has_cmc);
  }
  if (certificate.errors.empty()) return;
  const Element results =
      add(open_measurement(list, certificate, "Errors of indication", 0, nullptr), "results");
  for (const auto& [load, error] : certificate.errors) {
    const Element data =
        add(add_named(results, "result", "Error of indication at " + format_nominal(load)), "data");
    add_exact_mass(data, "Load", "basic_nominalValue", load);
    add_mass(data, "Error of indication", "basic_measurementError", {}, error);
  }
}

}  // namespace borda::dcc
