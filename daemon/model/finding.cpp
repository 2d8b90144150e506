#include "daemon/model/finding.h"

#include <algorithm>

namespace borda {

std::string_view name_of(Severity severity) {
  if (severity == Severity::failure) return "failure";
  return severity == Severity::warning ? "warning" : "note";
}

void Findings::add(Finding finding) {
  const auto same = std::ranges::find_if(all_, [&](const Finding& one) {
    return one.kind == finding.kind && one.text == finding.text;
  });
  if (same == all_.end()) return all_.push_back(std::move(finding));
  Subject& subject = same->subject;
  if (subject.run != finding.subject.run) subject.run.reset();
  if (subject.part != finding.subject.part) subject.part.reset();
  for (const std::size_t row : finding.subject.comparisons) {
    if (std::ranges::count(subject.comparisons, row) == 0) subject.comparisons.push_back(row);
  }
}

bool Findings::has(Severity severity) const {
  return !texts(severity).empty();
}

std::vector<std::string> Findings::texts(Severity severity) const {
  std::vector<std::string> found;
  for (const Finding& one : all_) {
    if (one.kind.severity == severity) found.push_back(one.text);
  }
  return found;
}

}  // namespace borda
