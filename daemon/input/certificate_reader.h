#pragma once

#include <string_view>
#include <vector>

#include "core/capability.h"
#include "daemon/input/field.h"
#include "daemon/model/certificate.h"

namespace borda {

/// A party's keys, and `others`.
[[nodiscard]] std::vector<std::string_view> party_keys(std::vector<std::string_view> others);
[[nodiscard]] Party read_party(const Mapping& keys);

/// `[{nominal: 1 kg, U: 0.25 mg}, ...]`, sorted.
[[nodiscard]] std::vector<Capability> read_capabilities(const Field& field);

/// `details`, overridden by what the field says.
[[nodiscard]] CertificateDetails read_certificate(const Field& field, CertificateDetails details);

}  // namespace borda
