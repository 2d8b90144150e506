#include "daemon/input/certificate_reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/weight.h"
#include "daemon/input/measures.h"
#include "daemon/text/numbers.h"

namespace borda {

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

CertificateDetails read_certificate(const Field& field, CertificateDetails details) {
  const Mapping keys(field,
                     {"number", "customer", "laboratory", "performed_by", "signed_by", "measured"});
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
  return details;
}

}  // namespace borda
