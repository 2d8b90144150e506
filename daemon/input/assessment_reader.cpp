#include <fmt/format.h>

#include "daemon/input/comparison_reader.h"
#include "daemon/input/lab_reader.h"
#include "daemon/input/method_readers.h"

namespace borda {
namespace {

using Kind = Sequence::Kind;

class TestReader {
 public:
  explicit TestReader(const SchemeDraft& draft) : draft_(draft) {}

  void read_repeatability(const Field& field) const {
    const Mapping keys(field, {"load", "times", "readings", "unit"});
    const Load load = load_in(keys.require("load", "[W500]"));
    const auto usual =
        keys["readings"] ? std::max<std::size_t>(keys["readings"].items().size(), 3) : 10;
    Sequence test{Kind::repeatability, "repeatability at " + name_of(load, draft_.scheme.lab)};
    const int times = keys["times"].integer(3, 1000).value_or(static_cast<int>(usual));
    test.add_cycle(std::vector(static_cast<std::size_t>(times), load));
    add(std::move(test), keys);
  }

  void read_eccentricity(const Field& field) const {
    const Mapping keys(field, {"load", "readings", "unit"});
    const Load load = load_in(keys.require("load", "[W500]"));
    Sequence test{Kind::eccentricity, "eccentricity"};
    for (const char* where :
         {"centre", "right", "front", "left", "back", "back", "left", "front", "right", "centre"}) {
      test.weighings.push_back({load, where, test.weighings.empty()});
    }
    add(std::move(test), keys);
  }

  void read_hysteresis(const Field& field) const {
    const Mapping keys(field, {"weights", "readings", "unit"});
    const Load all = load_in(keys.require("weights", "[W200, W200*, W100]"));
    if (all.weights.size() == 1)
      keys["weights"].error("hysteresis takes two or more weights", "Add one");
    std::vector<Load> loads(1);
    for (const WeightIndex index : all.weights)
      loads.emplace_back(Load(loads.back())).weights.push_back(index);
    for (std::size_t count = all.weights.size(); count-- > 0;) loads.push_back(loads[count]);
    Sequence test{Kind::hysteresis, "hysteresis"};
    test.add_cycle(loads);
    add(std::move(test), keys);
  }

  void read_linearity(const Field& field) const {
    const Mapping keys(field, {"loads", "readings", "unit"});
    Sequence test{Kind::linearity, "linearity"};
    const Field list = keys.require("loads", "[[W100], [W200], [W100, W200]]");
    for (const Field& item : list.items()) test.add_cycle({{}, known(load_in(item), item), {}});
    if (list && test.weighings.size() < 6)
      list.error("linearity takes two or more loads", "Give about ten");
    add(std::move(test), keys);
  }

  void read_sensitivity(const Field& field) const {
    const Mapping keys(field, {"load", "weight", "times", "readings", "unit"});
    const Load load = load_in(keys.require("load", "[K1]"));
    const Field small = keys.require("weight", "s100");
    Load more = load;
    for (const WeightIndex index : known(load_in(small), small).weights) {
      if (load.holds(index))
        small.error("the sensitivity weight is part of the load", "Name another");
      more.weights.push_back(index);
    }
    const auto usual =
        keys["readings"] ? std::max<std::size_t>(keys["readings"].items().size() / 4, 2) : 5;
    Sequence test{Kind::sensitivity, "sensitivity"};
    for (int left = keys["times"].integer(2, 100).value_or(static_cast<int>(usual)); left > 0;
         --left) {
      test.add_cycle({load, more, more, load});
      test.weighings.back().from_empty = true;
    }
    add(std::move(test), keys);
  }

  /// The first comparison is that for repeatability, if there is one.
  void read_measurement(const Field& field, const ComparisonDefaults& defaults) const {
    for (const Comparison& one : read_comparison(field, defaults, draft_.names)) {
      const std::size_t cycles =
          one.readings ? one.typed_cycles() : static_cast<std::size_t>(one.cycles);
      if (one.loads.size() > 2 || one.difference || one.sensitivity_weight ||
          (cycles > 0 && cycles < 3)) {
        field.error(
            "the repeatability of measurement takes three or more plain cycles of two loads",
            "Give 'a' and 'b', and 'cycles' or 'readings'");
      }
      draft_.add(one, {field.where()});
      draft_.scheme.assesses_measurement = true;
    }
  }

  /// Each pair of positions is two comparisons, with the loads interchanged.
  void read_position_test(const Field& field, const ComparisonDefaults& defaults) const {
    const Mapping keys(field, {"a", "b", "pairs"});
    const std::vector<Load> loads{load_in(keys.require("a", "[K1]")),
                                  load_in(keys.require("b", "[K2]"))};
    if (std::ranges::any_of(loads[0].weights,
                            [&](WeightIndex index) { return loads[1].holds(index); })) {
      return field.error("a weight is on both sides", "A weight can be in one load only");
    }
    for (const Field& item : keys.require("pairs", "[[1, 2], [1, 3], [1, 4]]").items()) {
      const auto pair = read_positions(item);
      if (!pair || loads[0].weights.empty() || loads[1].weights.empty()) continue;
      for (const Positions positions : {*pair, Positions{pair->b, pair->a}}) {
        for (Comparison& one :
             read_comparison(keys.field().absent(), defaults, draft_.names, loads)) {
          one.positions = positions;
          draft_.add(one, {item.where()});
        }
      }
    }
  }

 private:
  [[nodiscard]] Load load_in(const Field& field) const {
    const auto load = draft_.names.load(field);
    if (load && load->weights.empty())
      field.error("this load is empty", "Name at least one weight");
    if (load) draft_.use(*load, field.where());
    return load.value_or(Load{});
  }

  [[nodiscard]] Load known(const Load& load, const Field& field) const {
    for (const WeightIndex index : load.weights) {
      const Weight& weight = draft_.scheme.lab.weights[index];
      draft_.scheme.roles[index] = Role::reference;
      if (weight.has_value()) continue;
      draft_.scheme.roles[index] = Role::unknown;
      field.error(fmt::format("this test needs the mass of '{}'", weight.id),
                  "Give its 'mass' or 'conventional_mass'");
    }
    return load;
  }

  void add(Sequence test, const Mapping& keys) const {
    if (keys["readings"]) {
      test.readings = read_values(keys).value_or(std::vector<Mass>(test.weighings.size()));
      if (test.readings.size() != test.weighings.size()) {
        keys["readings"].error(fmt::format("this test has {} readings, and {} are given",
                                           test.weighings.size(), test.readings.size()),
                               "Give them in the order that 'borda plan --steps' shows");
      }
    } else if (draft_.scheme.exchanger && test.kind != Kind::repeatability &&
               test.kind != Kind::linearity) {
      keys.field().error(fmt::format("an exchanger cannot make the test of {}", test.title),
                         "Put it in a scheme without 'exchanger'");
    }
    draft_.scheme.sequences.push_back(std::move(test));
  }

  const SchemeDraft& draft_;
};

void read_assessment(const SchemeDraft& draft) {
  const Mapping tests(draft.keys.require("tests", "{repeatability: {load: [W500]}}"),
                      {"repeatability", "measurement", "eccentricity", "hysteresis", "linearity",
                       "sensitivity", "positions"});
  ComparisonDefaults defaults =
      ComparisonDefaults{&draft.sources}.overridden_by(draft.keys, draft.names);
  defaults.comparator.reset();
  const TestReader reader(draft);
  const Field repeats = tests["repeatability"];
  for (const Field& item : repeats.mappings()) reader.read_repeatability(item);
  if (tests["eccentricity"]) reader.read_eccentricity(tests["eccentricity"]);
  if (tests["hysteresis"]) reader.read_hysteresis(tests["hysteresis"]);
  if (tests["linearity"]) reader.read_linearity(tests["linearity"]);
  if (tests["sensitivity"]) reader.read_sensitivity(tests["sensitivity"]);
  if (tests["measurement"]) reader.read_measurement(tests["measurement"], defaults);
  if (tests["positions"]) reader.read_position_test(tests["positions"], defaults);
  if (tests.field() && draft.scheme.sequences.empty() && draft.scheme.comparisons.empty()) {
    tests.field().error("there is no test", "Name at least one");
  }
}

}  // namespace

MethodReader assessment_reader() {
  return {{"tests", "cycle", "cycles", "drift", "pre_cycles", "centring", "reload_delay", "adjust"},
          read_assessment};
}

}  // namespace borda
