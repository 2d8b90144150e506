#include <fmt/format.h>

#include "daemon/input/best_design_reader.h"
#include "daemon/input/comparison_reader.h"
#include "daemon/input/comparison_table.h"
#include "daemon/input/divisions.h"
#include "daemon/input/job_reader.h"
#include "daemon/input/measures.h"
#include "daemon/input/method_readers.h"
#include "daemon/input/named_design_reader.h"
#include "daemon/input/stored_part_reader.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

/// Our choice: the solution's matrices are dense, and this bounds their memory.
constexpr std::size_t most_comparisons = 5000;

class PartReader {
 public:
  explicit PartReader(const SchemeDraft& draft)
      : draft_(draft), names_(draft.names), scheme_(draft.scheme), origins_(draft.origins) {}

  void read_listed(const Mapping& keys, const ComparisonDefaults& defaults) {
    const bool is_optional = keys["design"] || draft_.purpose == Purpose::design;
    const Field list =
        is_optional ? keys["comparisons"] : keys.require("comparisons", "[{a: [K1], b: [T1]}]");
    TableSpec spec = comparison_table(names_);
    if (!keys["design"]) spec.required = {"a", "b"};
    const Records records(list, spec, {draft_.sources, ""}, [&](const InputTable& table) {
      return comparisons_in(table, defaults.cycle, list.diagnostics());
    });
    const std::vector<Field>& items = records.items();
    if (list && ((items.empty() && draft_.purpose != Purpose::design) ||
                 scheme_.comparisons.size() + items.size() > most_comparisons)) {
      throw InputError(list.where(), fmt::format("there are {} comparisons", items.size()),
                       fmt::format("List from 1 to {} in all", most_comparisons));
    }
    if (!keys["design"]) {
      if (keys["weights"]) keys["weights"].error("'weights' belongs to a 'design'", "Name one");
      if (!list) origins_.design_is_whole = false;
      for (std::size_t i = 0; i < items.size(); ++i)
        read(items[i], items[i].where(), defaults, {}, records.is_from_table(i));
      return;
    }
    const auto rows = read_named_design(keys, draft_);
    if (rows && list && items.size() != rows->size()) {
      list.error(fmt::format("the design has {} comparisons, and {} are listed", rows->size(),
                             items.size()),
                 "Give one item for each of its rows, in their order and without 'a' and 'b'");
    }
    if (!rows || (list && items.size() != rows->size())) {
      origins_.design_is_whole = false;
      return;
    }
    for (std::size_t i = 0; i < rows->size(); ++i) {
      const Field& item = list ? items[i] : list;
      read(item, list ? item.where() : keys["design"].where(), defaults, (*rows)[i],
           list && records.is_from_table(i));
    }
  }

 private:
  void read(const Field& item, const Location& where, const ComparisonDefaults& defaults,
            std::optional<std::vector<Load>> loads, bool is_from_table) {
    const std::size_t errors_before = item.diagnostics().error_count();
    std::vector<Comparison> comparisons = read_comparison(item, defaults, names_, std::move(loads));
    if (comparisons.empty()) origins_.design_is_whole = false;
    for (Comparison& comparison : comparisons) {
      if (is_from_table) let_stand_alone(comparison, where, item.diagnostics());
      draft_.add(std::move(comparison), {where, item.diagnostics().error_count() == errors_before});
    }
  }

  /// Class M weights are often weighed in one cycle, which a logbook then has as one row.
  void let_stand_alone(Comparison& one, const Location& where, Diagnostics& diagnostics) const {
    one.stands_alone = one.cycle.kind == CycleKind::abba && one.typed_cycles() == 1 && !one.u &&
                       !scheme_.process_of(one).within_sd && !scheme_.solving.type_a_from_fit;
    if (!one.stands_alone) return;
    diagnostics.remark(finding::one_cycle, {where.file},
                       "a comparison has only one cycle, so its repeatability is estimated from "
                       "how far its four readings deviate from a linear drift",
                       "Give more cycles, a 'u', or the comparator's 'process: {within_sd: ...}'");
  }

  const SchemeDraft& draft_;
  const WeightNames& names_;
  Scheme& scheme_;
  SchemeOrigins& origins_;
};

void read_parts(const SchemeDraft& draft, const ComparisonDefaults& defaults) {
  const Mapping& keys = draft.keys;
  Scheme& scheme = draft.scheme;
  const std::vector<Field> items = keys["parts"].items();
  if (items.empty() || keys["comparisons"] || keys["design"] || keys["weights"]) {
    keys.field().diagnostics().finish();
    throw InputError(keys["parts"].where(), "'parts' must list all of the scheme's comparisons",
                     "Move 'comparisons', 'design' and 'weights' into a part");
  }
  scheme.parts.clear();
  for (const Field& item : items) {
    const bool is_stored = item.has("run");
    const Mapping part(item, is_stored ? std::vector<std::string_view>{"name", "run"}
                                       : ComparisonDefaults::keys_and(
                                             {"name", "run", "comparisons", "design", "weights"}));
    const std::string name = part["name"].text().value_or("");
    if (is_stored) {
      read_stored_part(part["run"], name, draft);
    } else {
      scheme.parts.push_back({name});
      PartReader(draft).read_listed(part, defaults.overridden_by(part, draft.names));
    }
  }
}

void read_solving(const Mapping& keys, Scheme& scheme) {
  Solving& solving = scheme.solving;
  solving.estimator = keys["estimator"]
                          .choice<Estimator>({{"gauss-markov", Estimator::gauss_markov},
                                              {"lagrange", Estimator::lagrange}})
                          .value_or(solving.estimator);
  solving.chained =
      keys["solution"].choice<bool>({{"joint", false}, {"chained", true}}).value_or(false);
  solving.type_a_from_fit =
      keys["type_a"].choice<bool>({{"comparisons", false}, {"fit", true}}).value_or(false);
  solving.tests_each_residual =
      keys["residual_test"].choice<bool>({{"together", false}, {"each", true}}).value_or(false);
  solving.monte_carlo_trials = keys["monte_carlo"].integer(10'000, 10'000'000).value_or(0);
  if (!keys["recalculate"]) return;
  const Mapping how(keys["recalculate"], {"add_to", "u"});
  solving.recalculation = {how.require("add_to", "failed")
                               .choice<bool>({{"all", false}, {"failed", true}})
                               .value_or(true),
                           how.require("u", "residual")
                               .choice<bool>({{"residual", false}, {"residual/sqrt(3)", true}})
                               .value_or(false)};
}

void read_design(const SchemeDraft& draft) {
  read_solving(draft.keys, draft.scheme);
  read_comparisons(draft);
  read_target(draft);
}

}  // namespace

void read_comparisons(const SchemeDraft& draft) {
  const Mapping& keys = draft.keys;
  const WeightNames& names = draft.names;
  const bool takes_best = draft.scheme.method == Method::design;
  const bool is_best = takes_best && is_best_cycle(keys["cycle"]);
  ComparisonDefaults defaults =
      ComparisonDefaults{.sources = &draft.sources, .takes_best = takes_best}.overridden_by(keys,
                                                                                            names);
  defaults.comparator.reset();
  // What `borda design` gives each of the comparisons that it chooses.
  draft.scheme.usual_comparison = {.cycle = defaults.cycle.value_or(CyclePattern{}),
                                   .cycles = defaults.cycles.value_or(0),
                                   .drift_order = defaults.drift_order.value_or(1),
                                   .air = defaults.air};
  // A target stands in for the number of cycles, which `read_target` then sets.
  if (keys["target"] && !keys["cycles"]) defaults.cycles = cycles_by_target;
  if (is_best) {
    read_best_design(draft, defaults);
  } else if (keys["job"]) {
    read_job(draft, defaults);
  } else if (keys["parts"]) {
    read_parts(draft, defaults);
  } else {
    PartReader(draft).read_listed(keys, defaults);
  }
  scale_divisions(draft);
}

MethodReader design_reader() {
  return {ComparisonDefaults::keys_and(
              {"references",   "checks",      "unknowns",    "makeweights",   "pads",
               "combinations", "comparisons", "design",      "weights",       "parts",
               "estimator",    "solution",    "type_a",      "residual_test", "recalculate",
               "monte_carlo",  "scatter",     "convection",  "process_u",     "extra_uncertainties",
               "pre_cycles",   "centring",    "interchange", "reload_delay",  "adjust_every",
               "move_delay",   "target",      "job"}),
          read_design};
}

}  // namespace borda
