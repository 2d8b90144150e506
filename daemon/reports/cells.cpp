#include <fmt/format.h>

#include <cmath>

#include "daemon/reports/sections.h"
#include "daemon/text/numbers.h"

namespace borda::cell {

Cell text(std::string_view words) {
  return {std::string(words)};
}

Cell count(std::size_t number) {
  return {std::to_string(number), static_cast<double>(number)};
}

Cell fixed(std::optional<double> number, int decimals) {
  return number ? Cell{format_mg(*number * units::mg, decimals), number} : Cell{};
}

Cell mg(std::optional<Mass> mass, int decimals) {
  return mass ? fixed(mass->in(units::mg), decimals) : Cell{};
}

Cell signed_mg(std::optional<Mass> mass, int decimals) {
  return mass ? Cell{format_signed_mg(*mass, decimals), mass->in(units::mg)} : Cell{};
}

Cell statistic(const std::optional<Statistic<double>>& one) {
  if (!one) return {};
  return {format_signed_mg(one->value * units::mg, 2), one->value, !one->passed()};
}

int Decimals::get() const {
  return decimals_for(smallest_.value_or(Mass{}));
}

}  // namespace borda::cell
