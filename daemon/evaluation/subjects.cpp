#include "daemon/evaluation/subjects.h"

#include <fmt/core.h>

#include "daemon/text/numbers.h"

namespace borda {

std::string name_comparisons(const Scheme& scheme, std::span<const std::size_t> rows) {
  const bool in_full = rows.size() <= 3;
  std::vector<std::string> names;
  for (const std::size_t row : rows) {
    names.push_back(in_full ? fmt::format("comparison {} ({})", scheme.number_of(row),
                                          name_of(scheme.comparisons[row], scheme.lab))
                            : std::to_string(scheme.number_of(row)));
  }
  return (in_full ? "" : "comparisons ") + list_of(names);
}

std::string name_part(const Scheme& scheme, std::optional<std::size_t> part) {
  if (!part || !scheme.has_parts()) return "the design";
  const std::string& name = scheme.parts[*part].name;
  return fmt::format("part {}{}", *part + 1, name.empty() ? "" : " (" + name + ")");
}

}  // namespace borda
