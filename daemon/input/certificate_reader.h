#pragma once

#include <string_view>
#include <vector>

#include "core/capability.h"
#include "daemon/input/field.h"
#include "daemon/model/scheme.h"

namespace borda {

/// A party's keys, and `others`.
[[nodiscard]] std::vector<std::string_view> party_keys(std::vector<std::string_view> others);
[[nodiscard]] Party read_party(const Mapping& keys);

/// `[{nominal: 1 kg, U: 0.25 mg}, ...]`, sorted.
[[nodiscard]] std::vector<Capability> read_capabilities(const Field& field);

/// The scheme's details, overridden by what the field says.
[[nodiscard]] CertificateDetails read_certificate(const Field& field, const Scheme& scheme);

/// A certificate often gets its number only in the morning, when its run's input is fixed. So a
/// file of its own can add to the scheme's `certificate`, and replace the site's `cmc`. Gives the
/// warnings, and throws InputError.
std::vector<Diagnostic> apply_details(const SourceFile& file, Scheme& scheme);

}  // namespace borda
