#include "daemon/formats/diagnostics.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <tuple>

#include "drivers/text.h"

namespace borda {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string describe(const Diagnostic& diagnostic) {
  const Location& where = diagnostic.where;
  const bool question = diagnostic.remedy.ends_with('?');
  return printable(fmt::format(
      "{}{}: {}: {}. {}{}", where.file, where.line > 0 ? fmt::format(":{}", where.line) : "",
      diagnostic.severity == Diagnostic::Severity::error ? "error" : "warning", diagnostic.cause,
      diagnostic.remedy, question ? "" : "."));
}

InputError::InputError(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(describe(diagnostics.at(0))), diagnostics_(std::move(diagnostics)) {}

InputError::InputError(Location where, std::string cause, std::string remedy)
    : InputError(
          {{Diagnostic::Severity::error, std::move(where), std::move(cause), std::move(remedy)}}) {}

void Diagnostics::add(std::vector<Diagnostic>& list, Diagnostic diagnostic) const {
  constexpr std::size_t most = 200;
  const auto same = [&](const Diagnostic& other) {
    return other.where.line == diagnostic.where.line && other.cause == diagnostic.cause;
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
  if (known.empty()) return "There is none to choose from; add one";
  const std::string lower = lower_case(wrong.substr(0, 100));
  const auto distance = [&](std::string_view name) {
    return edit_distance(lower, lower_case(name));
  };
  const std::string_view nearest = *std::ranges::min_element(known, {}, distance);
  const auto equally_near = std::ranges::count(known, distance(nearest), distance);
  if (distance(nearest) <= (wrong.size() + 2) / 3 && equally_near == 1) {
    return fmt::format("Did you mean '{}'?", nearest);
  }
  constexpr std::size_t most_listed = 80;
  std::string list;
  for (const std::string_view name : known.first(std::min(known.size(), most_listed))) {
    list += fmt::format("{}{}", list.empty() ? "" : ", ", name);
  }
  return fmt::format("Choose from: {}{}", list, known.size() > most_listed ? " and more" : "");
}

}  // namespace borda
