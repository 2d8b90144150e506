// The result as a Digital Calibration Certificate. Programs read it by the refType names that 0.1.0
// has released, so change none. `borda certificate` writes one with today's names.

#include <fmt/format.h>

#include "daemon/reports/dcc_elements.h"
#include "daemon/reports/report_formats.h"
#include "daemon/reports/result_report.h"
#include "daemon/reports/sections.h"
#include "daemon/text/numbers.h"

namespace borda::dcc {
namespace {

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
                              "the country {} or the date {} stands in.",
                              fmt::join(lacking, ", "), no_country, no_date)});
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

  add_software(data, "dccSoftware");
  const Element core = add(data, "coreData");
  add(core, "countryCodeISO3166_1", laboratory.country.empty() ? no_country : laboratory.country);
  add(core, "usedLangCodeISO639_1", "en");
  add(core, "mandatoryLangCodeISO639_1", "en");
  add(core, "uniqueIdentifier", identifier + (details.number.empty() ? not_given : details.number));
  if (result.run)
    add_identification(add(core, "identifications"), "calibrationLaboratory", result.run->hash,
                       "Journal hash");
  const std::vector<UtcTime> days = days_of(result);
  add(core, "beginPerformanceDate", days.empty() ? no_date : format_date(days.front()));
  add(core, "endPerformanceDate", days.empty() ? no_date : format_date(days.back()));
  add(core, "performanceLocation", "laboratory");
  add_items(add(data, "items"), result);
  add_people(data, laboratory, details);

  statements.emplace_back(
      "Each expanded uncertainty is the standard uncertainty times its coverage factor, for a "
      "coverage probability of 95.45 %.");
  std::ranges::copy(result.findings.texts(Severity::note), std::back_inserter(statements));
  const Element list = add(data, "statements");
  for (const std::string& statement : statements)
    add_words(list, "statement/declaration", statement);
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
  const Element conditions = add(measurement, "influenceConditions");
  // The Schematron rules want a condition for every result.
  if (airs.empty()) {
    add_words(add_named(conditions, "influenceCondition", "Air"), "data/text",
              "No value of the air enters this result.");
    return;
  }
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
  add_range("Air density", "airDensity", &Air::density, units::kg_m3, 4, kilogram_per_cubic_metre);
}

Element begin_measurement(Element parent, const Result& result, const std::string& name, int item) {
  Element measurement = add_named(parent, "measurementResult", name);
  measurement.append_attribute("refId") = fmt::format("item_{}", item).c_str();
  add_named(measurement, "usedMethods/usedMethod", std::string(result.scheme.traits().procedure));
  add_software(measurement, "usedSoftware");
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
    add_exact_mass(values, "Nominal value", "nominalValue", one.weight.nominal);
    add_mass(values, name, "measurementValue", one.weight.nominal, one.stated(**value));
  }
  if (one.volume && result.scheme.traits().finds_volumes) {
    add_measured(data("Volume at 20 °C", "volume"), "Volume", "measurementValue",
                 {one.volume->value.in(units::cm3), one.volume->u.in(units::cm3)},
                 "\\centi\\metre\\tothe{3}");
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
  add_words(conformity, "declaration", conformity_text(one.weight, *one.conformity));
  add(conformity, "conformity", one.conformity->conforms() ? "pass" : "fail");
}

void add_balance(Element results, const Result& result) {
  if (const auto* found = std::get_if<MicrobalanceResult>(&result.method)) {
    for (const auto& [load, error] : found->solution.errors) {
      const Element data = add(
          add_named(results, "result", "Error of indication at " + format_nominal(load)), "data");
      add_exact_mass(data, "Load", "nominalValue", load);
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

void add_measurements(Element measurements, const Result& result) {
  if (result.scheme.traits().of_balance)
    add_balance(begin_measurement(measurements, result, title_of(result), 1), result);
  int item = 0;
  for (const WeightResult* one : certified_weights(result)) {
    add_weight(begin_measurement(measurements, result, "Calibration of " + one->weight.id, ++item),
               result, *one);
  }
}

}  // namespace
}  // namespace borda::dcc

namespace borda {

std::vector<std::string> lacking_particulars(const Party& laboratory,
                                             const CertificateDetails& details) {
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
  return lacking;
}

std::vector<std::string> lacking_for_certificate(const Result& result) {
  const CertificateDetails& details = result.scheme.certificate;
  std::vector<std::string> lacking =
      lacking_particulars(details.laboratory.value_or(result.scheme.lab.site.laboratory), details);
  if (dcc::days_of(result).empty()) lacking.emplace_back("certificate.measured");
  return lacking;
}

std::string result_dcc(const Result& result) {
  pugi::xml_document document;
  const dcc::Element root = dcc::add_root(document);
  dcc::add_administration(dcc::add(root, "administrativeData"), result);
  dcc::add_measurements(dcc::add(root, "measurementResults"), result);
  return dcc::text_of(document);
}

}  // namespace borda
