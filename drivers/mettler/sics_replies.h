#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "core/quantity.h"

/// The replies of MT-SICS (Reference Manual for Weigh Modules, 11781363L), without their CR LF.
/// The whole line must match, so a damaged line never becomes a number.
namespace borda::sics {

struct WeightValue {
  Mass value;
  Mass step;  ///< The value of the last digit.
  bool stable = false;
};

enum class Refusal {
  busy,          ///< `S I`
  overload,      ///< `S +`
  underload,     ///< `S -`
  hardware,      ///< `S S  Error 10b`
  syntax,        ///< `ES`
  transmission,  ///< `ET`
  logic,         ///< `EL` or `S L`
};

/// It starts like an answer to `S`, but is none: damaged, or in a unit that is not metric.
struct Malformed {};
/// It does not start like an answer to `S`.
struct Unrelated {};

using WeightReply = std::variant<WeightValue, Refusal, Malformed, Unrelated>;

/// Parses a reply to `S` or `SI`: `S S    -0.00002 g`.
[[nodiscard]] WeightReply parse_weight_reply(std::string_view line);

/// The text of `<id> A "text"`, as in `I4 A "B021002593"`.
[[nodiscard]] std::optional<std::string> parse_text_reply(std::string_view line,
                                                          std::string_view id);

/// Whether the line says that the command `id` will not be carried out: `ES`, `I2 I` and the like.
[[nodiscard]] bool is_refusal(std::string_view line, std::string_view id);

}  // namespace borda::sics
