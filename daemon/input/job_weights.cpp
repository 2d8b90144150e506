#include "daemon/input/job_weights.h"

#include <fmt/format.h>

#include <algorithm>

#include "daemon/input/tables/input_table.h"
#include "daemon/input/weight_reader.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

/// The weight of that id, or else those of that set.
std::vector<WeightIndex> weights_named(std::string_view name, const Lab& lab) {
  if (const auto one = lab.weight_with_id(name)) return {*one};
  std::vector<WeightIndex> members;
  for (WeightIndex index = 0; index < lab.weights.size() && !name.empty(); ++index) {
    if (lab.weight_details.at(lab.weights[index].id).set == name) members.push_back(index);
  }
  if (const auto one = lab.weight_called(name); one && members.empty()) return {*one};
  return members;
}

void report_unknown_name(const Field& item, const Lab& lab) {
  const std::optional<std::string> name = item.text();
  if (!name) return;
  std::vector<std::string_view> known;
  for (const auto& [id, details] : lab.weight_details) {
    if (!details.set.empty() && std::ranges::count(known, details.set) == 0)
      known.emplace_back(details.set);
  }
  std::ranges::copy(names_of(lab.weights, &Weight::id), std::back_inserter(known));
  item.error(fmt::format("the lab has no weight or set '{}'", *name), suggest(*name, known));
}

/// It ends in an extension such as ".csv", which an id such as "0.5g" does not.
bool looks_like_file(std::string_view name) {
  const std::size_t dot = name.rfind('.');
  return dot != std::string_view::npos && name.size() - dot > 3 &&
         name.substr(dot).find_first_of("0123456789") == std::string_view::npos;
}

bool serves_job(WeightIndex weight, const Mapping& job, const Lab& lab) {
  for (const char* key : {"standards", "checks"}) {
    for (const Field& item : job[key].items()) {
      if (std::ranges::count(weights_named(item.written(), lab), weight) > 0) return true;
    }
  }
  return false;
}

/// Says which of the two entries counts, since a customer may use an id that the lab has too.
void merge_with_entry(const Weight& listed, const WeightDetails& details, const Origin& origin,
                      WeightIndex index, LabReading& reading, Diagnostics& diagnostics) {
  Weight& entry = reading.lab.weights[index];
  if (!same_nominal(entry.nominal, listed.nominal)) {
    return diagnostics.error(
        origin.where,
        fmt::format("the lab has another weight '{}', of {}", entry.id, nominal_text(entry)),
        "Give each weight its own id");
  }
  const bool replaces = listed.has_volume();
  diagnostics.warning(
      origin.where,
      fmt::format("'{}' is in the lab too, and is taken as {}", entry.id,
                  replaces ? "this list describes it" : "the lab describes it"),
      "If it is the lab's own, list only its id or its set; if not, give it another id");
  if (replaces) {
    entry = listed;
    reading.lab.weight_details[entry.id] = details;
    reading.weights[index] = origin;
  } else if (listed.permissible_error()) {
    std::tie(entry.accuracy_class, entry.own_class, entry.tolerance) =
        std::tie(listed.accuracy_class, listed.own_class, listed.tolerance);
  }
}

/// Of one table, or of one weight that is written out.
std::vector<WeightIndex> add_listed(const Field& source, const Mapping& job, Sources& sources,
                                    LabReading& reading) {
  Node list{Node::Kind::list};
  list.children.push_back(*source.node());
  LabReading listed{.classes = reading.classes};
  read_weight_list({&list, "weights", source.where(), source.diagnostics()}, {sources, ""}, listed);
  std::vector<WeightIndex> indices;
  for (std::size_t i = 0; i < listed.lab.weights.size(); ++i) {
    const Weight& weight = listed.lab.weights[i];
    WeightDetails details = listed.lab.weight_details.at(weight.id);
    details.is_customers = true;
    const std::optional<WeightIndex> entry = reading.lab.weight_with_id(weight.id);
    indices.push_back(entry.value_or(reading.lab.weights.size()));
    if (!entry) {
      reading.lab.weights.push_back(weight);
      reading.lab.weight_details[weight.id] = details;
      reading.weights.push_back(listed.weights[i]);
    } else if (!reading.lab.weight_details.at(weight.id).is_customers &&
               serves_job(*entry, job, reading.lab)) {
      source.diagnostics().error(
          listed.weights[i].where,
          fmt::format("'{}' is also the id of one of this job's standards or checks", weight.id),
          "Give it another id. If it is that very weight, list only its id under 'weights'");
    } else if (!reading.lab.weight_details.at(weight.id).is_customers) {
      merge_with_entry(weight, details, listed.weights[i], *entry, reading, source.diagnostics());
    }
  }
  return indices;
}

}  // namespace

std::vector<WeightIndex> read_job_weights(const Mapping& job, Sources& sources,
                                          LabReading& reading) {
  std::vector<WeightIndex> weights;
  for (const Field& source : job.require("weights", "order.csv").mappings()) {
    std::vector<WeightIndex> named = weights_named(source.written(), reading.lab);
    if (named.empty() && (source.is_mapping() || looks_like_file(source.written()))) {
      named = add_listed(source, job, sources, reading);
    } else if (named.empty()) {
      report_unknown_name(source, reading.lab);
    }
    for (const WeightIndex weight : named) {
      if (std::ranges::count(weights, weight) == 0) {
        weights.push_back(weight);
      } else {
        source.error(fmt::format("the weight '{}' is listed twice", reading.lab.weights[weight].id),
                     "Give each weight its own id, and list it once");
      }
    }
  }
  return weights;
}

std::vector<WeightIndex> read_known_weights(const Field& field, const Lab& lab,
                                            const std::vector<WeightIndex>& taken) {
  std::vector<WeightIndex> weights;
  for (const Field& item : field.items()) {
    const std::vector<WeightIndex> named = weights_named(item.written(), lab);
    if (named.empty()) report_unknown_name(item, lab);
    const bool is_set = !lab.weight_called(item.written());
    for (const WeightIndex weight : named) {
      const Weight& own = lab.weights[weight];
      const bool is_taken =
          std::ranges::count(taken, weight) + std::ranges::count(weights, weight) > 0;
      if (is_taken && !is_set)
        item.error(fmt::format("'{}' has two roles", own.id), "List it once");

      if (!is_taken && (own.has_value() || !is_set)) weights.push_back(weight);
    }
  }
  return weights;
}

}  // namespace borda
