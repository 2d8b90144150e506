#include "daemon/formats/encoding.h"

#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <optional>

#include "drivers/text.h"

namespace borda {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> convert(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

/// By the byte-order mark or, as the YAML standard has it, by the zeros in the first character.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 4) return nullptr;
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.substr(2, 2) == "\0\0"sv) return "UTF-32LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return "UTF-16BE";
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return "UTF-16LE";
  return nullptr;
}

int line_at(std::string_view text, std::size_t offset) {
  return 1 + static_cast<int>(std::ranges::count(text.substr(0, offset), '\n'));
}

std::optional<std::string> to_utf8(const SourceFile& file, Diagnostics& diagnostics,
                                   const std::string& code_page) {
  if (const char* encoding = wide_encoding(file.bytes)) return convert(file.bytes, encoding);
  if (is_utf8(file.bytes)) return file.bytes;
  if (!code_page.empty()) {
    if (auto text = convert(file.bytes, code_page.c_str())) return text;
    throw InputError({file.path}, "this is not text in the encoding " + code_page,
                     "Name the file's real encoding, such as windows-1250 or iso-8859-2");
  }
  std::size_t offset = 0;
  while (const std::size_t length = utf8_length(std::string_view(file.bytes).substr(offset))) {
    offset += length;
  }
  diagnostics.warning(
      {file.path, line_at(file.bytes, offset)},
      "this is not UTF-8, so the file is read as Windows-1252",
      "If a name comes out wrong, save the file as UTF-8, or give a table its 'encoding'");
  return convert(file.bytes, "WINDOWS-1252");
}

}  // namespace

std::string decode_text(const SourceFile& file, Diagnostics& diagnostics,
                        const std::string& code_page) {
  const std::optional<std::string> decoded = to_utf8(file, diagnostics, code_page);
  const char* remedy = "Check that this is the right file, and save it as plain text in UTF-8";
  if (!decoded) throw InputError({file.path}, "this is not a text file", remedy);

  std::string_view rest = *decoded;
  consume(rest, "\uFEFF");
  if (rest.ends_with('\x1A')) rest.remove_suffix(1);  // The end-of-file mark of DOS.
  std::string text;
  text.reserve(rest.size());
  while (!rest.empty()) {
    if (consume(rest, "\r\n") || consume(rest, "\r")) {
      text += '\n';
    } else if (consume(rest, "\u00A0") || consume(rest, "\u202F") || consume(rest, "\u2009")) {
      text += ' ';  // Blanks from a word processor, which nobody can tell from plain ones.
    } else if (static_cast<unsigned char>(rest[0]) < 0x20 && rest[0] != '\n' && rest[0] != '\t') {
      throw InputError({file.path, line_at(text, text.size())},
                       "there is a control character here, so this is not a text file", remedy);
    } else {
      text += rest[0];
      rest.remove_prefix(1);
    }
  }
  return text;
}

}  // namespace borda
