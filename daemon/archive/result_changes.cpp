#include "daemon/archive/result_changes.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <cmath>

#include "daemon/model/finding_kinds.h"

namespace borda {
namespace {

/// A number in a result's JSON, and the key of the uncertainty that a change is judged by.
struct SignedFigure {
  const char* key;
  const char* u_key;
  const char* name;
  const char* unit;
};

constexpr auto signed_figures = std::to_array<SignedFigure>({
    {"mass_correction_mg", "mass_u_mg", "the mass correction", " mg"},
    {"mass_u_mg", "mass_u_mg", "u of the mass", " mg"},
    {"mass_expanded_u_mg", "mass_u_mg", "U of the mass", " mg"},
    {"conventional_correction_mg", "conventional_u_mg", "the conventional correction", " mg"},
    {"conventional_u_mg", "conventional_u_mg", "u of the conventional mass", " mg"},
    {"conventional_expanded_u_mg", "conventional_u_mg", "U of the conventional mass", " mg"},
    {"volume_cm3", "volume_u_cm3", "the volume", " cm³"},
    {"volume_u_cm3", "volume_u_cm3", "u of the volume", " cm³"},
    {"error_mg", "error_u_mg", "the error of indication", " mg"},
    {"error_u_mg", "error_u_mg", "u of the error of indication", " mg"},
    {"error_expanded_u_mg", "error_u_mg", "U of the error of indication", " mg"},
    {"sd_mg", "sd_mg", "the standard deviation", " mg"},
    {"deviation_mg", "", "the deviation", " mg"},
    {"difference_mg", "", "the hysteresis", " mg"},
    {"correction_mg", "correction_u_mg", "the position correction", " mg"},
    {"correction_u_mg", "correction_u_mg", "u of the position correction", " mg"},
    {"scale_error", "", "the scale error", ""},
    {"sensitivity", "sensitivity_u", "the sensitivity", ""},
    {"sensitivity_u", "sensitivity_u", "u of the sensitivity", ""},
});

/// A list of results in the JSON, and the key that names each of its items.
struct SignedList {
  const char* key;
  const char* name_key;
  const char* subject;  ///< How an item is spoken of.
  bool of_weights = false;
};

constexpr auto signed_lists = std::to_array<SignedList>({
    {"weights", "id", " of {}", true},
    {"combinations", "id", " of {}", true},
    {"errors_of_indication", "load_g", " at {} g"},
    {"repeatability", "load", " with {}"},
    {"eccentricity", "place", " at the {}"},
    {"hysteresis", "load", " with {}"},
    {"linearity", "load", " with {}"},
    {"position_corrections", "positions", " of {}"},
});

void add_changed_figures(const Json& then, const Json& now, const std::string& subject,
                         std::vector<std::string>& changes) {
  for (const auto& [key, u_key, name, unit] : signed_figures) {
    if (!then.contains(key) || !then[key].is_number()) continue;
    if (!now.contains(key) || !now[key].is_number()) {
      changes.push_back(fmt::format("{}{} is no longer given", name, subject));
      continue;
    }
    // A thousandth of u is a tenth or less of the last digit that is printed, and 1e-8 mg is the
    // rounding of a double at 50 kg. Another compiler can cause no more than that.
    const double change = std::abs(now[key].get<double>() - then[key].get<double>());
    if (change <= std::max(1e-3 * then.value(u_key, 0.0), 1e-8)) continue;
    const int decimals = std::max(1 - static_cast<int>(std::floor(std::log10(change))), 0);
    changes.push_back(fmt::format("{0}{1} was {2:.{4}f}{5} and is {3:.{4}f}{5}", name, subject,
                                  then[key].get<double>(), now[key].get<double>(), decimals, unit));
  }
}

std::string conformity_in(const Json& item) {
  if (!item.contains("oiml")) return "not judged";
  return item["oiml"].value("conforms", false) ? "met" : "not met";
}

void add_changed_items(const SignedList& list, const Json& then, Json now,
                       std::vector<std::string>& changes, Subject& about) {
  for (const Json& item : then) {
    const Json& name = item.at(list.name_key);
    const std::string written = name.is_string() ? name.get<std::string>() : name.dump();
    const std::string subject = fmt::format(fmt::runtime(list.subject), written);
    const std::size_t before = changes.size();
    const auto same = std::find_if(
        now.begin(), now.end(), [&](const Json& other) { return other.at(list.name_key) == name; });
    if (same == now.end()) {
      changes.push_back(fmt::format("the result{} is no longer given", subject));
    } else {
      add_changed_figures(item, *same, subject, changes);
      if (item.contains("oiml") && conformity_in(item) != conformity_in(*same)) {
        changes.push_back(fmt::format("the class{} was {} and is {}", subject, conformity_in(item),
                                      conformity_in(*same)));
      }
      now.erase(same);  // One load may have been tested twice.
    }
    if (list.of_weights && changes.size() > before) about.weights.push_back(written);
  }
}

}  // namespace

std::optional<Finding> changes_since_printed(RunId run, const Json& printed, const Json& today) {
  std::vector<std::string> changes;
  Subject subject{.run = run};
  if (printed.at("verdict") != today.at("verdict")) {
    changes.push_back(fmt::format("the verdict was {} and is {}",
                                  printed["verdict"].get<std::string>(),
                                  today["verdict"].get<std::string>()));
  }
  for (const SignedList& list : signed_lists) {
    add_changed_items(list, printed.value(list.key, Json::array()),
                      today.value(list.key, Json::array()), changes, subject);
  }
  add_changed_figures(printed, today, "", changes);
  if (changes.empty()) return std::nullopt;

  constexpr std::size_t most_named = 4;
  if (changes.size() > most_named + 1) {
    changes[most_named] = fmt::format("and {} more figures differ", changes.size() - most_named);
    changes.resize(most_named + 1);
  }
  return Finding{finding::result_changed,
                 fmt::format("This evaluation differs from the result that Borda {} printed: {}. "
                             "'borda solve --run {} --as-printed' gives that result.",
                             printed.value("version", ""), fmt::join(changes, "; "), run),
                 subject};
}

}  // namespace borda
