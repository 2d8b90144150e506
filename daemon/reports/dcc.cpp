// The result as a Digital Calibration Certificate of PTB's schema 3.3.0, with D-SI 2.2.1.

#include <fmt/format.h>
#include <pugixml.hpp>

#include <cmath>
#include <sstream>

#include "daemon/reports/report_formats.h"
#include "daemon/reports/result_report.h"
#include "daemon/reports/sections.h"
#include "daemon/text/numbers.h"
#include "daemon/version.h"
#include "drivers/text.h"

namespace borda {
namespace {

using Element = pugi::xml_node;

constexpr const char* not_given = "NOT GIVEN";

/// Adds nested elements, "a/b/c", and gives the innermost. They are DCC's unless they have a
/// prefix.
Element add(Element parent, std::string_view path, const std::string& text = "") {
  while (!path.empty()) {
    const std::string name(path.substr(0, path.find('/')));
    path.remove_prefix(std::min(name.size() + 1, path.size()));
    parent =
        parent.append_child((name.find(':') == std::string::npos ? "dcc:" + name : name).c_str());
  }
  if (!text.empty()) parent.text() = printable(text).c_str();
  return parent;
}

Element add_named(Element parent, std::string_view path, const std::string& name,
                  const char* type = nullptr) {
  Element element = add(parent, path);
  if (type != nullptr) element.append_attribute("refType") = type;
  add(element, "name/content", name.empty() ? not_given : name);
  return element;
}

void add_party(Element contact, const Party& party) {
  add(contact, "name/content", party.name.empty() ? not_given : party.name);
  if (!party.email.empty()) add(contact, "eMail", party.email);
  const Element location = add(contact, "location");
  for (const auto& [name, text] : {std::pair("street", party.street),
                                   {"postCode", party.post_code},
                                   {"city", party.city},
                                   {"countryCode", party.country}}) {
    if (!text.empty()) add(location, name, text);
  }
  if (location.first_child().empty()) add(location, "further/content", not_given);
}

Element add_real(Element parent, const std::string& name, const char* type,
                 const std::string& value, const char* unit) {
  const Element real = add(add_named(parent, "quantity", name, type), "si:real");
  add(real, "si:value", value);
  add(real, "si:unit", unit);
  return real;
}

void add_expanded(Element real, const std::string& expanded, double k) {
  const Element uncertainty = add(real, "si:measurementUncertaintyUnivariate/si:expandedMU");
  add(uncertainty, "si:valueExpandedMU", expanded);
  add(uncertainty, "si:coverageFactor", fmt::format("{:.3g}", k));
  add(uncertainty, "si:coverageProbability", "0.9545");
}

std::string kilograms(Mass mass) {
  return fmt::format("{:.15g}", mass.in(units::kg));
}

/// Rounded as on paper.
void add_mass(Element data, const std::string& name, const char* type, Mass nominal,
              const Assessed& value) {
  const std::optional<Rounded> rounded = round_for_certificate(value);
  const auto digits = [&](Mass mass) {
    return fmt::format("{:.{}f}", mass.in(units::kg) + 0.0, std::max(rounded->decimals + 6, 0));
  };
  const Element real = add_real(
      data, name, type,
      rounded ? digits(nominal + rounded->value) : kilograms(nominal + value.value), "\\kilogram");
  if (rounded) add_expanded(real, digits(rounded->expanded_u), value.k);
}

bool is_unknown(const WeightResult& one) {
  return one.role == Role::unknown;
}

std::vector<const WeightResult*> certified_weights(const Result& result) {
  std::vector<const WeightResult*> weights;
  const bool has_unknown = std::ranges::any_of(result.weights, is_unknown);
  for (const WeightResult& one : result.weights) {
    if (!result.scheme.traits().of_balance && (is_unknown(one) || !has_unknown))
      weights.push_back(&one);
  }
  return weights;
}

std::vector<UtcTime> days_of(const Result& result) {
  if (const auto period = result.period()) return {period->low, period->high};
  return {result.scheme.certificate.measured.begin(), result.scheme.certificate.measured.end()};
}

void add_identification(Element list, const char* issuer, const std::string& value,
                        const char* name) {
  if (value.empty()) return;
  const Element one = add(list, "identification");
  add(one, "issuer", issuer);
  add(one, "value", value);
  add(one, "name/content", name);
}

void add_items(Element items, const Result& result) {
  if (result.scheme.traits().of_balance) {
    Element item = add_named(items, "item", "Balance");
    item.append_attribute("id") = "item_1";
    const ComparatorSpec balance = result.scheme.comparator.value_or(ComparatorSpec{not_given});
    const Element names = add(item, "identifications");
    add_identification(names, "calibrationLaboratory", balance.name, "Name");
    if (result.run && result.run->progress.identities().contains(balance.name)) {
      add_identification(names, "manufacturer",
                         result.run->progress.identities().at(balance.name).serial_number,
                         "Serial number");
    }
  }
  int number = 0;
  for (const WeightResult* one : certified_weights(result)) {
    const WeightDetails& details = result.scheme.lab.weight_details.at(one->weight.id);
    Element item = add_named(items, "item", "Weight of " + nominal_text(one->weight));
    item.append_attribute("id") = fmt::format("item_{}", ++number).c_str();
    if (!details.manufacturer.empty()) add_named(item, "manufacturer", details.manufacturer);
    const Element names = add(item, "identifications");
    add_identification(names, "calibrationLaboratory", one->weight.id, "Name");
    add_identification(names, "manufacturer", details.serial_number, "Serial number");
  }
}

void add_administration(Element data, const Result& result) {
  const CertificateDetails& details = result.scheme.certificate;
  const Party laboratory = details.laboratory.value_or(result.scheme.lab.site.laboratory);
  std::vector<Stamp> stamps = stamps_of(result);
  if (const auto lacking = lacking_for_certificate(result); !lacking.empty()) {
    stamps.push_back(
        {"DRAFT", fmt::format("these are not given: {}. Where the schema needs a value, NOT GIVEN, "
                              "the country ZZ or the date 0001-01-01 stands in.",
                              fmt::join(lacking, ", "))});
  }
  std::string identifier;
  std::vector<std::string> statements;
  for (const Stamp& stamp : stamps) {
    identifier += stamp.word + " ";
    statements.push_back(stamp.sentence());
  }
  std::ranges::copy(result.findings.texts(Severity::failure), std::back_inserter(statements));
  for (const std::string& warning : result.findings.texts(Severity::warning))
    statements.push_back("Warning: " + warning);

  add(add_named(data, "dccSoftware/software", "Borda"), "release", std::string(version));
  const Element core = add(data, "coreData");
  add(core, "countryCodeISO3166_1", laboratory.country.empty() ? "ZZ" : laboratory.country);
  add(core, "usedLangCodeISO639_1", "en");
  add(core, "mandatoryLangCodeISO639_1", "en");
  add(core, "uniqueIdentifier", identifier + (details.number.empty() ? not_given : details.number));
  if (result.run)
    add_identification(add(core, "identifications"), "calibrationLaboratory", result.run->hash,
                       "Journal hash");
  const std::vector<UtcTime> days = days_of(result);
  add(core, "beginPerformanceDate", days.empty() ? "0001-01-01" : format_date(days.front()));
  add(core, "endPerformanceDate", days.empty() ? "0001-01-01" : format_date(days.back()));
  add(core, "performanceLocation", "laboratory");
  add_items(add(data, "items"), result);
  add_party(add(data, "calibrationLaboratory/contact"), laboratory);
  const Element persons = add(data, "respPersons");
  add(add_named(persons, "respPerson/person", details.signed_by).parent(), "mainSigner", "true");
  if (!details.performed_by.empty()) add_named(persons, "respPerson/person", details.performed_by);
  add_party(add(data, "customer"), details.customer);

  statements.emplace_back(
      "Each expanded uncertainty is the standard uncertainty times its coverage factor, for a "
      "coverage probability of 95.45 %.");
  std::ranges::copy(result.findings.texts(Severity::note), std::back_inserter(statements));
  const Element list = add(data, "statements");
  for (const std::string& statement : statements)
    add(list, "statement/declaration/content", statement);
}

std::vector<Air> airs_of(const Problem& problem) {
  std::vector<Air> airs;
  for (const Observation& one : problem.observations) {
    if (one.air) airs.push_back(*one.air);
  }
  return airs;
}

std::vector<Air> airs_of(const DesignResult& design) {
  return airs_of(design.problem);
}

std::vector<Air> airs_of(const AerostaticResult& found) {
  return airs_of(found.problem);
}

std::vector<Air> airs_of(const MicrobalanceResult& found) {
  std::vector<Air> airs;
  for (const LoadedCycle& one : found.cycles) {
    if (one.air) airs.push_back(*one.air);
  }
  return airs;
}

std::vector<Air> airs_of(const AssessmentResult& /*found*/) {
  return {};
}

void add_conditions(Element measurement, const Result& result) {
  const std::vector<Air> airs =
      std::visit([](const auto& method) { return airs_of(method); }, result.method);
  if (airs.empty()) return;
  const Element conditions = add(measurement, "influenceConditions");
  const auto add_range = [&](const char* name, const char* type, auto Air::*member, auto unit,
                             int decimals, const char* symbol) {
    const auto [least, most] = std::ranges::minmax(airs, {}, member);
    const Element data = add(add_named(conditions, "influenceCondition", name, type), "data");
    add_real(data, "from", "min", fmt::format("{:.{}f}", (least.*member).in(unit), decimals),
             symbol);
    add_real(data, "to", "max", fmt::format("{:.{}f}", (most.*member).in(unit), decimals), symbol);
  };
  // Air that was typed in as a density alone is at a nominal 20 °C.
  if (std::ranges::any_of(
          airs, [](const Air& air) { return air.temperature != reference_temperature; })) {
    add_range("Air temperature", "temperature", &Air::temperature, units::celsius, 2,
              "\\degreecelsius");
  }
  add_range("Air density", "airDensity", &Air::density, units::kg_m3, 4,
            "\\kilogram\\metre\\tothe{-3}");
}

Element begin_measurement(Element parent, const Result& result, const std::string& name, int item) {
  Element measurement = add_named(parent, "measurementResult", name);
  measurement.append_attribute("refId") = fmt::format("item_{}", item).c_str();
  add_named(measurement, "usedMethods/usedMethod", std::string(result.scheme.traits().procedure));
  Element equipment;
  for (const auto& [index, role] : result.scheme.roles) {
    if (role != Role::reference) continue;
    if (equipment.empty()) equipment = add(measurement, "measuringEquipments");
    const Weight& weight = result.scheme.lab.weights[index];
    const Element names = add(
        add_named(equipment, "measuringEquipment", "Reference weight of " + nominal_text(weight)),
        "identifications");
    add_identification(names, "calibrationLaboratory", weight.id, "Name");
    add_identification(names, "other", result.scheme.lab.weight_details.at(weight.id).certificate,
                       "Certificate");
  }
  add_conditions(measurement, result);
  return add(measurement, "results");
}

void add_weight(Element results, const Result& result, const WeightResult& one) {
  const auto data = [&](const char* name, const char* type) {
    return add(add_named(results, "result", name, type), "data");
  };
  for (const auto& [name, type, value] :
       {std::tuple("Mass", "mass", &one.mass),
        std::tuple("Conventional mass", "conventionalMass", &one.conventional)}) {
    if (!*value) continue;
    const Element values = data(name, type);
    add_real(values, "Nominal value", "nominalValue", kilograms(one.weight.nominal), "\\kilogram");
    add_mass(values, name, "measurementValue", one.weight.nominal, one.stated(**value));
  }
  if (one.volume && result.scheme.traits().finds_volumes) {
    const int decimals = decimals_for(2 * one.volume->u * units::kg_m3);
    const Element real =
        add_real(data("Volume at 20 °C", "volume"), "Volume", "measurementValue",
                 fmt::format("{:.{}f}", one.volume->value.in(units::cm3), decimals),
                 "\\centi\\metre\\tothe{3}");
    add_expanded(real,
                 fmt::format("{:.{}f}",
                             std::ceil(2 * one.volume->u.in(units::cm3)*std::pow(10, decimals)) /
                                 std::pow(10, decimals),
                             decimals),
                 2);
  }
  if (!one.conformity) return;
  const std::optional<Tolerance>& tolerance = one.weight.tolerance;
  const Element conformity = add(results.parent(), "measurementMetaData/metaData");
  add(conformity, "norm",
      fmt::format("{}{}",
                  !tolerance            ? "OIML R 111-1, class "
                  : tolerance->of_class ? "Class "
                                        : "Tolerance ",
                  requirement_of(one.weight)));
  add(conformity, "conformity", one.conformity->conforms() ? "pass" : "fail");
}

void add_balance(Element results, const Result& result) {
  if (const auto* found = std::get_if<MicrobalanceResult>(&result.method)) {
    for (const auto& [load, error] : found->solution.errors) {
      const Element data = add(
          add_named(results, "result", "Error of indication at " + format_nominal(load)), "data");
      add_real(data, "Load", "nominalValue", kilograms(load), "\\kilogram");
      add_mass(data, "Error of indication", "measurementError", {}, error);
    }
    return;
  }
  for (const Section& section : sections_of(result)) {
    if (section.verbatim) continue;
    const Element data = add(add_named(results, "result", section.title), "data");
    for (const std::vector<Cell>& row : section.rows) {
      std::string subject;
      for (std::size_t i = 0; i < row.size(); ++i) {
        if (!row[i].number && !row[i].text.empty()) subject += row[i].text + ", ";
        if (!row[i].number) continue;
        add_real(data, subject + section.columns[i].heading, nullptr, row[i].text,
                 section.columns[i].unit == "mg" ? "\\milli\\gram" : "\\one");
      }
    }
  }
}

}  // namespace

std::vector<std::string> lacking_for_certificate(const Result& result) {
  const CertificateDetails& details = result.scheme.certificate;
  const Party laboratory = details.laboratory.value_or(result.scheme.lab.site.laboratory);
  std::vector<std::string> lacking;
  for (const auto& [key, text] : {std::pair("site.name", laboratory.name),
                                  {"site.city", laboratory.city},
                                  {"site.country", laboratory.country},
                                  {"certificate.number", details.number},
                                  {"certificate.customer.name", details.customer.name},
                                  {"certificate.customer.city", details.customer.city},
                                  {"certificate.signed_by", details.signed_by}}) {
    if (text.empty()) lacking.emplace_back(key);
  }
  if (days_of(result).empty()) lacking.emplace_back("certificate.measured");
  return lacking;
}

std::string result_dcc(const Result& result) {
  pugi::xml_document document;
  Element root = add(document.root(), "digitalCalibrationCertificate");
  root.append_attribute("xmlns:dcc") = "https://ptb.de/dcc";
  root.append_attribute("xmlns:si") = "https://ptb.de/si";
  root.append_attribute("schemaVersion") = "3.3.0";
  add_administration(add(root, "administrativeData"), result);
  const Element measurements = add(root, "measurementResults");
  if (result.scheme.traits().of_balance)
    add_balance(begin_measurement(measurements, result, title_of(result), 1), result);
  int item = 0;
  for (const WeightResult* one : certified_weights(result)) {
    add_weight(begin_measurement(measurements, result, "Calibration of " + one->weight.id, ++item),
               result, *one);
  }
  std::ostringstream text;
  document.save(text, "  ");
  return text.str();
}

}  // namespace borda
