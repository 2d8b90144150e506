#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "daemon/reports/sections.h"

namespace borda::html {

/// Text that stays text, in an element or a quoted attribute.
[[nodiscard]] std::string escaped(std::string_view text);

/// `<tag>text</tag>`, with the text escaped. The tag may carry attributes.
[[nodiscard]] std::string element(std::string_view tag, std::string_view text);

/// A heading and a table, without the columns that are empty.
[[nodiscard]] std::string table_of(const Section& section);

/// A whole document for the screen and for A4, which needs no other file. Each printed page carries
/// its number and `marks`, which are the program's own words. `head` is further markup for its
/// head.
[[nodiscard]] std::string page_of(std::string_view title, std::string_view marks,
                                  const std::string& body, std::string_view head = "");

}  // namespace borda::html
