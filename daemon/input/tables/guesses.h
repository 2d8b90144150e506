#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "daemon/input/tables/heading.h"

/// What a heading that is not ours might mean. A guess goes into a message, and never into a
/// result.
namespace borda {

/// The heading of ours that this one is a slip of the pen away from.
[[nodiscard]] std::optional<Heading> misspelt_heading(std::string_view text, const TableSpec& spec,
                                                      bool holds_numbers);

/// By the words that laboratories use, the likeliest first. An uncertainty that does not say whose
/// it is has no column.
[[nodiscard]] std::vector<Heading> likely_headings(std::string_view text, const TableSpec& spec);

/// Whether it speaks of conventional values, in one of several languages.
[[nodiscard]] bool says_conventional(std::string_view text);

/// The key of `columns` for it: "mass_U", or with `with_unit` "mass_U_mg".
[[nodiscard]] std::string key_for(const Heading& heading, bool with_unit);

}  // namespace borda
