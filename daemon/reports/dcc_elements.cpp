#include "daemon/reports/dcc_elements.h"

#include <fmt/format.h>

#include <sstream>

#include "daemon/reports/sections.h"
#include "daemon/version.h"
#include "drivers/text.h"

namespace borda::dcc {
namespace {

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

}  // namespace

Element add_root(pugi::xml_document& document) {
  Element root = add(document.root(), "digitalCalibrationCertificate");
  root.append_attribute("xmlns:dcc") = "https://ptb.de/dcc";
  root.append_attribute("xmlns:si") = "https://ptb.de/si";
  root.append_attribute("schemaVersion") = "3.3.0";
  return root;
}

std::string text_of(const pugi::xml_document& document) {
  std::ostringstream text;
  document.save(text, "\t");
  return text.str();
}

Element add(Element parent, std::string_view path, const std::string& text) {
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
                  const char* type) {
  Element element = add(parent, path);
  if (type != nullptr) element.append_attribute("refType") = type;
  add(element, "name/content", name.empty() ? not_given : name);
  return element;
}

Element add_words(Element parent, std::string_view path, const std::string& words) {
  const Element element = add(parent, path);
  add(element, "content", words).append_attribute("lang") = "en";
  return element;
}

void add_software(Element parent, std::string_view list) {
  // The Schematron rules want a letter before the numbers.
  add(add_named(add(parent, list), "software", "Borda"), "release", fmt::format("v{}", version));
}

void add_people(Element data, const Party& laboratory, const CertificateDetails& details) {
  add_party(add(data, "calibrationLaboratory/contact"), laboratory);
  const Element persons = add(data, "respPersons");
  add(add_named(persons, "respPerson/person", details.signed_by).parent(), "mainSigner", "true");
  if (!details.performed_by.empty()) add_named(persons, "respPerson/person", details.performed_by);
  add_party(add(data, "customer"), details.customer);
}

void add_identification(Element list, const char* issuer, const std::string& value,
                        const char* name, const char* type) {
  if (value.empty()) return;
  Element one = add(list, "identification");
  if (type != nullptr) one.append_attribute("refType") = type;
  add(one, "issuer", issuer);
  add(one, "value", value);
  add(one, "name/content", name);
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

Element add_exact_mass(Element data, const std::string& name, const char* type, Mass mass) {
  return add_real(data, name, type, fmt::format("{:.15g}", mass.in(units::kg)), kilogram);
}

Element add_mass(Element data, const std::string& name, const char* type, Mass nominal,
                 const Assessed& value) {
  const std::optional<Rounded> rounded = round_for_certificate(value);
  if (!rounded) return add_exact_mass(data, name, type, nominal + value.value);
  const auto digits = [&](Mass mass) {
    return fmt::format("{:.{}f}", mass.in(units::kg) + 0.0, std::max(rounded->decimals + 6, 0));
  };
  const Element real = add_real(data, name, type, digits(nominal + rounded->value), kilogram);
  add_expanded(real, digits(rounded->expanded_u), value.k);
  return real;
}

Element add_measured(Element data, const std::string& name, const char* type,
                     Uncertain<double> value, const char* unit) {
  const auto [digits, expanded] = rounded_digits(value);
  const Element real = add_real(data, name, type, digits, unit);
  if (!expanded.empty()) add_expanded(real, expanded, 2);
  return real;
}

}  // namespace borda::dcc
