#include "daemon/input/job_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "daemon/input/job_weights.h"
#include "daemon/optimisation/job/job_cycles.h"
#include "daemon/optimisation/job/job_request.h"

namespace borda {
namespace {

void refuse_chosen_keys(const Mapping& keys) {
  for (const char* key : {"references", "checks", "unknowns", "makeweights", "pads", "comparisons",
                          "design", "weights", "parts", "comparator", "exchanger", "loading"}) {
    if (!keys[key]) continue;
    keys[key].error(
        fmt::format("'{}' does not go with 'job', because Borda chooses that for a job", key),
        "Remove it; 'job' takes 'weights', 'standards', 'checks' and 'comparators'");
  }
}

/// Unless they are named, those that can be read, if the lab has any such.
std::vector<const ComparatorSpec*> usable_comparators(const Field& field, const Lab& lab) {
  std::vector<const ComparatorSpec*> usable;
  for (const Field& item : field.items()) {
    if (const auto index =
            item.name_among(names_of(lab.comparators, &ComparatorSpec::name), "comparator"))
      usable.push_back(&lab.comparators[*index]);
  }
  if (field) return usable;
  const auto can_be_read = [](const ComparatorSpec& one) { return one.connection.has_value(); };
  for (const ComparatorSpec& one : lab.comparators) {
    if (can_be_read(one) || std::ranges::none_of(lab.comparators, can_be_read))
      usable.push_back(&one);
  }
  return usable;
}

JobRequest read_job_request(const Mapping& keys, const SchemeDraft& draft) {
  const Lab& lab = draft.scheme.lab;
  JobRequest request{lab, draft.origins.of_job};
  std::vector<WeightIndex> taken = request.weights;
  request.checks = read_known_weights(keys["checks"], lab, taken);
  std::ranges::copy(request.checks, std::back_inserter(taken));
  request.standards = read_known_weights(keys.require("standards", "[K1]"), lab, taken);
  request.comparators = usable_comparators(keys["comparators"], lab);
  if (keys.field().diagnostics().error_count() > 0) return request;
  if (request.weights.empty())
    keys["weights"].error("there is no weight to calibrate", "List at least one");
  if (request.standards.empty())
    keys["standards"].error(
        "there is no standard",
        "Name at least one weight of known mass that is neither a check nor to be calibrated");
  if (request.comparators.empty())
    keys["comparators"].error("there is no comparator", "Add one to the lab's 'comparators'");
  return request;
}

/// The first row says what it is by. Each other is a comparison: its part, its comparator, the
/// number of weights in a, and the ids of a and b.
Choice plan_job(const JobRequest& request, bool subdivides, const SchemeOrigins& origins) {
  Choice rows{{subdivides ? "subdivision" : "comparison"}};
  try {
    for (const JobComparison& one : (subdivides ? by_subdivision : by_comparison)(request)) {
      std::vector<std::string>& row = rows.emplace_back(
          std::vector{one.part, one.comparator->name, std::to_string(one.a.weights.size())});
      for (const Load* load : {&one.a, &one.b})
        std::ranges::copy(ids_of(*load, request.lab.weights), std::back_inserter(row));
    }
  } catch (const Uncalibrated& refusal) {
    throw InputError(origins.lab.weights[refusal.weight()].where, refusal.what(), refusal.remedy());
  }
  return rows;
}

void add_planned(const std::vector<std::string>& row, const SchemeDraft& draft,
                 ComparisonDefaults defaults) {
  const Lab& lab = draft.scheme.lab;
  const Field job = draft.keys["job"];
  std::vector<Part>& parts = draft.scheme.parts;
  defaults.comparator = std::make_shared<const ComparatorSpec>(
      lab.comparators[place_of_used(row.at(1), lab.comparators, &ComparatorSpec::name, job)]);
  if (parts.empty() || parts.back().name != row[0]) parts.push_back({row[0]});
  std::vector<Load> loads(2);
  for (std::size_t i = 3; i < row.size(); ++i)
    loads[i - 3 < std::stoul(row[2]) ? 0 : 1].weights.push_back(
        place_of_used(row[i], lab.weights, &Weight::id, job));
  const Origin origin = draft.origins.lab.weights[loads[1].weights.at(0)];
  for (Comparison& one : read_comparison(job.absent(), defaults, draft.names, loads))
    draft.add(std::move(one), origin);
}

void assign_job_roles(const JobRequest& request, const Mapping& keys, const SchemeDraft& draft) {
  std::map<WeightIndex, Role>& roles = draft.scheme.roles;
  const auto assign = [&](const std::vector<WeightIndex>& weights, Role role) {
    int used = 0;
    for (const WeightIndex weight : weights) {
      if (!roles.contains(weight)) continue;
      roles[weight] = role;
      ++used;
    }
    return used;
  };
  assign(request.standards, Role::reference);
  if (assign(request.checks, Role::check) == 0 && keys["checks"])
    keys["checks"].warning("none of the 'checks' is used",
                           "Name weights of known mass near the nominal values of the job");
  draft.origins.design_is_whole = true;  // It has its references now, without that key.
  draft.use({request.weights}, keys["weights"].where());
  draft.origins.listed.insert(request.weights.begin(), request.weights.end());
}

}  // namespace

Mapping job_keys(const Field& field) {
  return {field,
          {"weights", "by", "standards", "checks", "comparators", "most_cycles", "as_found"}};
}

void read_job(const SchemeDraft& draft, ComparisonDefaults defaults) {
  const Mapping keys = job_keys(draft.keys["job"]);
  refuse_chosen_keys(draft.keys);
  const bool subdivides = keys.require("by", "comparison")
                              .choice<bool>({{"comparison", false}, {"subdivision", true}})
                              .value_or(false);
  const JobRequest request = read_job_request(keys, draft);
  if (keys["most_cycles"].integer(2, 1000) && draft.keys["cycles"])
    keys["most_cycles"].error("'most_cycles' does not go with a fixed number of 'cycles'",
                              "Remove one of the two");
  draft.scheme.as_found = keys["as_found"].integer(1, 2'000'000'000);
  keys.field().diagnostics().finish();  // Every comparison would repeat each mistake.

  const Choice& rows =
      draft.sources.choice("job", [&] { return plan_job(request, subdivides, draft.origins); });
  if ((rows.at(0).at(0) == "subdivision") != subdivides)
    keys["by"].error(fmt::format("the job was measured by {}", rows[0][0]), "Leave 'by' as it was");
  defaults.cycle = defaults.cycle.value_or(CyclePattern{});
  if (!draft.keys["cycles"]) defaults.cycles = 2;
  draft.scheme.parts.clear();
  for (const std::vector<std::string>& row : std::span(rows).subspan(1))
    add_planned(row, draft, defaults);
  assign_job_roles(request, keys, draft);
}

void choose_job_cycles(const Mapping& keys, Sources& sources, Scheme& scheme) {
  if (keys["cycles"]) return;
  // Twenty ABBA cycles by hand take an hour, and four times as many would only halve the scatter.
  const int most = job_keys(keys["job"])["most_cycles"].integer(2, 1000).value_or(20);
  const Choice& chosen = sources.choice("cycles of the job", [&] {
    Choice rows(1);
    for (const int cycles : cycles_for_job(scheme, most)) rows[0].push_back(std::to_string(cycles));
    return rows;
  });
  const std::vector<std::string>& counts = chosen.at(0);
  for (std::size_t row = 0; row < std::min(counts.size(), scheme.comparisons.size()); ++row)
    scheme.comparisons[row].cycles = scheme.comparisons[row].stated_cycles = std::stoi(counts[row]);
}

}  // namespace borda
