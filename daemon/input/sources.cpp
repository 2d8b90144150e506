#include "daemon/input/sources.h"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>

#include "drivers/text.h"

namespace borda {
namespace {

using namespace std::string_view_literals;

SourceFile read_file(const std::string& path, const Location& blame) {
  const auto fail = [&](const std::string& reason, const char* remedy) {
    return InputError(blame, fmt::format("cannot read '{}': {}", path, reason), remedy);
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rbe"),
                                                             std::fclose);
  SourceFile source{path, {}};
  std::array<char, 16384> block{};
  while (file && source.bytes.size() <= largest_file) {
    const std::size_t size = std::fread(block.data(), 1, block.size(), file.get());
    source.bytes.append(block.data(), size);
    if (size < block.size()) break;
  }
  if (!file || std::ferror(file.get()) != 0) {
    throw fail(std::generic_category().message(errno),
               "Check the path; one inside a file counts from that file's folder");
  }
  if (source.bytes.size() > largest_file) {
    throw fail("it is larger than 8 MiB", "Check that this is the right file");
  }
  return source;
}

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

std::optional<std::string> to_utf8(const SourceFile& file, Diagnostics& diagnostics) {
  if (const char* encoding = wide_encoding(file.bytes)) return convert(file.bytes, encoding);
  if (is_utf8(file.bytes)) return file.bytes;
  std::size_t offset = 0;
  while (const std::size_t length = utf8_length(std::string_view(file.bytes).substr(offset))) {
    offset += length;
  }
  diagnostics.warning({file.path, line_at(file.bytes, offset)},
                      "this is not UTF-8, so the file is read as Windows-1252",
                      "If a name comes out wrong, save the file as UTF-8");
  return convert(file.bytes, "WINDOWS-1252");
}

}  // namespace

Sources Sources::from_disk(const std::string& path) {
  return {{read_file(path, {path}), {}}, true};
}

const SourceFile& Sources::named(const std::string& path, const Location& where) {
  if (const auto found = snapshot_.named.find(path); found != snapshot_.named.end()) {
    return found->second;
  }
  if (!on_disk_) {
    throw InputError(where, fmt::format("'{}' did not come with the scheme", path),
                     "Give the scheme again, with the files that it names");
  }
  const auto beside = std::filesystem::path(snapshot_.main.path).parent_path() / path;
  return snapshot_.named[path] = read_file(beside.string(), where);
}

const SourceFile& NamedFiles::get(const std::string& path, const Location& where) const {
  return sources_.named((std::filesystem::path(own_path_).parent_path() / path).string(), where);
}

std::string decode_text(const SourceFile& file, Diagnostics& diagnostics) {
  const std::optional<std::string> decoded = to_utf8(file, diagnostics);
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
