#pragma once

#include <string>
#include <string_view>
#include <vector>

/// Small tools for text that comes from a wire or a user.
namespace borda {

/// Without blanks and tabs at either end.
[[nodiscard]] std::string_view trimmed(std::string_view text);

/// The pieces between blanks and tabs.
[[nodiscard]] std::vector<std::string_view> words_of(std::string_view text);

/// The pieces between the separators, trimmed. Empty ones are among them.
[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);

/// Removes `prefix` from the front of `text`, if it is there.
bool consume(std::string_view& text, std::string_view prefix);

void replace_all(std::string& text, std::string_view from, std::string_view to);

/// With ASCII letters in lower case.
[[nodiscard]] std::string lower_case(std::string_view text);

/// The length of the UTF-8 character that `text` starts with, or 0 if it starts with none.
[[nodiscard]] std::size_t utf8_length(std::string_view text);

[[nodiscard]] bool is_utf8(std::string_view text);

/// One line of valid UTF-8: control characters and stray bytes become `\x00`.
[[nodiscard]] std::string printable(std::string_view bytes);

}  // namespace borda
