#include "daemon/model/amendment.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "daemon/text/numbers.h"

namespace borda {
namespace {

constexpr std::array<std::string_view, 4> action_names{"from", "exclude", "repeat", "finish"};

std::string what_it_does(const Amendment& amendment) {
  const std::size_t number = amendment.row.value_or(0) + 1;
  switch (amendment.action) {
    case Amendment::Action::from:
      return fmt::format("the input is corrected ({})", fmt::join(amendment.changes, "; "));
    case Amendment::Action::exclude:
      return amendment.cycle
                 ? fmt::format("cycle {} of comparison {} is left out", *amendment.cycle, number)
                 : fmt::format("comparison {} is left out", number);
    case Amendment::Action::repeat:
      return fmt::format(
          "comparison {} is measured again in run {}, and its earlier readings are left out",
          number, amendment.run.value_or(0));
    case Amendment::Action::finish:
      break;
  }
  return "the measuring is closed with the cycles that it has";
}

}  // namespace

std::string_view name_of(Amendment::Action action) {
  return action_names.at(static_cast<std::size_t>(action));
}

std::optional<Amendment::Action> action_named(std::string_view name) {
  const auto* found = std::ranges::find(action_names, name);
  if (found == action_names.end()) return std::nullopt;
  return static_cast<Amendment::Action>(found - action_names.begin());
}

std::string describe(const Amendment& amendment) {
  return fmt::format("Amended by {} on {} UTC: {}. Reason: {}{}", amendment.user,
                     format_minute(amendment.time), what_it_does(amendment), amendment.reason,
                     amendment.reason.ends_with('.') ? "" : ".");
}

}  // namespace borda
