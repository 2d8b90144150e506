#pragma once

#include <optional>
#include <string_view>

/// The replies of a Druck PACE 5000 or 6000, as khsacc's PaceMaker records them.
namespace borda::pace {

/// What follows the header that a reply repeats: "0.009" in `:SENS:PRES 0.009`. Nothing if the line
/// answers another question.
[[nodiscard]] std::optional<std::string_view> value_of(std::string_view line,
                                                       std::string_view header);

}  // namespace borda::pace
