#include <fmt/format.h>

#include "daemon/reports/result_report.h"
#include "daemon/reports/sections.h"
#include "daemon/text/numbers.h"
#include "drivers/text.h"

namespace borda {
namespace {

std::string heading(const Result& result) {
  std::string text = title_of(result) + "\n";
  if (const auto period = result.period()) {
    text += result.drawn_on.empty()
                ? fmt::format("Measured on {} from {} UTC, in {}\n", result.scheme.comparator->name,
                              format_minute(period->low),
                              format_duration(std::max(period->high - period->low, Duration{})))
                : fmt::format("Measured from {} to {} UTC\n", format_minute(period->low),
                              format_minute(period->high));
  }
  for (const Stamp& stamp : stamps_beside_verdict(result)) text += stamp.sentence() + "\n";
  text += result.passed() ? "\nVerdict: PASS\n" : "\nVerdict: FAIL\n";
  for (const std::string& failure : result.findings.texts(Severity::failure))
    text += "  " + failure + "\n";
  for (const std::string& warning : result.findings.texts(Severity::warning))
    text += "  Warning: " + printable(warning) + "\n";
  return text;
}

}  // namespace

std::string section_text(const Section& section) {
  if (section.verbatim) {
    std::string text = "\n" + section.title + "\n\n";
    for (const std::vector<Cell>& row : section.rows) text += "    " + row[0].text + "\n";
    return text;
  }
  Table table(section.columns);
  for (const std::vector<Cell>& row : section.rows) {
    std::vector<std::string> texts;
    for (const Cell& one : row) texts.push_back((one.failed ? "! " : "") + one.text);
    table.add(std::move(texts));
  }
  return fmt::format("\n{}\n\n{}{}", section.title, table.str(),
                     section.footnote.empty() ? "" : "\n  " + section.footnote + "\n");
}

std::string title_of(const Result& result) {
  const std::string name(result.scheme.name.empty() ? result.scheme.traits().title
                                                    : result.scheme.name);
  return result.run ? fmt::format("{} {}: {}", result.scheme.is_job() ? "Job" : "Run",
                                  result.run->id, name)
                    : name;
}

std::string result_text(const Result& result, bool in_full) {
  std::string text = heading(result);
  for (const Section& section : sections_of(result, in_full)) text += section_text(section);
  std::string voided;
  for (const MeasuredBy& measured : result.runs()) {
    for (const Entry& entry : measured.run.progress.voided())
      voided += fmt::format("  {}{}: {}\n", prefix_of(result, measured.run), name_of_attempt(entry),
                            printable(entry.text));
  }
  if (!voided.empty()) text += "\nVoided and repeated\n" + voided;
  if (result.findings.has(Severity::note)) text += "\nNotes\n";
  for (const std::string& note : result.findings.texts(Severity::note))
    text += "  " + printable(note) + "\n";
  if (result.run || !result.drawn_on.empty()) text += "\n";
  if (result.run) text += fmt::format("Journal hash {}\n", result.run->hash);
  for (const auto& [run, drawn] : result.drawn_on)
    text += fmt::format("Journal hash of run {}{} {}\n", run,
                        drawn.leg ? " on " + comparator_in(result, drawn) : "", drawn.record.hash);
  return text;
}

}  // namespace borda
