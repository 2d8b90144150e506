#include "daemon/formats/diagnostics.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <tuple>
#include <utility>

#include "drivers/text.h"

namespace borda {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  std::vector<std::size_t> above;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    const std::vector<std::size_t> two_above = std::exchange(above, row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      row[j] = std::min({replaced, above[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = std::min(row[j], two_above[j - 2] + 1);
    }
  }
  return row.back();
}

std::string_view name_of(Diagnostic::Severity severity) {
  constexpr std::array<std::string_view, 3> names{"error", "warning", "note"};
  return names.at(static_cast<std::size_t>(severity));
}

std::string in_words(const Location& where) {
  const std::string name = where.file.substr(where.file.rfind('/') + 1);
  return where.line > 0 ? fmt::format("{}, line {}", name, where.line) : name;
}

std::string describe(const Diagnostic& diagnostic) {
  const Location& where = diagnostic.where;
  const bool question = diagnostic.remedy.ends_with('?');
  return printable(fmt::format(
      "{}{}: {}: {}. {}{}", where.file, where.line > 0 ? fmt::format(":{}", where.line) : "",
      name_of(diagnostic.severity), diagnostic.cause, diagnostic.remedy, question ? "" : "."));
}

InputError::InputError(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(describe(diagnostics.at(0))), diagnostics_(std::move(diagnostics)) {}

InputError::InputError(Location where, std::string cause, std::string remedy)
    : InputError(
          {{Diagnostic::Severity::error, std::move(where), std::move(cause), std::move(remedy)}}) {}

void Diagnostics::add(std::vector<Diagnostic>& list, Diagnostic diagnostic) const {
  // Our choice: nobody reads more messages than this.
  constexpr std::size_t most = 200;
  const auto same = [&](const Diagnostic& other) {
    return other.where.line == diagnostic.where.line && other.where.file == diagnostic.where.file &&
           other.cause == diagnostic.cause;
  };
  const bool first_error = diagnostic.severity == Diagnostic::Severity::error && errors_ == 1;
  if ((list.size() < most || first_error) && std::ranges::none_of(list, same)) {
    list.push_back(std::move(diagnostic));
  }
}

void Diagnostics::error(Location where, std::string cause, std::string remedy) {
  ++errors_;
  if (tolerates_errors_) return objection(std::move(where), std::move(cause), std::move(remedy));
  add(all_, {Diagnostic::Severity::error, std::move(where), std::move(cause), std::move(remedy)});
}

void Diagnostics::objection(Location where, std::string cause, std::string remedy) {
  if (input_ == Input::fresh) return error(std::move(where), std::move(cause), std::move(remedy));
  add(objections_,
      {Diagnostic::Severity::warning, std::move(where), std::move(cause), std::move(remedy)});
}

void Diagnostics::warning(Location where, std::string cause, std::string remedy) {
  add(all_, {Diagnostic::Severity::warning, std::move(where), std::move(cause), std::move(remedy)});
}

void Diagnostics::remark(const FindingKind& kind, Location where, std::string cause,
                         std::string remedy) {
  findings_.add(kind, printable(fmt::format("In {}, {}.", in_words(where), cause)));
  add(all_,
      {kind.severity == Severity::note ? Diagnostic::Severity::note : Diagnostic::Severity::warning,
       std::move(where), std::move(cause), std::move(remedy)});
}

void Diagnostics::begin_checks() {
  if (input_ == Input::fresh) return;
  finish();
  tolerates_errors_ = true;
}

std::vector<Diagnostic> Diagnostics::finish() {
  std::ranges::stable_sort(all_, {}, [](const Diagnostic& one) {
    return std::tie(one.severity, one.where.file, one.where.line);
  });
  if (errors_ > 0 && !tolerates_errors_) throw InputError(all_);
  return all_;
}

std::string suggest(std::string_view wrong, std::span<const std::string_view> known) {
  if (known.empty()) return "There is none to choose from, so add one first";
  const std::string lower = lower_case(wrong.substr(0, 100));
  const auto distance = [&](std::string_view name) {
    return edit_distance(lower, lower_case(name));
  };
  const std::string_view nearest = *std::ranges::min_element(known, {}, distance);
  const auto equally_near = std::ranges::count(known, distance(nearest), distance);
  if (distance(nearest) <= (wrong.size() + 2) / 3 && equally_near == 1) {
    return fmt::format("Did you mean '{}'?", nearest);
  }
  // Our choice, which keeps a message to a few lines.
  constexpr std::size_t most_listed = 80;
  std::string list;
  for (const std::string_view name : known.first(std::min(known.size(), most_listed))) {
    list += fmt::format("{}{}", list.empty() ? "" : ", ", name);
  }
  return fmt::format("Choose from: {}{}", list, known.size() > most_listed ? " and more" : "");
}

}  // namespace borda
