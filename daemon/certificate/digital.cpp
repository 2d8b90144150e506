// The administrative data of the DCC. Its results are in digital_results.cpp.

#include "daemon/certificate/digital.h"

#include <fmt/format.h>

#include "daemon/certificate/digital_results.h"
#include "daemon/text/numbers.h"
#include "drivers/text.h"

namespace borda::dcc {
namespace {

void add_vocabularies(Element list) {
  for (const auto& [prefix, name, link] :
       {std::tuple("basic", "Terms for all quantities",
                   "https://digilab.ptb.de/dkd/refType/vocab/index.php?tema=2"),
        std::tuple("mass", "Terms for mass, after the expert report DKD-E 7-2",
                   "https://doi.org/10.7795/550.20240119B")}) {
    const Element definition = add_named(list, "refTypeDefinition", name);
    add(definition, "namespace", prefix);
    add(definition, "link", link);
  }
}

void add_core_data(Element core, const Certificate& certificate) {
  const CertificateDetails& details = certificate.details;
  add(core, "countryCodeISO3166_1",
      certificate.laboratory.country.empty() ? no_country : certificate.laboratory.country);
  add(core, "usedLangCodeISO639_1", "en");
  add(core, "mandatoryLangCodeISO639_1", "en");
  std::string identifier;
  for (const Stamp& stamp : certificate.stamps()) identifier += stamp.word + " ";
  add(core, "uniqueIdentifier", identifier + (details.number.empty() ? not_given : details.number));
  if (certificate.run || !details.order.empty()) {
    const Element names = add(core, "identifications");
    add_identification(names, "customer", details.order, "Order", "basic_orderNo");
    add_identification(names, "calibrationLaboratory", certificate.journal_hash, "Journal hash");
  }
  if (details.received) add(core, "receiptDate", format_date(*details.received));
  const auto& days = certificate.conditions.days;
  add(core, "beginPerformanceDate", days ? format_date(days->low) : no_date);
  add(core, "endPerformanceDate", days ? format_date(days->high) : no_date);
  add(core, "performanceLocation", "laboratory");
  if (certificate.issuance.day) add(core, "issueDate", format_date(*certificate.issuance.day));
  if (certificate.issuance.replaces.empty()) return;
  const Element change = add(core, "reportAmendedSubstituted");
  add(change, "typeOfChange", "substituted");
  add(change, "replacedUniqueIdentifier", certificate.issuance.replaces);
}

void add_weight_item(Element items, const CertifiedWeight& one, std::size_t index) {
  const Weight& weight = one.result.weight;
  Element item = add_named(items, "item", "Weight of " + nominal_text(weight));
  item.append_attribute("id") = item_id(index).c_str();
  add_class(item, weight);
  if (!one.details.manufacturer.empty()) add_named(item, "manufacturer", one.details.manufacturer);
  const Element names = add(item, "identifications");
  add_identification(names, "calibrationLaboratory", weight.id, "Name");
  add_identification(names, "manufacturer", one.details.serial_number, "Serial number",
                     "basic_serialNo");
  add_identification(names, "manufacturer", one.details.material, "Material", "mass_material");
  Element nominal = add_nominal(add(item, "itemQuantities"), weight).parent();
  nominal.set_name("dcc:itemQuantity");
}

void add_set(Element items, const Certificate& certificate) {
  const std::vector<CertifiedWeight>& weights = certificate.weights;
  using One = const CertifiedWeight&;
  const std::string& item = certificate.details.item;
  add(items, "name/content",
      !item.empty()        ? item
      : weights.size() > 1 ? fmt::format("Set of {} weights", weights.size())
                           : "Weight");
  if (!common_to(weights, [](One one) { return one.result.weight.class_name(); }).empty())
    add_class(items, weights[0].result.weight);
  if (const std::string maker =
          common_to(weights, [](One one) { return one.details.manufacturer; });
      !maker.empty())
    add_named(items, "manufacturer", maker);
  if (const std::string set = common_to(weights, [](One one) { return one.details.set; });
      !set.empty())
    add_identification(add(items, "identifications"), "owner", set, "Set");
  for (std::size_t index = 0; index < weights.size(); ++index)
    add_weight_item(items, weights[index], index);
}

void add_balance_item(Element items, const Certificate& certificate) {
  Element item = add_named(items, "item",
                           certificate.details.item.empty() ? "Balance" : certificate.details.item);
  item.append_attribute("id") = item_id(0).c_str();
  const auto& [name, identity] = certificate.comparators.at(0);
  if (!trimmed(identity.model).empty()) add(item, "model", std::string(trimmed(identity.model)));
  const Element names = add(item, "identifications");
  add_identification(names, "calibrationLaboratory", name, "Name");
  add_identification(names, "manufacturer", identity.serial_number, "Serial number",
                     "basic_serialNo");
}

void add_statements(Element list, const Certificate& certificate) {
  const auto state = [&list](const std::string& words, const char* type = nullptr) {
    Element statement = add_words(list, "statement/declaration", words).parent();
    if (type != nullptr) statement.append_attribute("refType") = type;
    return statement;
  };
  for (const Stamp& stamp : certificate.stamps()) state(stamp.sentence());
  if (!certificate.lacking.empty())
    state(
        fmt::format("These are not given: {}. Where the schema needs a value, {}, the country {} "
                    "or the date {} stands in.",
                    fmt::join(certificate.lacking, ", "), not_given, no_country, no_date));
  for (const std::string& caution :
       certificate.is_draft() ? certificate.cautions : std::vector<std::string>{})
    state("Warning: " + caution);
  if (const Issuance& issuance = certificate.issuance; !issuance.replaces.empty())
    state(fmt::format("This certificate replaces certificate {}, which is no longer valid.{}",
                      issuance.replaces,
                      issuance.reason.empty() ? "" : " Reason: " + issuance.reason),
          "basic_revision");
  state(
      "The results relate only to the items named here, in their state at the time of "
      "calibration.");
  state("The user decides when the items are to be calibrated again.", "basic_recalibration");
  if (certificate.is_traceable()) {
    state(
        "The results are traceable to the SI through the certificates of the standards that they "
        "name.",
        "basic_metrologicallyTraceableToSI")
        .prepend_child("dcc:traceable")
        .text() = true;
  }
  if (certificate.has_cmc) {
    state(
        "A result that is marked as valid here is within the range of the laboratory's calibration "
        "and measurement capability, and its uncertainty is no smaller.",
        "basic_isInCMC")
        .append_attribute("id") = cmc_id;
  }
  if (certificate.details.adjusted && certificate.details.adjusted->empty())
    state("No weight was adjusted.");
  if (certificate.has(finding::climate_outside_class))
    state(
        "The temperature or the humidity was outside the range that OIML R 111-1 gives for the "
        "best class among the weights and standards.");
  if (certificate.has(finding::station_expired))
    state("The certificate of an instrument that measured the air had run out.");
  for (const std::string& remark : certificate.details.remarks) state(remark);
}

}  // namespace
}  // namespace borda::dcc

namespace borda {

std::string certificate_dcc(const Certificate& certificate) {
  pugi::xml_document document;
  const dcc::Element root = dcc::add_root(document);
  const dcc::Element data = dcc::add(root, "administrativeData");
  dcc::add_software(data, "dccSoftware");
  dcc::add_vocabularies(dcc::add(data, "refTypeDefinitions"));
  dcc::add_core_data(dcc::add(data, "coreData"), certificate);
  (certificate.weights.empty() ? dcc::add_balance_item : dcc::add_set)(dcc::add(data, "items"),
                                                                       certificate);
  dcc::add_people(data, certificate.laboratory, certificate.details);
  dcc::add_statements(dcc::add(data, "statements"), certificate);
  dcc::add_results(dcc::add(root, "measurementResults"), certificate);
  return dcc::text_of(document);
}

}  // namespace borda
