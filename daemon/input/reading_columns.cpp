#include "daemon/input/reading_columns.h"

#include <fmt/format.h>

#include <set>

#include "daemon/model/finding_kinds.h"

namespace borda {
namespace {

constexpr int most_readings_of_a_load = 12;

struct ReadingName {
  char load;
  int number;
};

/// The loads' letters, in the order that the table suggests: A1 B2 B3 A4 by its numbers, and
/// A1 B1 B2 A2 by its columns, from whichever side A1 stands on.
std::string written_order(std::vector<ReadingName> names) {
  std::set<int> numbers;
  std::vector<int> of_a;
  for (const ReadingName& name : names) {
    numbers.insert(name.number);
    if (name.load == 'A') of_a.push_back(name.number);
  }
  if (numbers.size() == names.size()) {
    std::ranges::sort(names, {}, &ReadingName::number);
  } else if (!of_a.empty() &&
             (of_a.front() > of_a.back() || (of_a.size() == 1 && names.back().load == 'A'))) {
    std::ranges::reverse(names);
  }
  std::string letters;
  for (const ReadingName& name : names) letters += name.load;
  return letters;
}

/// Those of one row of `count` readings.
std::string letters_of(CyclePattern cycle, std::size_t count) {
  std::string letters;
  for (std::size_t i = 0; cycle.is_one_series() && i < count; ++i)
    letters += name_of(Side{i % cycle.loads});
  if (cycle.is_one_series()) return letters;
  for (const Side side : cycle.order()) letters += name_of(Side{side.load});
  return letters;
}

/// The cycle that has this order; or else the only one that has so many readings of each load.
std::optional<CyclePattern> cycle_with(const std::string& letters, std::size_t loads) {
  const CyclePattern closed{loads > 2 ? CycleKind::one_to_many : CycleKind::aba, loads,
                            loads > 2 ? 1 : letters.size() / 2};
  if (std::ranges::is_permutation(letters, letters_of(closed, 0))) return closed;
  for (const CycleKind kind : {CycleKind::abba, CycleKind::circular}) {
    if (letters == letters_of({kind, loads}, letters.size())) return CyclePattern{kind, loads};
  }
  return std::nullopt;
}

}  // namespace

std::vector<ColumnSpec> reading_columns() {
  std::vector<ColumnSpec> columns;
  for (std::size_t load = 0; load < load_letters.size(); ++load) {
    for (int number = 1; number <= most_readings_of_a_load; ++number) {
      const std::string key = name_of(Side{load}) + std::to_string(number);
      columns.push_back({.key = key, .form = ColumnSpec::Form::reading, .other_units = {"div"}});
      columns.push_back({key + "_time", ColumnSpec::Form::time, Dimension::time});
    }
  }
  return columns;
}

ReadingOrder order_of_readings(const InputTable& table, std::optional<CyclePattern> stated,
                               const Location& where, Diagnostics& diagnostics) {
  std::vector<ReadingName> names;
  std::vector<std::string_view> keys;
  for (const Column& column : table.columns()) {
    if (column.spec->form != ColumnSpec::Form::reading) continue;
    names.push_back({column.spec->key[0], std::stoi(column.spec->key.substr(1))});
    keys.emplace_back(column.spec->key);
  }
  if (names.empty()) return {};
  const std::string written = written_order(names);
  const auto loads =
      std::max<std::size_t>(static_cast<std::size_t>(std::ranges::max(written) - 'A') + 1, 2);
  const std::optional<CyclePattern> shown = cycle_with(written, loads);
  if (!stated && !shown) {
    throw InputError(
        where, fmt::format("the order of the readings {} is not clear", fmt::join(keys, ", ")),
        "Give the scheme a 'cycle', such as ABBA");
  }
  ReadingOrder order{.cycle = stated ? *stated : *shown};
  order.cycle.loads = loads;
  order.cycle_name = order.cycle.name();
  std::ranges::replace(order.cycle_name, ' ', '-');
  const std::string letters = letters_of(order.cycle, names.size());
  if (!std::ranges::is_permutation(letters, written)) {
    throw InputError(where,
                     fmt::format("the readings {} are not one {} cycle", fmt::join(keys, ", "),
                                 order.cycle_name),
                     "Correct 'cycle'; each row holds one cycle, as in A1, B1, B2, A2");
  }
  if (shown && letters != letters_of(*shown, names.size())) {
    diagnostics.remark(
        finding::table_in_doubt, where,
        fmt::format("the columns stand in the order {}, and are read as {}, as 'cycle' says",
                    written, letters),
        "Check 'cycle'");
  }
  std::ranges::sort(names, {}, &ReadingName::number);
  for (const char load : letters) {
    const auto next = std::ranges::find(names, load, &ReadingName::load);
    order.keys.push_back(load + std::to_string(next->number));
    names.erase(next);
  }
  return order;
}

}  // namespace borda
