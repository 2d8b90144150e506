#include "daemon/reports/html/page.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "daemon/embedded.h"
#include "drivers/text.h"

namespace borda::html {

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : printable(text)) {
    const std::size_t special = std::string_view("&<>\"'").find(c);
    constexpr std::array entities{"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
    safe += special == std::string_view::npos ? std::string(1, c) : entities.at(special);
  }
  return safe;
}

std::string element(std::string_view tag, std::string_view text) {
  return fmt::format("<{}>{}</{}>", tag, escaped(text), tag.substr(0, tag.find(' ')));
}

std::string table_of(const Section& section) {
  if (section.rows.empty()) return "";
  std::string text =
      fmt::format("<section class=\"{}\">{}\n", section.rows.size() > 16 ? "long" : "short",
                  element("h3", section.title));
  if (section.verbatim) {
    text += "<pre>";
    for (const std::vector<Cell>& row : section.rows) text += escaped(row[0].text) + "\n";
    return text + "</pre></section>\n";
  }
  std::vector<std::size_t> shown;
  text += "<table><thead><tr>";
  for (std::size_t i = 0; i < section.columns.size(); ++i) {
    if (std::ranges::all_of(section.rows, [i](const auto& row) { return row[i].text.empty(); }))
      continue;
    const Table::Column& column = section.columns[shown.emplace_back(i)];
    text += fmt::format("<th{}>{}{}</th>", column.align == cell::left ? " class=\"text\"" : "",
                        escaped(column.heading),
                        column.unit.empty() ? "" : element("small", column.unit));
  }
  text += "</tr></thead><tbody>\n";
  for (const std::vector<Cell>& row : section.rows) {
    text += "<tr>";
    for (const std::size_t i : shown) {
      const bool is_text = section.columns[i].align == cell::left;
      const std::string classes(
          trimmed(std::string(is_text ? "text" : "") + (row[i].failed ? " failed" : "")));
      const bool is_negative = row[i].number && row[i].text.starts_with('-');
      text += element(classes.empty() ? "td" : "td class=\"" + classes + "\"",
                      is_negative ? "−" + row[i].text.substr(1) : row[i].text);
    }
    text += "</tr>\n";
  }
  return text + "</tbody></table>" +
         (section.footnote.empty() ? "" : element("p class=\"footnote\"", section.footnote + ".")) +
         "</section>\n";
}

std::string page_of(std::string_view title, std::string_view marks, const std::string& body,
                    std::string_view head) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
{}{}
<style>
{}@page {{ @bottom-left {{ content: "{}"; }} }}
</style></head><body>
{}</body></html>
)",
                     head, element("title", title),
                     embedded_files("daemon/reports/html/page.css").at(0).text, marks, body);
}

}  // namespace borda::html
