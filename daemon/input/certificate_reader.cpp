#include "daemon/input/certificate_reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/weight.h"
#include "daemon/input/measures.h"
#include "daemon/text/numbers.h"
#include "drivers/text.h"

namespace borda {
namespace {

/// Of the scheme's weights and combinations.
std::vector<std::string> ids_in(const Field& field, const Scheme& scheme) {
  std::vector<std::string_view> known;
  for (const auto& [index, role] : scheme.roles) known.emplace_back(scheme.lab.weights[index].id);
  for (const Combination& one : scheme.combinations) known.emplace_back(one.name);
  std::vector<std::string> ids;
  for (const Field& item : field.items()) {
    // The job that has weighed them as they came may have more weights.
    if (scheme.as_found || item.name_among(known, "weight"))
      ids.push_back(item.text().value_or(""));
  }
  return ids;
}

bool is_assigned_country(std::string_view code) {
  constexpr std::string_view codes =
      "AD AE AF AG AI AL AM AO AQ AR AS AT AU AW AX AZ BA BB BD BE BF BG BH BI BJ BL BM BN BO BQ "
      "BR BS BT BV BW BY BZ CA CC CD CF CG CH CI CK CL CM CN CO CR CU CV CW CX CY CZ DE DJ DK DM "
      "DO DZ EC EE EG EH ER ES ET FI FJ FK FM FO FR GA GB GD GE GF GG GH GI GL GM GN GP GQ GR GS "
      "GT GU GW GY HK HM HN HR HT HU ID IE IL IM IN IO IQ IR IS IT JE JM JO JP KE KG KH KI KM KN "
      "KP KR KW KY KZ LA LB LC LI LK LR LS LT LU LV LY MA MC MD ME MF MG MH MK ML MM MN MO MP MQ "
      "MR MS MT MU MV MW MX MY MZ NA NC NE NF NG NI NL NO NP NR NU NZ OM PA PE PF PG PH PK PL PM "
      "PN PR PS PT PW PY QA RE RO RS RU RW SA SB SC SD SE SG SH SI SJ SK SL SM SN SO SR SS ST SV "
      "SX SY SZ TC TD TF TG TH TJ TK TL TM TN TO TR TT TV TW TZ UA UG UM US UY UZ VA VC VE VG VI "
      "VN VU WF WS YE YT ZA ZM ZW";
  return codes.find(code) != std::string_view::npos;
}

}  // namespace

std::vector<std::string_view> party_keys(std::vector<std::string_view> others) {
  others.insert(others.begin(), {"name", "street", "post_code", "city", "country", "email"});
  return others;
}

Party read_party(const Mapping& keys) {
  const auto text = [&](const char* key) { return keys[key].text().value_or(""); };
  Party party{text("name"), text("street"),  text("post_code"),
              text("city"), text("country"), text("email")};
  const bool is_code = party.country.size() == 2 && std::ranges::all_of(party.country, [](char c) {
                         return c >= 'A' && c <= 'Z';
                       });
  if (!party.country.empty() && !is_code)
    keys["country"].error("'country' is not a code of ISO 3166", "Give its two capitals, like DE");
  if (is_code && !is_assigned_country(party.country))
    keys["country"].warning(
        fmt::format("ISO 3166 has no country {}, so a reader of a DCC may refuse it",
                    party.country),
        "Look its code up; that of the United Kingdom is GB");
  return party;
}

std::vector<Capability> read_capabilities(const Field& field) {
  std::vector<Capability> table;
  for (const Field& item : field.mappings()) {
    const Mapping keys(item, {"nominal", "U"});
    const auto nominal = keys.require("nominal", "1 kg").quantity(measures::mass);
    const auto expanded_u = keys.require("U", "0.25 mg").quantity(measures::mass);
    if (!nominal || !expanded_u) continue;
    if (std::ranges::any_of(
            table, [&](const Capability& one) { return same_nominal(one.nominal, *nominal); })) {
      item.error(fmt::format("'cmc' has {} twice", format_nominal(*nominal)), "Keep one");
    } else if (*expanded_u >= *nominal) {
      item.objection("this U is as large as its nominal value", "Check the units of both");
    }
    table.push_back({*nominal, *expanded_u});
  }
  std::ranges::sort(table, {}, &Capability::nominal);
  return table;
}

CertificateDetails read_certificate(const Field& field, const Scheme& scheme) {
  CertificateDetails details = scheme.certificate;
  const Mapping keys(field,
                     {"number", "customer", "laboratory", "performed_by", "signed_by", "measured",
                      "received", "order", "item", "weights", "adjusted", "remarks"});
  details.number = keys["number"].text().value_or(details.number);
  details.performed_by = keys["performed_by"].text().value_or(details.performed_by);
  details.signed_by = keys["signed_by"].text().value_or(details.signed_by);
  if (keys["customer"]) details.customer = read_party({keys["customer"], party_keys({})});
  if (keys["laboratory"]) details.laboratory = read_party({keys["laboratory"], party_keys({})});
  if (keys["measured"]) details.measured.clear();
  for (const Field& item : keys["measured"].items()) {
    if (const auto day = item.date()) details.measured.push_back(*day);
  }
  std::ranges::sort(details.measured);
  if (keys["received"]) details.received = keys["received"].date();
  details.order = keys["order"].text().value_or(details.order);
  details.item = keys["item"].text().value_or(details.item);
  if (keys["weights"]) details.weights = ids_in(keys["weights"], scheme);
  if (const Field adjusted = keys["adjusted"]) {
    const std::string word = lower_case(adjusted.written());
    details.adjusted =
        ids_in(word == "no" || word == "false" ? adjusted.absent() : adjusted, scheme);
  }
  if (keys["remarks"]) details.remarks = keys["remarks"].texts();
  return details;
}

std::vector<Diagnostic> apply_details(const SourceFile& file, Scheme& scheme) {
  Diagnostics diagnostics;
  const Node root = parse_document(file, diagnostics);
  const Mapping keys({&root, "the details", {file.path, root.line}, diagnostics},
                     {"certificate", "site"});
  scheme.certificate = read_certificate(
      keys["site"] ? keys["certificate"] : keys.require("certificate", "{number: 2027-014}"),
      scheme);
  if (const Field cmc = Mapping(keys["site"], {"cmc"})["cmc"])
    scheme.lab.site.cmc = read_capabilities(cmc);
  return diagnostics.finish();
}

}  // namespace borda
