#include "daemon/input/named_design_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "daemon/input/design_catalogue.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

bool fits_design(const NamedDesign& design, const std::vector<Load>& columns, const Lab& lab,
                 const Field& list) {
  std::vector<Mass> nominals;
  std::vector<std::string> written;
  for (const Load& column : columns)
    written.push_back(format_nominal(nominals.emplace_back(nominal_of(column, lab.weights))));
  const bool fits = columns.size() > 1 && design.fits(nominals, most_inequality);
  if (!fits) {
    list.error(
        fmt::format("the design {} is for weights in the ratio {}, and these are {}", design.name,
                    fmt::join(design.nominals, " : "), fmt::join(written, ", ")),
        "List two or more in that order; a sum from 'combinations' counts as one");
  }
  return fits;
}

/// With "+", "-" or "." for each weight.
Choice marks_of(const NamedDesign& design) {
  Choice marks;
  for (const std::vector<int>& signs : design.rows) {
    std::vector<std::string>& row = marks.emplace_back();
    for (const int sign : signs) row.emplace_back(sign > 0 ? "+" : sign < 0 ? "-" : ".");
  }
  return marks;
}

}  // namespace

std::optional<std::vector<std::vector<Load>>> read_named_design(const Mapping& keys,
                                                                const SchemeDraft& draft) {
  const Field list = keys.require("weights", "[500, 200, 200*, 100, 100*]");
  const std::vector<Field> items = list.items();
  const bool are_known = draft.names.load(list).has_value();
  std::vector<Load> columns;
  for (const Field& item : items) columns.push_back(are_known ? *draft.names.load(item) : Load{});

  const Choice& marks =
      draft.sources.choice(fmt::format("design of part {}", draft.scheme.parts.size()), [&] {
        // Our choice, which bounds the designs that are built for any number of weights.
        constexpr std::size_t most_weights = 100;
        const std::vector<NamedDesign> designs =
            design_catalogue(std::min(items.size(), most_weights),
                             draft.sources.is_stored() ? Catalogue::of_0_1_0 : Catalogue::current);
        const auto index = keys["design"].word_among(names_of(designs, &NamedDesign::name));
        const bool is_sound =
            are_known && index && fits_design(designs[*index], columns, draft.scheme.lab, list);
        return is_sound ? marks_of(designs[*index]) : Choice{};
      });
  if (!are_known || marks.empty()) return std::nullopt;

  std::vector<std::vector<Load>> rows;
  for (const std::vector<std::string>& row : marks) {
    std::vector<Load>& loads = rows.emplace_back(2);
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i] == ".") continue;
      std::ranges::copy(columns.at(i).weights,
                        std::back_inserter(loads[row[i] == "+" ? 0 : 1].weights));
    }
  }
  return rows;
}

}  // namespace borda
