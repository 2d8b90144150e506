#pragma once

#include <set>
#include <string>
#include <string_view>

#include "daemon/formats/diagnostics.h"
#include "daemon/model/snapshot.h"
#include "daemon/text/json.h"

namespace borda {

struct FilledTemplate {
  std::string text;
  std::set<std::string> names;  ///< Those that the template has asked for.
};

/// Fills a Mustache template, whose bytes are UTF-8. `data` holds texts, flags, lists and objects;
/// an empty text and null count as false. Every text goes through `escape`, whatever the template
/// says, and none is ever read as a template. Throws InputError, also for a name that `data` lacks.
[[nodiscard]] FilledTemplate fill_template(const SourceFile& file, const Json& data,
                                           std::string (*escape)(std::string_view));

/// The place of the first `text` in a file, or the file as a whole.
[[nodiscard]] Location place_of_text(const SourceFile& file, std::string_view text);

}  // namespace borda
