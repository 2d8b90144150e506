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
#include "daemon/formats/cell_format.h"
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
  for (const std::string_view blank : {"\u00A0", "\u202F", "\u2009", "\n"})
    replace_all(text, blank, " ");
  return std::string(trimmed(text));
}

/// Column and line of "B7". The column counts from 1, and is 0 if none is named.
std::pair<std::size_t, int> place_of(std::string_view reference) {
  const auto column = take_column_letters(reference, 3);
  return {column ? *column + 1 : 0,
          static_cast<int>(std::clamp(parse_decimal(reference).value_or(0), 0.0, 2e6))};
}

/// A row of no height, or a column of no width, is as hidden as one that says so.
bool is_hidden(pugi::xml_node row_or_column, const char* size) {
  return row_or_column.attribute("hidden").as_bool() ||
         row_or_column.attribute(size).as_double(1) == 0;
}

/// Which columns are hidden, which cells are merged, and whether there is a filter.
void read_view(pugi::xml_node sheet, Grid& grid) {
  std::size_t done = 0;
  for (const pugi::xml_node range : children_named(child_named(sheet, "cols"), "col")) {
    const std::size_t last = std::min(range.attribute("max").as_uint(), 16384U);
    for (done = std::max<std::size_t>(done + 1, range.attribute("min").as_uint()) - 1; done < last;
         ++done) {
      if (is_hidden(range, "width")) grid.hidden_columns.insert(done);
    }
  }
  for (const pugi::xml_node merge : children_named(child_named(sheet, "mergeCells"), "mergeCell")) {
    const std::vector<std::string_view> ends = split(merge.attribute("ref").value(), ':');
    if (ends.size() != 2) continue;
    const auto [first_column, first_line] = place_of(ends[0]);
    const auto [last_column, last_line] = place_of(ends[1]);
    if (first_column > 0 && last_column >= first_column)
      grid.merges.push_back({first_line, last_line, first_column - 1, last_column - 1});
  }
  grid.filtered = !child_named(child_named(sheet, "autoFilter"), "filterColumn").empty();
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
    if (child_named(book.document_element(), "workbookPr").attribute("date1904").as_bool())
      day_zero_ = std::chrono::year(1904) / 1 / 1;
    awaits_calculation_ =
        child_named(book.document_element(), "calcPr").attribute("fullCalcOnLoad").as_bool();
    std::vector<Sheet> sheets;
    for (const pugi::xml_node sheet :
         children_named(child_named(book.document_element(), "sheets"), "sheet")) {
      const auto link = sheet.find_attribute(
          [](pugi::xml_attribute one) { return local_name(one.name()) == "id"; });
      const std::string name = sheet.attribute("name").value();
      sheets.push_back(
          {name, grid_of(part(targets[link.value()]), fmt::format("{}[{}]", path_, name)),
           std::string_view(sheet.attribute("state").as_string("visible")) != "visible"});
    }
    if (sheets.empty()) throw InputError({path_}, "the workbook has no sheet", save_again);
    return sheets;
  }

 private:
  struct Style {
    CellFormat format;
    bool struck = false;
  };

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
    const std::vector<pugi::xml_node> fonts =
        children_named(child_named(document.document_element(), "fonts"), "font");
    for (const pugi::xml_node style :
         children_named(child_named(document.document_element(), "cellXfs"), "xf")) {
      const int id = style.attribute("numFmtId").as_int();
      const std::size_t font = style.attribute("fontId").as_uint();
      const pugi::xml_node strike =
          font < fonts.size() ? child_named(fonts[font], "strike") : pugi::xml_node();
      styles_.push_back(
          {{id, codes[id]}, !strike.empty() && strike.attribute("val").as_bool(true)});
    }
  }

  [[nodiscard]] Grid::Cell cell_of(pugi::xml_node cell, const CellFormat& format,
                                   const Location& where) const {
    const std::string_view type = cell.attribute("t").value();
    const pugi::xml_node stored = child_named(cell, "v");
    const pugi::xml_text value = stored.text();
    if (type == "inlineStr") return Grid::Cell::of_text(text_in(child_named(cell, "is")));
    if (type == "s" && value.as_uint() >= strings_.size())
      throw InputError(where, "a cell's text is missing", save_again);
    if (type == "s") return Grid::Cell::of_text(strings_[value.as_uint()]);
    if (type == "b") return {value.as_bool() ? "TRUE" : "FALSE"};
    if (type == "e") return {value.as_string("#N/A"), Grid::Cell::Kind::error};
    // A program that cannot calculate stores nothing, or a zero and a request to calculate.
    const bool is_stand_in = awaits_calculation_ && std::string_view(value.get()) == "0";
    if (const pugi::xml_node formula = child_named(cell, "f");
        !formula.empty() && (stored.empty() || (value.empty() && type != "str") || is_stand_in))
      return {is_stand_in ? "0" : fmt::format("={}", formula.text().get()),
              Grid::Cell::Kind::uncomputed};
    const auto number = type.empty() || type == "n" ? parse_decimal(value.get()) : std::nullopt;
    return number ? format.cell_of(*number, day_zero_)
                  : Grid::Cell{std::string(trimmed(value.get()))};
  }

  Grid grid_of(const pugi::xml_document& document, std::string name) {
    Grid grid{.file = std::move(name), .day_zero = day_zero_};
    read_view(document.document_element(), grid);
    const Style plain;
    int line = 0;
    for (const pugi::xml_node source :
         children_named(child_named(document.document_element(), "sheetData"), "row")) {
      line = std::max(std::min(source.attribute("r").as_int(), 2'000'000), line + 1);
      Grid::Row row{.line = line, .hidden = is_hidden(source, "ht")};
      std::size_t column = 0;  // From 1.
      for (const pugi::xml_node one : children_named(source, "c")) {
        column = std::max(place_of(one.attribute("r").value()).first, column + 1);
        const std::size_t index = one.attribute("s").as_uint();
        const Style& style = index < styles_.size() ? styles_[index] : plain;
        Grid::Cell cell = cell_of(one, style.format, {grid.file, line});
        if (cell.text.empty()) continue;
        cell.struck = style.struck;
        cells_ += column - row.cells.size() + (cell.text.size() + cell.suffix.size()) / 32;
        if (cells_ > most_cells)
          throw InputError({grid.file, line}, "the workbook has over two million cells",
                           "Split it");
        row.cells.resize(column);
        row.cells.back() = std::move(cell);
      }
      if (!row.cells.empty()) grid.rows.push_back(std::move(row));
    }
    return grid;
  }

  std::string path_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> zip_{nullptr, zip_discard};
  zip_int64_t unzipped_ = 0;
  std::size_t cells_ = 0;
  std::chrono::sys_days day_zero_ = std::chrono::year(1899) / 12 / 30;
  bool awaits_calculation_ = false;
  std::vector<std::string> strings_;
  std::vector<Style> styles_;
};

}  // namespace

bool is_workbook(const SourceFile& file) {
  return file.bytes.starts_with("PK\x03\x04") || file.bytes.starts_with("\xD0\xCF\x11\xE0");
}

std::vector<Sheet> read_workbook(const SourceFile& file) {
  return WorkbookReader(file).read();
}

}  // namespace borda
