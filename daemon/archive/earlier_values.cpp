#include "daemon/archive/earlier_values.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "daemon/archive/stored_parts.h"
#include "daemon/archive/stored_run.h"
#include "daemon/history/history.h"
#include "daemon/model/ownership.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

/// The latest stored result of another run.
class OtherResult {
 public:
  OtherResult(Store& store, RunId run)
      : store_(store), run_(run), json_(Json::parse(store.result(run, "json"))) {}

  /// Of the weights that it has calibrated.
  [[nodiscard]] std::vector<EarlierValue> values() const {
    std::vector<EarlierValue> all;
    for (const Json& weight : json_.at("weights")) {
      if (weight.at("role") != "unknown" && weight.at("role") != "check") continue;
      const bool is_conventional = weight.contains("conventional_correction_mg");
      const std::string kind = is_conventional ? "conventional" : "mass";
      all.push_back({weight.at("id"), run_, time_of_result(json_), is_conventional,
                     weight.at(kind + "_correction_mg").get<double>() * units::mg,
                     weight.at(kind + "_expanded_u_mg").get<double>() * units::mg});
      if (weight.contains("oiml")) all.back().conforms = weight["oiml"].at("conforms").get<bool>();
    }
    return all;
  }

  /// Whether its weight of this id can be the one in `scheme`. Only then is its own scheme read.
  [[nodiscard]] bool has_same(const Weight& weight, const Scheme& scheme) {
    if (!scheme_) {
      const RunInfo run = store_.find(run_).value();
      StoredParts parts(store_);
      scheme_ = read_stored_scheme(amended_input(store_, run_, read_record(store_, run).amendments),
                                   run.header, parts.schemes())
                    .scheme;
    }
    const auto own = std::ranges::find(scheme_->lab.weights, weight.id, &Weight::id);
    if (own == scheme_->lab.weights.end() || !same_nominal(own->nominal, weight.nominal))
      return false;
    const bool is_labs = !scheme.lab.weight_details.at(weight.id).is_customers &&
                         !scheme_->lab.weight_details.at(weight.id).is_customers;
    return is_labs ||
           !ownership_of(*scheme_, weight.id).contradicts(ownership_of(scheme, weight.id));
  }

 private:
  Store& store_;
  RunId run_;
  Json json_;
  std::optional<Scheme> scheme_;
};

const WeightResult* calibrated_in(const Result& result, const std::string& id) {
  const auto found = std::ranges::find_if(
      result.weights, [&id](const WeightResult& one) { return one.weight.id == id; });
  return found == result.weights.end() || found->role == Role::reference ? nullptr : &*found;
}

void add_previous(Store& store, Result& result) {
  const UtcTime start = result.period().value_or(Band<UtcTime>{}).low;
  std::vector<RunId> runs = store.accepted();
  std::ranges::sort(runs, std::greater{});  // Most are then ignored by their dates alone.
  for (const RunId run : runs) {
    if (run == result.run->id || run == result.scheme.as_found) continue;
    OtherResult other(store, run);
    for (const EarlierValue& value : other.values()) {
      const WeightResult* own = calibrated_in(result, value.id);
      const auto known = std::ranges::find(result.previous, value.id, &EarlierValue::id);
      // A typed-in result has only its day, which counts as noon.
      const bool is_earlier =
          value.time <= start ||
          (run < result.run->id && format_date(value.time) == format_date(start));
      if (own == nullptr || !is_earlier ||
          (known != result.previous.end() && known->time >= value.time) ||
          !other.has_same(own->weight, result.scheme))
        continue;
      if (known != result.previous.end()) result.previous.erase(known);
      result.previous.push_back(value);
    }
  }
}

void add_as_found(Store& store, Result& result) {
  const RunId id = result.scheme.as_found.value();
  const auto warn = [&](std::string_view why) {
    result.findings.add(
        finding::as_found_in_doubt,
        fmt::format("Run {}, which 'as_found' names for the values as found, {}.", id, why),
        {.run = result.run->id});
  };
  const std::optional<RunInfo> run = store.find(id);
  if (!run || run->state != RunState::finished) return warn("has no result");
  if (run->simulated && !result.simulated) return warn("is simulated, and so is not used");
  if (run->reason != "pass") warn("has failed a quality check");
  OtherResult found(store, id);
  std::vector<EarlierValue> values = found.values();
  int shared = 0;
  for (const EarlierValue& value : values) {
    const WeightResult* own = calibrated_in(result, value.id);
    if (own == nullptr) continue;
    if (!found.has_same(own->weight, result.scheme))
      return warn(fmt::format("has another weight '{}', and so is not used", value.id));
    ++shared;
  }
  if (shared == 0) return warn("has none of these weights, and so is not used");
  result.as_found = std::move(values);
}

}  // namespace

void add_earlier_values(Store& store, Result& result) {
  add_previous(store, result);
  if (result.scheme.as_found) add_as_found(store, result);
}

void require_as_found(Store& store, const Scheme& scheme) {
  if (!scheme.as_found) return;
  const std::optional<RunInfo> run = store.find(*scheme.as_found);
  if (run && !run->header.is_lost() && !run->header.filing.job) return;
  throw InputError(
      {scheme.files.front()},
      fmt::format(
          "'as_found' names {}, which is {}", *scheme.as_found,
          run && run->header.filing.job ? "only one run of a job" : "no run of this database"),
      "Give the number of the job that weighed the weights as they came; 'borda runs' lists them");
}

}  // namespace borda
