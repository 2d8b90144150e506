#include <fmt/format.h>

#include "core/load_table.h"
#include "core/microbalance.h"
#include "daemon/input/measures.h"
#include "daemon/input/method_readers.h"
#include "daemon/input/tables/input_table.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

std::vector<Load> generate_loads(const SchemeDraft& draft) {
  const Scheme& scheme = draft.scheme;
  const std::vector<Weight>& weights = scheme.lab.weights;
  const Field references = draft.keys["references"];
  std::vector<WeightIndex> standards;
  std::vector<WeightIndex> auxiliaries;
  for (const auto& [index, role] : scheme.roles)
    (role == Role::reference ? standards : auxiliaries).push_back(index);
  if (standards.size() != 1) {
    references.error("a load table is made for one reference", "Name one, or list the 'loads'");
    return {};
  }
  const Mass range = weights[standards[0]].nominal;
  const bool listed = bool(draft.keys["unknowns"]);
  for (WeightIndex index = 0; !listed && index < weights.size(); ++index) {
    const double share = weights[index].nominal.in(range);
    // From a twentieth of the range, which is half a step, up to but not including the range.
    if (share < 0.99 && share > 0.049 && !scheme.roles.contains(index))
      auxiliaries.push_back(index);
  }
  if (auxiliaries.size() > most_auxiliaries) {
    references.error(
        fmt::format("there are {} auxiliary weights to choose from", auxiliaries.size()),
        fmt::format("List at most {} under 'unknowns'", most_auxiliaries));
    return {};
  }
  if (auto table = make_load_table(weights, standards[0], auxiliaries, listed)) return *table;

  std::vector<std::string> lacking;
  for (const Mass nominal : lacking_weights(weights, standards[0], auxiliaries, listed)) {
    lacking.push_back("a weight of " + format_nominal(nominal));
  }
  (listed ? draft.keys["unknowns"] : references)
      .error(fmt::format("these auxiliary weights cannot make ten test points up to {}, each in "
                         "enough ways and with every weight determined",
                         format_nominal(range)),
             lacking.empty()
                 ? "For 5 g, two each of 500 mg, 1 g and 2 g will do; config/ has more examples"
                 : fmt::format("Add {}", fmt::join(lacking, " and ")));
  return {};
}

std::vector<Load> chosen_loads(const SchemeDraft& draft) {
  const Lab& lab = draft.scheme.lab;
  const Choice& table = draft.sources.choice("load table", [&] {
    Choice ids;
    for (const Load& load : generate_loads(draft)) ids.push_back(ids_of(load, lab.weights));
    return ids;
  });
  std::vector<Load> loads;
  for (const std::vector<std::string>& ids : table) {
    const Node list = Node::list(ids);
    const Field& scheme = draft.keys.field();
    const auto load = draft.names.load({&list, "loads", scheme.where(), scheme.diagnostics()});
    if (!load) return {};
    loads.push_back(*load);
  }
  return loads;
}

std::vector<Load> read_load_table(const SchemeDraft& draft) {
  const Field list = draft.keys["loads"];
  if (!list)
    return list.diagnostics().error_count() == 0 ? chosen_loads(draft) : std::vector<Load>{};
  // Our choice, far beyond any published load table.
  constexpr std::size_t most_loads = 500;
  const std::vector<Field> items = list.items();
  if (items.empty() || items.size() > most_loads) {
    list.error(fmt::format("there are {} loads", items.size()),
               fmt::format("List from 1 to {}, or leave the key out", most_loads));
    return {};
  }
  std::vector<Load> loads;
  for (const Field& item : items) {
    const auto load = draft.names.load(item);
    if (load && load->weights.empty())
      item.error("this load is empty", "The zeros need not be listed");
    if (load && !load->weights.empty()) loads.push_back(*load);
  }
  return loads.size() == items.size() ? loads : std::vector<Load>{};
}

void check_table(const SchemeDraft& draft, const std::vector<Load>& loads) {
  const Scheme& scheme = draft.scheme;
  const std::vector<Weight>& weights = scheme.lab.weights;
  std::vector<Role> roles(weights.size(), Role::unknown);
  for (const auto& [index, role] : scheme.roles) roles[index] = role;
  const linear::Factorised design(microbalance_design(loads, weights, roles));
  const std::vector<Mass> points = test_points(loads, weights);
  const Field list = draft.keys["loads"];

  std::vector<std::string> open;
  for (const auto& [index, role] : scheme.roles) {
    if (!design.determines({{points.size() + index, 1}}))
      open.push_back("'" + weights[index].id + "'");
    const auto uses =
        std::ranges::count_if(loads, [one = index](const Load& load) { return load.holds(one); });
    if (uses == 1) {
      list.warning(fmt::format("'{}' is in only one load", weights[index].id),
                   "The SIM guide requires each weight to be in two or more loads");
    }
  }
  if (!open.empty()) {
    list.objection(
        fmt::format("the loads leave undetermined: {}", fmt::join(open, ", ")),
        "Make each test point in several ways, and the highest with and without the reference");
  } else if (design.dof() == 0) {
    list.objection("there is no spare load, so the fit cannot give a standard deviation",
                   "Add loads");
  }
}

/// A new adjustment comes with each change of load, as in the guide's figure 1: the opening
/// reference shares that of the first test point, and the closing one has its own.
void add_series(Scheme& scheme, const std::vector<Load>& loads, int series, int count) {
  const auto nominal = [&](std::size_t row) { return nominal_of(loads[row], scheme.lab.weights); };
  const auto is_reference = [&](std::size_t row) {
    return scheme.roles.at(loads[row].weights[0]) == Role::reference;
  };
  for (std::size_t row = 0; row < loads.size(); ++row) {
    const bool opening = row == 1 && is_reference(0);
    const bool closing = row + 1 == loads.size() && is_reference(row);
    if (row == 0 || (!opening && (closing || !same_nominal(nominal(row), nominal(row - 1))))) {
      scheme.sequences.push_back(
          {Sequence::Kind::test_point,
           fmt::format("series {}/{}, {}", series, count,
                       is_reference(row) ? "reference" : format_nominal(nominal(row)))});
    }
    if (opening) scheme.sequences.back().title += " and " + format_nominal(nominal(row));
    scheme.sequences.back().add_cycle({{}, loads[row], {}});
  }
}

/// Three readings for each cycle, by series and cycle from 1.
using CycleReadings = std::map<std::pair<int, int>, std::vector<Mass>>;

CycleReadings read_cycles(const SchemeDraft& draft, const std::vector<Load>& loads) {
  const Field field = draft.keys["readings"];
  if (!field) return {};
  using enum ColumnSpec::Form;
  const TableSpec table{{{"series", number},
                         {"cycle", number},
                         {"zero_before", quantity},
                         {"load", quantity},
                         {"zero_after", quantity}},
                        {"series", "cycle", "zero_before", "load", "zero_after"}};
  const Records records(field, table, {draft.sources, ""});
  CycleReadings cycles;
  for (const Field& item : records.items()) {
    const Mapping row(item, table.required);
    const auto series = row.require("series", "1").integer(1, 100);
    const auto cycle = row.require("cycle", "1").integer(1, static_cast<int>(loads.size()));
    std::vector<Mass> readings;
    for (const char* key : {"zero_before", "load", "zero_after"}) {
      if (const auto value = row.require(key, "0.0002 mg").quantity(measures::difference))
        readings.push_back(*value);
    }
    if (!series || !cycle || readings.size() < 3) continue;
    const Load& load = loads[static_cast<std::size_t>(*cycle - 1)];
    const Mass nominal = nominal_of(load, draft.scheme.lab.weights);
    if (abs(readings[1] - (readings[0] + readings[2]) / 2 - nominal) >
        plausible_deviation(nominal)) {
      item.objection(fmt::format("cycle {} is {} of {}, and this reading is too far from that",
                                 *cycle, name_of(load, draft.scheme.lab), format_nominal(nominal)),
                     "Check the row, its unit and the order of 'loads'");
    }
    if (!cycles.emplace(std::pair(*series, *cycle), readings).second) {
      item.error(fmt::format("cycle {} of series {} is repeated", *cycle, *series), "Keep one");
    }
  }
  return cycles;
}

void read_microbalance(const SchemeDraft& draft) {
  draft.scheme.solving.type_a_from_fit =
      draft.keys["type_a"].choice<bool>({{"comparisons", false}, {"fit", true}}).value_or(false);
  Scheme& scheme = draft.scheme;
  const Mapping& keys = draft.keys;
  Diagnostics& diagnostics = keys.field().diagnostics();
  const std::vector<Load> loads = scheme.load_table = read_load_table(draft);
  if (loads.empty()) return;
  for (const Load& load : loads) draft.use(load, keys["loads"].where());
  if (diagnostics.error_count() == 0) check_table(draft, loads);
  if (!scheme.comparator || scheme.comparator->model.resolution == Mass{}) {
    keys["comparator"].error("the balance's resolution is not known",
                             "Name it under 'comparator', and give it a 'resolution' in the lab");
  }

  const std::size_t errors_before = diagnostics.error_count();
  const CycleReadings cycles = read_cycles(draft, loads);
  const int in_file = cycles.empty() ? 0 : cycles.rbegin()->first.first;
  const int count = keys["series"].integer(1, 100).value_or(in_file > 0 ? in_file : 3);
  for (int series = 1; series <= count; ++series) add_series(scheme, loads, series, count);
  if (cycles.empty() || diagnostics.error_count() > errors_before) return;
  if (in_file > count) {
    return keys["series"].error(fmt::format("the readings have {} series", in_file),
                                "Correct 'series'");
  }
  int done = 0;
  for (Sequence& sequence : scheme.sequences) {
    for (; sequence.readings.size() < sequence.weighings.size(); ++done) {
      const std::pair key(done / static_cast<int>(loads.size()) + 1,
                          done % static_cast<int>(loads.size()) + 1);
      if (!cycles.contains(key)) {
        diagnostics.error(
            keys["readings"].where(),
            fmt::format("the readings lack cycle {} of series {}", key.second, key.first),
            "Add it");
        diagnostics.finish();
      }
      sequence.readings.insert(sequence.readings.end(), cycles.at(key).begin(),
                               cycles.at(key).end());
    }
  }
}

}  // namespace

MethodReader microbalance_reader() {
  return {{"references", "checks", "unknowns", "loads", "series", "readings", "adjust", "type_a"},
          read_microbalance};
}

}  // namespace borda
