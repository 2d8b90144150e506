#include "daemon/input/comparison_table.h"

#include <fmt/format.h>

#include "daemon/input/air_columns.h"
#include "daemon/input/comparison_reader.h"
#include "daemon/input/reading_columns.h"
#include "daemon/input/row_times.h"
#include "daemon/model/finding_kinds.h"

namespace borda {
namespace {

/// A row, taken apart.
struct TableCycle {
  const Grid::Row* row;
  Node settings;  ///< What holds for its whole comparison.
  std::optional<double> number;
  Node readings;
  Node times;
  Node time;
  Node air;

  [[nodiscard]] bool has(std::string_view key) const { return settings.find(key) != nullptr; }
};

Node take_key(Node& row, std::string_view key) {
  Node value = row.find(key) != nullptr ? *row.find(key) : Node{.line = row.line};
  row.erase(key);
  return value;
}

bool is_given(const Node& node) {
  return node.kind != Node::Kind::empty;
}

bool says_the_same(const Node& a, const Node& b) {
  return a.text == b.text && std::ranges::equal(a.children, b.children, says_the_same);
}

class CycleGatherer {
 public:
  CycleGatherer(const InputTable& table, std::optional<CyclePattern> stated,
                Diagnostics& diagnostics)
      : table_(table), stated_(stated), diagnostics_(diagnostics) {}

  std::vector<Node> gather() {
    for (const Grid::Row* row : table_.rows()) place(take_apart(*row));
    // A logbook may also go round its comparisons, one cycle of each at a time.
    if (std::ranges::all_of(groups_, [](const Group& group) { return group.size() == 1; })) {
      goes_round_ = true;
      for (Group& group : std::exchange(groups_, {})) place(std::move(group[0]));
    }
    std::vector<Node> items;
    for (const Group& group : groups_) items.push_back(item_of(group));
    return items;
  }

 private:
  using Group = std::vector<TableCycle>;

  const ReadingOrder& order_for(const Node& cycle, const Location& where) {
    if (const auto known = orders_.find(cycle.text); known != orders_.end()) return known->second;
    const auto stated =
        is_given(cycle) ? read_cycle({&cycle, "cycle", where, diagnostics_}) : stated_;
    return orders_[cycle.text] = order_of_readings(table_, stated, where, diagnostics_);
  }

  TableCycle take_apart(const Grid::Row& row) {
    const Location where{table_.file(), row.line};
    TableCycle one{&row, table_.node_of(row, diagnostics_)};
    Node& node = one.settings;
    row_times_.join(node);
    // The column `cycle` holds the kind of cycle, or each cycle's number.
    if (const Node* cycle = node.find("cycle")) {
      one.number =
          parse_decimal(std::string_view(cycle->text).substr(cycle->text.starts_with('#') ? 1 : 0));
      if (one.number) node.erase("cycle");
    }
    const ReadingOrder& order = order_for(one.has("cycle") ? *node.find("cycle") : Node{}, where);
    const bool has_readings =
        std::ranges::any_of(order.keys, [&](const std::string& key) { return one.has(key); });
    one.readings.line = one.times.line = row.line;
    for (const std::string& key : order.keys) {
      if (has_readings && !one.has(key)) {
        throw InputError(where, fmt::format("this cycle lacks its reading {}", key),
                         "Fill it in, or remove the row");
      }
      if (Node time = take_key(node, key + "_time"); has_readings && is_given(time))
        one.times.append(std::move(time));
      if (has_readings) one.readings.append(take_key(node, key));
    }
    gather_loads(node, order.cycle.loads);
    if (!has_readings) {
      node.erase("unit");
      return one;
    }
    one.time = take_key(node, "time");
    one.air = take_key(node, "air");
    node["cycle"] = {Node::Kind::scalar, order.cycle_name, {}, row.line};
    is_round_ = order.keys.size() == order.cycle.loads;
    if (is_given(take_key(node, "difference"))) {
      diagnostics_.remark(
          finding::table_part_unused, {table_.file()},
          "the differences are worked out from the readings, and their own column is ignored",
          "List it under 'ignore'");
    }
    return one;
  }

  /// Beyond a and b, the letters are loads only where there are readings of them.
  static void gather_loads(Node& node, std::size_t count) {
    Node loads{.line = node.line};
    for (std::size_t i = count > 2 ? 0 : 2; i < load_letters.size(); ++i) {
      if (Node load = take_key(node, load_letters.substr(i, 1)); i < count && is_given(load))
        loads.append(std::move(load));
    }
    if (is_given(loads)) node["loads"] = std::move(loads);
  }

  /// A row without loads may also be one of means or the like, which a word at its start gives
  /// away.
  [[nodiscard]] bool has_label(const TableCycle& one, const TableCycle& first) const {
    const auto reading = std::ranges::find(table_.columns(), ColumnSpec::Form::reading,
                                           [](const Column& column) { return column.spec->form; });
    for (std::size_t cell = 0; !reading->source.cells.empty() && cell < reading->source.cells[0];
         ++cell) {
      const Grid::Cell& own = one.row->at(cell);
      if (!is_blank(own) && !looks_numeric(own.text) && own.text != first.row->at(cell).text)
        return true;
    }
    return false;
  }

  [[nodiscard]] bool continues(const Group& group, const TableCycle& one) const {
    const TableCycle& first = group.front();
    const TableCycle& last = group.back();
    if (!is_given(one.readings) || !is_given(first.readings)) return false;
    for (std::size_t i = 0; i < one.settings.children.size(); i += 2) {
      const Node* own = first.settings.find(one.settings.children[i].text);
      if (own != nullptr && !says_the_same(*own, one.settings.children[i + 1])) return false;
    }
    if (one.has("comparison")) return first.has("comparison");
    const bool is_numbered = one.number && last.number;
    if (is_numbered && *one.number <= *last.number) return false;
    const auto has_loads = [](const TableCycle& cycle) {
      return cycle.has("a") || cycle.has("b") || cycle.has("loads");
    };
    const bool is_next = &group == &groups_.back();
    if (!has_loads(one))
      return is_next && (is_numbered || (has_loads(first) && !has_label(one, first)));
    return has_loads(first) &&
           (is_next || goes_round_ || (is_numbered && *one.number == *last.number + 1));
  }

  void place(TableCycle one) {
    // So far back as any design goes round.
    const auto reach = std::min<std::ptrdiff_t>(std::ssize(groups_), 200);
    const auto group = std::find_if(groups_.rbegin(), groups_.rbegin() + reach,
                                    [&](const Group& other) { return continues(other, one); });
    if (group == groups_.rbegin() + reach) {
      groups_.push_back({std::move(one)});
      return;
    }
    for (std::size_t i = 0; i < one.settings.children.size(); i += 2) {
      const std::string& key = one.settings.children[i].text;
      if (!group->front().has(key)) group->front().settings[key] = one.settings.children[i + 1];
    }
    group->push_back(std::move(one));
  }

  [[nodiscard]] Node item_of(const Group& group) const {
    Node item = group.front().settings;
    item.erase("comparison");
    if (!is_given(group.front().readings)) return item;
    // One round of each load is too short to stand alone, so the rounds make one series.
    const auto add = [&](std::string_view key, const Node& list) {
      if (!is_round_) item[key].append(list);
      for (std::size_t i = 0; is_round_ && i < list.children.size(); ++i)
        item[key].append(list.children[i]);
    };
    const auto with_air = std::ranges::count_if(group, is_given, &TableCycle::air);
    for (const TableCycle& one : group) {
      add("readings", one.readings);
      if (is_given(one.times)) add("times", one.times);
      if (is_given(one.time)) item["time"].append(one.time);
      if (with_air == 1 && is_given(one.air)) item["air"] = one.air;
      if (with_air > 1)
        item["air_per_cycle"].append(
            is_given(one.air) ? one.air : Node{.kind = Node::Kind::mapping, .line = one.row->line});
    }
    return item;
  }

  const InputTable& table_;
  std::optional<CyclePattern> stated_;
  Diagnostics& diagnostics_;
  RowTimes row_times_;
  std::map<std::string, ReadingOrder> orders_;  ///< By the row's own `cycle`.
  std::vector<Group> groups_;
  bool goes_round_ = false;
  bool is_round_ = false;
};

}  // namespace

TableSpec comparison_table(const WeightNames& names) {
  using enum ColumnSpec::Form;
  TableSpec table{{{"a", list},
                   {"b", list},
                   {.key = "difference", .form = uncertain, .is_derived = true},
                   {"u", spread},
                   {"dof", number},
                   {"positions", list},
                   {"comparator"},
                   {"comparison"},
                   {"cycle"},
                   {"cycles", number},
                   {"unit"},
                   {"sensitivity_weight"}}};
  for (const char letter : load_letters.substr(2))
    table.columns.push_back({std::string(1, letter), list});
  for (const std::vector<ColumnSpec>& more : {air_columns("air"), reading_columns()})
    table.columns.insert(table.columns.end(), more.begin(), more.end());
  table.is_name = [&names](std::string_view name) {
    return names.combination(name) ||
           std::ranges::count(names.lab().weights, name, &Weight::id) > 0;
  };
  return table;
}

std::vector<Node> comparisons_in(const InputTable& table, std::optional<CyclePattern> cycle,
                                 Diagnostics& diagnostics) {
  return CycleGatherer(table, cycle, diagnostics).gather();
}

}  // namespace borda
