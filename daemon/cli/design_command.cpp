#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "daemon/cli/commands.h"
#include "daemon/cli/input_files.h"
#include "daemon/cli/output.h"
#include "daemon/input/design_catalogue.h"
#include "daemon/optimisation/candidates.h"
#include "daemon/optimisation/designer.h"
#include "daemon/reports/result_report.h"
#include "daemon/reports/sections.h"
#include "daemon/text/numbers.h"
#include "daemon/text/quantity_text.h"

namespace borda::cli {
namespace {

/// What the written scheme needs in order to run, where the given one is silent.
constexpr std::array<std::pair<const char*, const char*>, 3> usual_procedure{
    {{"cycle", "ABBA"}, {"cycles", "6"}, {"settle", "30 s"}}};

DesignRequest request_of(const Options& options, const Scheme& scheme) {
  DesignRequest request{.comparisons = options.comparisons,
                        .relative = options.minimise == "relative",
                        .checked = options.checked,
                        .most_loadings = options.loadings,
                        .most_weights = options.per_pan,
                        .rivals = design_catalogue(design_weights(scheme).size())};
  if (!scheme.traits().has_design)
    throw UsageError("this scheme's method has no design to choose.");
  if (request.most_loadings && !scheme.exchanger)
    throw UsageError("--loadings needs a scheme that names an 'exchanger'.");
  if (options.time.empty() && !options.comparisons)
    throw UsageError("give either --comparisons or --time.");
  if (options.time.empty()) return request;
  const Parsed seconds = parse_quantity(options.time, Dimension::time);
  const double* value = std::get_if<double>(&seconds);
  // 3e7 s is about a year.
  if (value == nullptr || *value <= 0 || *value > 3e7)
    throw UsageError(fmt::format("--time '{}' is not a time. Write it like '12 h'.", options.time));
  if (!scheme.comparator) throw UsageError("--time needs a scheme that names a 'comparator'.");
  request.time = from_seconds(*value);
  return request;
}

std::string scheme_text(Node root, const Scheme& scheme, const RatedDesign& design,
                        const std::string& added) {
  for (const char* key : {"comparisons", "design", "weights", "parts", "loading"}) root.erase(key);
  Node& list = root["comparisons"];
  for (const Comparison& one : design.comparisons) {
    Node& item = list.append({});
    item["a"] = Node::list(ids_of(one.a, scheme.lab.weights));
    item["b"] = Node::list(ids_of(one.b, scheme.lab.weights));
  }
  return fmt::format("# The comparisons were chosen by 'borda design'.{}\n{}",
                     added.empty() ? "" : " It added:" + added + ".", to_yaml(root));
}

Json sides_json(const std::vector<Comparison>& comparisons, const Lab& lab) {
  Json list = Json::array();
  for (const Comparison& one : comparisons)
    list.push_back({{"a", ids_of(one.a, lab.weights)}, {"b", ids_of(one.b, lab.weights)}});
  return list;
}

std::string answer_json(const DesignAnswer& answer, const Scheme& scheme, const Options& options) {
  const auto rating = [](const RatedDesign& design) {
    Json json{{"criterion", design.criterion}, {"unchecked", design.unchecked}};
    if (design.loadings) json["loadings"] = *design.loadings;
    return json;
  };
  Json json{{"comparisons", sides_json(answer.best.comparisons, scheme.lab)},
            {"minimise", options.minimise}};
  json.update(rating(answer.best));
  json.update({{"bound", answer.bound},
               {"exact", answer.exact},
               {"feasible_count", answer.feasible.size()},
               {"catalogue", Json::array()}});
  if (answer.best_u) json["comparison_u_mg"] = in_mg(*answer.best_u);
  if (answer.duration) json["duration_s"] = in_seconds(*answer.duration);
  for (const RatedDesign& other : answer.others)
    json["catalogue"]
        .emplace_back(Json{{"name", other.name}, {"rows", other.comparisons.size()}})
        .update(rating(other));
  if (options.list) json["feasible"] = sides_json(answer.feasible, scheme.lab);
  return to_document(json);
}

Section listing_of(std::string title, const std::vector<Comparison>& comparisons, const Lab& lab) {
  Section section{"", std::move(title), {{"No.", ""}, {"Load", ""}, {"a − b", "", cell::left}}};
  for (const Comparison& one : comparisons) {
    section.rows.push_back({cell::count(section.rows.size() + 1),
                            cell::text(format_nominal(nominal_of(one.a, lab.weights))),
                            cell::text(name_of(one, lab))});
  }
  return section;
}

std::string answer_text(const DesignAnswer& answer, const Scheme& scheme, const Options& options) {
  const RatedDesign& best = answer.best;
  Section found = listing_of(
      fmt::format("{} out of {} possible", count_of(best.comparisons.size(), "comparison"),
                  answer.feasible.size()),
      best.comparisons, scheme.lab);
  found.footnote = answer.exact
                       ? "No design of this size is better."
                       : fmt::format("No design of this size is more than {:.1f} % better.",
                                     100 * (1 - answer.bound / best.criterion));
  if (answer.duration)
    found.footnote += fmt::format(" It takes {}.", format_duration(*answer.duration));

  Section rivals{
      "",
      fmt::format(
          "Sum of the {} variances, in units of one comparison's{}", options.minimise,
          answer.best_u ? fmt::format(" (u = {:.2g} mg)", answer.best_u->in(units::mg)) : ""),
      {{"Design", "", cell::left},
       {"Comparisons", ""},
       {"Sum", ""},
       {"Time for the same sum", "found = 1"},
       {"Loadings", ""},
       {"Unchecked", ""}}};
  const auto effort = [](const RatedDesign& design) {
    return design.criterion * static_cast<double>(design.comparisons.size());
  };
  std::vector<RatedDesign> all{best};
  all.insert(all.end(), answer.others.begin(), answer.others.end());
  for (const RatedDesign& one : all) {
    rivals.rows.push_back({cell::text(one.name), cell::count(one.comparisons.size()),
                           cell::fixed(one.criterion, 3),
                           cell::fixed(effort(one) / effort(best), 2), cell::fixed(one.loadings, 0),
                           cell::fixed(one.unchecked, 0)});
  }
  if (!answer.best_u)
    rivals.footnote =
        "The scheme says nothing of the comparator's scatter, so all comparisons count as equal.";
  return ((options.list
               ? section_text(listing_of("Possible comparisons", answer.feasible, scheme.lab))
               : "") +
          section_text(found) + section_text(rivals))
      .substr(1);
}

}  // namespace

Exit design(const Options& options) {
  Sources sources = Sources::from_disk(options.file);
  SchemeInput input = read_scheme(sources, Purpose::design);
  print_warnings(input.warnings);
  Scheme& scheme = input.scheme;
  Node root = self_contained(sources, false);
  std::string added;
  for (const auto& [key, value] : usual_procedure) {
    if (root.find(key) != nullptr || (key == std::string_view("cycles") && scheme.target) ||
        (key == std::string_view("settle") && scheme.procedure.has_settle))
      continue;
    root[key] = Node::scalar(value);
    added += fmt::format("{} '{}: {}'", added.empty() ? "" : ",", key, value);
    if (key == std::string_view("settle")) scheme.procedure.settle = std::chrono::seconds(30);
  }
  if (scheme.usual_comparison.cycles == 0) scheme.usual_comparison.cycles = 6;

  DesignAnswer answer;
  try {
    answer = choose_design(scheme, request_of(options, scheme));
  } catch (const NoDesign& refusal) {
    throw UsageError(refusal.what());
  }
  if (!options.output.empty())
    write_output(options.output, scheme_text(root, scheme, answer.best, added), scheme.files);
  print(options.json ? answer_json(answer, scheme, options) : answer_text(answer, scheme, options));
  if (!added.empty() && (scheme.comparator || !options.output.empty()))
    remark("Assumed, since the scheme does not say:" + added + ".");
  if (!options.output.empty()) remark("Wrote " + options.output + ".");
  return Exit::done;
}

}  // namespace borda::cli
