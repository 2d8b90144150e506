#pragma once

#include <pugixml.hpp>

#include <string>
#include <string_view>

#include "core/budget.h"
#include "daemon/model/certificate.h"

/// The pieces of a Digital Calibration Certificate of PTB's schema 3.3.0, with D-SI 2.2.1.
namespace borda::dcc {

using Element = pugi::xml_node;

/// What a draft has where the schema needs a value. PTB's Schematron rules ask for a real country,
/// and Antarctica is one that no laboratory can be mistaken to be in.
inline constexpr const char* not_given = "NOT GIVEN";
inline constexpr const char* no_country = "AQ";
inline constexpr const char* no_date = "0001-01-01";

inline constexpr const char* kilogram = "\\kilogram";
inline constexpr const char* kilogram_per_cubic_metre = "\\kilogram\\metre\\tothe{-3}";

/// The root of a new document, and the whole as text.
Element add_root(pugi::xml_document& document);
[[nodiscard]] std::string text_of(const pugi::xml_document& document);

/// Adds nested elements, "a/b/c", and gives the innermost. They are DCC's unless they have a
/// prefix.
Element add(Element parent, std::string_view path, const std::string& text = "");
/// The same, and the innermost gets a name and perhaps a refType.
Element add_named(Element parent, std::string_view path, const std::string& name,
                  const char* type = nullptr);
/// The same, and the innermost gets a sentence in English.
Element add_words(Element parent, std::string_view path, const std::string& words);

void add_software(Element parent, std::string_view list);
void add_people(Element data, const Party& laboratory, const CertificateDetails& details);
/// Nothing for an empty value.
void add_identification(Element list, const char* issuer, const std::string& value,
                        const char* name, const char* type = nullptr);

/// Each of these adds a quantity, and gives its `si:real`.
Element add_real(Element parent, const std::string& name, const char* type,
                 const std::string& value, const char* unit);
Element add_exact_mass(Element data, const std::string& name, const char* type, Mass mass);
/// `nominal` plus the value, rounded as on paper.
Element add_mass(Element data, const std::string& name, const char* type, Mass nominal,
                 const Assessed& value);
/// With k = 2, and rounded in the same way.
Element add_measured(Element data, const std::string& name, const char* type,
                     Uncertain<double> value, const char* unit);

void add_expanded(Element real, const std::string& expanded, double k);

}  // namespace borda::dcc
