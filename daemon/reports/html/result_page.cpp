// The result as one page to print and file.

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <map>

#include "daemon/reports/html/page.h"
#include "daemon/reports/html/result_plots.h"
#include "daemon/reports/provisional_report.h"
#include "daemon/reports/report_formats.h"
#include "daemon/reports/result_report.h"
#include "daemon/version.h"

namespace borda {
namespace {

using html::element;

/// A column for each weight and a row for each source, in tables that fit across a page.
std::string budget_tables(const Section& budgets) {
  constexpr std::size_t across = 8;
  std::vector<std::string> subjects;
  std::vector<std::string> sources;
  std::map<std::pair<std::string, std::string>, Cell> cells;
  for (const std::vector<Cell>& row : budgets.rows) {
    if (subjects.empty() || subjects.back() != row[0].text) subjects.push_back(row[0].text);
    cells[{row[0].text, row[1].text}] = row[2];
    if (!row[4].text.empty()) cells[{row[0].text, "degrees of freedom"}] = row[4];
    if (row[4].text.empty() && std::ranges::count(sources, row[1].text) == 0)
      sources.push_back(row[1].text);
  }
  sources.insert(sources.end(), {"combined", "degrees of freedom"});
  std::string text;
  for (std::size_t first = 0; first < subjects.size(); first += across) {
    const std::span shown =
        std::span(subjects).subspan(first, std::min(across, subjects.size() - first));
    Section table{"",
                  budgets.title + ": standard uncertainties" + (first > 0 ? ", continued" : ""),
                  {{"Source", "", cell::left}}};
    for (const std::string& subject : shown) table.columns.push_back({subject, "mg"});
    for (const std::string& source : sources) {
      std::vector<Cell>& row = table.rows.emplace_back(1, cell::text(source));
      for (const std::string& subject : shown) row.push_back(cells[{subject, source}]);
    }
    text += html::table_of(table);
  }
  return text;
}

/// A wide table is cut into several, each with the first column.
std::string tables_across(const Section& section) {
  constexpr std::size_t across = 12;
  if (section.is_budget) return budget_tables(section);
  if (section.columns.size() <= across + 1) return html::table_of(section);
  if (section.columns.size() > 5 * across + 1)
    return element("p class=\"footnote\"",
                   section.title + ": there are too many to print. The xlsx report has them.");
  std::string text;
  for (std::size_t first = 1; first < section.columns.size(); first += across) {
    Section part{"", section.title + (first > 1 ? ", continued" : ""), {section.columns[0]}};
    for (const std::vector<Cell>& row : section.rows) part.rows.push_back({row[0]});
    for (std::size_t column = first; column < std::min(first + across, section.columns.size());
         ++column) {
      part.columns.push_back(section.columns[column]);
      for (std::size_t row = 0; row < part.rows.size(); ++row)
        part.rows[row].push_back(section.rows[row][column]);
    }
    text += html::table_of(part);
  }
  return text;
}

std::string figures_of(const std::vector<html::Plot>& plots) {
  std::string text;
  for (const html::Plot& plot : plots) text += html::figure_of(plot);
  return text;
}

std::string bullets_of(const std::vector<std::string>& sentences) {
  std::string text;
  for (const std::string& sentence : sentences) text += element("li", sentence);
  return text.empty() ? "" : "<ul>" + text + "</ul>\n";
}

std::string chapter(std::string_view title, const std::string& content) {
  return content.empty() ? "" : element("h2", title) + "\n" + content;
}

std::string definitions_of(const std::vector<std::pair<std::string, std::string>>& facts) {
  std::string text = "<dl>";
  for (const auto& [label, value] : facts) text += element("dt", label) + element("dd", value);
  return text + "</dl>\n";
}

std::string opening_of(const Result& result) {
  std::string text = element("h1", title_of(result)) + "\n";
  text += result.passed()
              ? R"(<div class="verdict pass"><strong>PASS</strong> No quality check failed.</div>)"
              : R"(<div class="verdict fail"><strong>FAIL</strong> A quality check did not pass.)" +
                    bullets_of(result.findings.texts(Severity::failure)) + "</div>";
  if (result.findings.has(Severity::warning)) {
    text +=
        R"(<div class="verdict warning"><strong>WARNING</strong> Look at this before you sign.)" +
        bullets_of(result.findings.texts(Severity::warning)) + "</div>";
  }
  for (const Stamp& stamp : stamps_beside_verdict(result))
    text += element("div class=\"simulated\"", stamp.sentence());
  return text + "\n" + definitions_of(particulars_of(result));
}

/// It never says PASS, since the comparisons to come may still fail.
std::string provisional_alarms(const Result& result) {
  std::string text;
  for (const Severity severity : {Severity::failure, Severity::warning}) {
    std::vector<std::string> sentences;
    for (const Finding& one : result.findings.all()) {
      if (one.kind.severity == severity && !is_of_unfinished_run(one.kind.code))
        sentences.push_back(one.text);
    }
    if (sentences.empty()) continue;
    text += severity == Severity::failure
                ? R"(<div class="verdict fail">A quality check fails so far.)"
                : R"(<div class="verdict warning">There are warnings so far.)";
    text += bullets_of(sentences) + "</div>\n";
  }
  return text;
}

/// Only a final page has the values as a certificate would round them.
std::string chapters_of(const Result& result, bool is_final) {
  std::string results;
  std::string budgets;
  std::string details;
  for (const Section& section : sections_of(result)) {
    if (!is_final && section.is_for_certificate) continue;
    (section.brief ? results : section.is_budget ? budgets : details) += tables_across(section);
  }
  std::string inputs;
  for (const Section& section : input_sections(result)) inputs += html::table_of(section);

  return chapter("Results", results + figures_of(html::method_plots(result))) +
         chapter("Notes", bullets_of(result.findings.texts(Severity::note))) +
         chapter("Uncertainty", budgets) +
         chapter("Readings", figures_of(html::reading_plots(result))) +
         chapter("Climate", figures_of(html::climate_plots(result))) + chapter("Details", details) +
         chapter("The run", html::table_of(events_section(result))) +
         chapter("Traceability", inputs);
}

}  // namespace

std::string provisional_html(const ProvisionalPage& page, const Result* result) {
  // Often enough for cycles of a few minutes, and seldom enough to read a table meanwhile.
  constexpr int reload_s = 30;
  std::string body =
      element("h1", page.title) +
      fmt::format(
          R"(<div class="verdict provisional{}"><strong>PROVISIONAL</strong> The measuring )"
          "has not ended, so these values are not for a certificate.{}</div>\n",
          page.needs_a_person ? " fail" : "", definitions_of(page.facts));
  if (result == nullptr) {
    body += element("p", "There is no result yet.");
  } else {
    if (result->simulated)
      body += element("div class=\"simulated\"", stamps_of(*result).front().sentence());
    body += element("h2", "Provisional masses") + "<div class=\"masses\">" +
            bullets_of(summary_of_provisional(result_tree(*result)).masses) + "</div>\n" +
            provisional_alarms(*result) + chapters_of(*result, false);
  }
  return html::page_of(
      "Provisional: " + page.title, fmt::format("Borda {}. PROVISIONAL", version), body,
      provisional_mark(page.owner) + "\n" +
          (page.reloads ? fmt::format("<meta http-equiv=\"refresh\" content=\"{}\">\n", reload_s)
                        : ""));
}

std::string result_html(const Result& result) {
  const std::string& signatory = result.scheme.certificate.signed_by;
  const std::string body =
      opening_of(result) + chapters_of(result, true) + "<div class=\"signatures\">" +
      element("div", signatory.empty() ? "Checked by" : "Checked by " + signatory) +
      element("div", "Date") + "</div>\n";

  std::string marks = fmt::format("Borda {}", version);
  if (result.run)
    marks += fmt::format(", run {}, journal {:.16}", result.run->id, result.run->hash);
  for (const Stamp& stamp : stamps_of(result)) marks += ". " + stamp.word;
  return html::page_of(title_of(result), marks, body);
}

}  // namespace borda
