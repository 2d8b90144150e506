#pragma once

#include "daemon/input/names.h"
#include "daemon/input/scheme_checks.h"

/// The keys of `method: design`.
namespace borda {

[[nodiscard]] std::vector<std::string_view> design_keys();

/// The combinations come first, since the other keys may name them.
void read_combinations(const Field& field, const WeightNames& names, Scheme& scheme);

/// The comparisons: listed, from the catalogue, or in parts.
void read_comparisons(const Mapping& keys, const WeightNames& names, const StoredSchemes& stored,
                      Scheme& scheme, SchemeOrigins& origins);

/// How the design is solved.
void read_solving(const Mapping& keys, Scheme& scheme);

}  // namespace borda
