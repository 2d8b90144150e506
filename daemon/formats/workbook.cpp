#include "daemon/formats/workbook.h"

#include <fmt/core.h>
#include <zip.h>
#include <pugixml.hpp>

#include <algorithm>
#include <array>
#include <chrono>
#include <map>
#include <memory>

#include "core/units.h"
#include "daemon/text/numbers.h"
#include "drivers/text.h"

namespace borda {
namespace {

constexpr const char* save_again =
    "Open it in a spreadsheet, and save it as .xlsx without a password";

/// Some programs give every element a prefix.
std::string_view local_name(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

std::vector<pugi::xml_node> children_named(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node one : parent.children()) {
    if (local_name(one.name()) == name) found.push_back(one);
  }
  return found;
}

pugi::xml_node child_named(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([name](pugi::xml_node one) { return local_name(one.name()) == name; });
}

/// Text may come in runs of different fonts.
std::string text_in(pugi::xml_node item) {
  std::string text = child_named(item, "t").text().get();
  for (const pugi::xml_node run : children_named(item, "r"))
    text += child_named(run, "t").text().get();
  for (const std::string_view blank : {"\u00A0", "\u202F", "\u2009", "\n"}) {
    std::string plain;
    for (std::string_view rest = text; !rest.empty();) {
      const bool is_blank = consume(rest, blank);
      plain += is_blank ? ' ' : rest.front();
      if (!is_blank) rest.remove_prefix(1);
    }
    text = plain;
  }
  return std::string(trimmed(text));
}

enum class Shown { plain, percentage, date };

Shown shown_by(int id, std::string_view code) {
  std::string bare;  // Without quoted text, escaped letters and [colours].
  for (std::size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '\\') {
      ++at;
    } else if (code[at] == '"' || code[at] == '[') {
      at = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
    } else {
      bare += code[at];
    }
  }
  if (id == 9 || id == 10 || bare.find('%') != std::string::npos) return Shown::percentage;
  return (id >= 14 && id <= 17) || id == 22 || bare.find_first_of("yYdD") != std::string::npos
             ? Shown::date
             : Shown::plain;
}

class WorkbookReader {
 public:
  explicit WorkbookReader(const SourceFile& file) : path_(file.path) {
    zip_source_t* source =
        zip_source_buffer_create(file.bytes.data(), file.bytes.size(), 0, nullptr);
    zip_.reset(source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, nullptr) : nullptr);
    if (zip_) return;
    zip_source_free(source);
    throw InputError({path_}, "this is not an .xlsx workbook, or it is damaged", save_again);
  }

  std::vector<Sheet> read() {
    std::map<std::string, std::string> targets;
    const pugi::xml_document links = part("xl/_rels/workbook.xml.rels");
    for (const pugi::xml_node link : children_named(links.document_element(), "Relationship")) {
      const std::string target = link.attribute("Target").value();
      const std::string name = targets[link.attribute("Id").value()] =
          target.starts_with('/') ? target.substr(1) : "xl/" + target;
      const std::string_view type = link.attribute("Type").value();
      if (type.ends_with("/sharedStrings")) read_strings(part(name));
      if (type.ends_with("/styles")) read_styles(part(name));
    }
    const pugi::xml_document book = part("xl/workbook.xml");
    from_1904_ = child_named(book.document_element(), "workbookPr").attribute("date1904").as_bool();
    std::vector<Sheet> sheets;
    for (const pugi::xml_node sheet :
         children_named(child_named(book.document_element(), "sheets"), "sheet")) {
      const auto link = sheet.find_attribute(
          [](pugi::xml_attribute one) { return local_name(one.name()) == "id"; });
      const std::string name = sheet.attribute("name").value();
      sheets.push_back(
          {name, grid_of(part(targets[link.value()]), fmt::format("{}[{}]", path_, name))});
    }
    if (sheets.empty()) throw InputError({path_}, "the workbook has no sheet", save_again);
    return sheets;
  }

 private:
  /// The sizes that the archive states are not trusted.
  pugi::xml_document part(const std::string& name) {
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
        zip_fopen(zip_.get(), name.c_str(), ZIP_FL_NOCASE), zip_fclose);
    std::string bytes;
    std::array<char, 65536> block{};
    zip_int64_t size = -1;
    while (file && (size = zip_fread(file.get(), block.data(), block.size())) > 0) {
      bytes.append(block.data(), static_cast<std::size_t>(size));
      if ((unzipped_ += size) > zip_int64_t{64} << 20U)
        throw InputError({path_}, "it unzips to over 64 MiB",
                         "Copy what is needed into a new workbook");
    }
    pugi::xml_document document;
    if (size < 0 || !document.load_buffer(bytes.data(), bytes.size(),
                                          pugi::parse_default | pugi::parse_ws_pcdata_single)) {
      throw InputError(
          {path_}, fmt::format("this is not an .xlsx workbook, or its part '{}' is damaged", name),
          save_again);
    }
    return document;
  }

  void read_strings(const pugi::xml_document& document) {
    for (const pugi::xml_node item : children_named(document.document_element(), "si"))
      strings_.push_back(text_in(item));
  }

  void read_styles(const pugi::xml_document& document) {
    std::map<int, std::string> codes;
    for (const pugi::xml_node format :
         children_named(child_named(document.document_element(), "numFmts"), "numFmt")) {
      codes[format.attribute("numFmtId").as_int()] = format.attribute("formatCode").value();
    }
    for (const pugi::xml_node style :
         children_named(child_named(document.document_element(), "cellXfs"), "xf")) {
      const int id = style.attribute("numFmtId").as_int();
      styles_.push_back(shown_by(id, codes[id]));
    }
  }

  [[nodiscard]] std::string cell_text(pugi::xml_node cell, const Location& where) const {
    const std::string_view type = cell.attribute("t").value();
    const pugi::xml_text value = child_named(cell, "v").text();
    if (type == "inlineStr") return text_in(child_named(cell, "is"));
    if (type == "s" && value.as_uint() >= strings_.size())
      throw InputError(where, "a cell's text is missing", save_again);
    if (type == "s") return strings_[value.as_uint()];
    if (type == "b") return value.as_bool() ? "TRUE" : "FALSE";
    if (value.empty() && type != "str" && !child_named(cell, "f").empty())
      throw InputError(where, "a formula has no stored value", save_again);
    const auto number = type.empty() || type == "n" ? parse_decimal(value.get()) : std::nullopt;
    if (!number) return std::string(trimmed(value.get()));

    const std::size_t style = cell.attribute("s").as_uint();
    const Shown shown = style < styles_.size() ? styles_[style] : Shown::plain;
    if (shown == Shown::percentage) return fmt::format("{:.15g} %", 100 * *number);
    if (shown == Shown::plain || *number < 0 || *number > 2e5)
      return fmt::format("{:.15g}", *number);
    using namespace std::chrono;
    const sys_days origin = from_1904_ ? year(1904) / 1 / 1 : year(1899) / 12 / 30;
    return format_date(origin + days(static_cast<int>(*number)));
  }

  Grid grid_of(const pugi::xml_document& document, std::string name) {
    Grid grid{std::move(name)};
    int line = 0;
    for (const pugi::xml_node source :
         children_named(child_named(document.document_element(), "sheetData"), "row")) {
      Grid::Row row{line = source.attribute("r").as_int(std::min(line, 2'000'000) + 1)};
      std::size_t column = 0;  // From 1.
      for (const pugi::xml_node cell : children_named(source, "c")) {
        std::size_t named = 0;
        for (const char letter : std::string_view(cell.attribute("r").value()).substr(0, 3)) {
          if (letter >= 'A' && letter <= 'Z')
            named = 26 * named + static_cast<std::size_t>(letter - 'A' + 1);
        }
        column = std::max(named, column + 1);
        std::string text = cell_text(cell, {grid.file, line});
        if (text.empty()) continue;
        cells_ += column - row.cells.size() + text.size() / 32;
        if (cells_ > 2'000'000)
          throw InputError({grid.file, line}, "the workbook has over two million cells",
                           "Split it");
        row.cells.resize(column);
        row.cells.back() = std::move(text);
      }
      if (!row.cells.empty()) grid.rows.push_back(std::move(row));
    }
    return grid;
  }

  std::string path_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> zip_{nullptr, zip_discard};
  zip_int64_t unzipped_ = 0;
  std::size_t cells_ = 0;
  bool from_1904_ = false;
  std::vector<std::string> strings_;
  std::vector<Shown> styles_;
};

}  // namespace

bool is_workbook(const SourceFile& file) {
  return file.bytes.starts_with("PK\x03\x04") || file.bytes.starts_with("\xD0\xCF\x11\xE0");
}

std::vector<Sheet> read_workbook(const SourceFile& file) {
  return WorkbookReader(file).read();
}

}  // namespace borda
