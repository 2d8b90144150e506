#include "daemon/selftest/published_cases.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>

#include "daemon/embedded.h"
#include "daemon/input/scheme_reader.h"
#include "daemon/reports/result_report.h"

namespace borda::selftest {
namespace {

/// The keys by which an item of a list is found. Without any, it is found by its place.
constexpr std::array<std::string_view, 4> item_keys{"id", "source", "place", "load_g"};

using LeafUse =
    std::function<void(const std::string& path, const Json& expected, const Json& found)>;

std::string plain_text(const Json& value) {
  return value.is_string() ? value.get<std::string>() : fmt::format("{:.4g}", value.get<double>());
}

/// Throws std::exception if `found` lacks one.
void each_leaf(const std::string& path, const Json& expected, const Json& found,
               const LeafUse& use) {
  if (expected.is_primitive()) return use(path.substr(1), expected, found);
  std::size_t place = 0;
  for (const auto& item : expected.items()) {
    const Json& own = item.value();
    const auto* key =
        std::ranges::find_if(item_keys, [&own](std::string_view one) { return own.contains(one); });
    if (expected.is_object()) {
      if (std::ranges::count(item_keys, item.key()) == 0)
        each_leaf(path + " " + item.key(), own, found.at(item.key()), use);
    } else if (key == item_keys.end()) {
      ++place;
      each_leaf(fmt::format("{} {}", path, place), own, found.at(place - 1), use);
    } else {
      const auto same = std::find_if(found.begin(), found.end(),
                                     [&](const Json& one) { return one.at(*key) == own.at(*key); });
      if (same == found.end())
        throw std::runtime_error("the result lacks " + plain_text(own.at(*key)));
      each_leaf(path + " " + plain_text(own.at(*key)), own, *same, use);
    }
  }
}

}  // namespace

bool PublishedCase::holds() const {
  return error.empty() && !figures.empty() && std::ranges::all_of(figures, &Figure::holds);
}

PublishedCase compare_case(std::string name, const Json& expected, const Json& result) {
  PublishedCase one{std::move(name), expected.at("source")};
  const Json& tolerances = expected.at("tolerance");
  try {
    each_leaf("", expected.at("printed"), result,
              [&](const std::string& path, const Json& printed, const Json& found) {
                one.figures.push_back({path, printed, found,
                                       tolerances.value(path.substr(path.rfind(' ') + 1),
                                                        tolerances.at("default").get<double>())});
              });
    for (const Json& other : expected.value("differs", Json::array())) {
      each_leaf("", other.at("printed"), result,
                [&](const std::string& path, const Json& printed, const Json& found) {
                  one.differences.push_back(
                      {path, plain_text(printed), plain_text(found), other.at("why")});
                });
    }
  } catch (const std::exception& error) {
    one.error = error.what();
  }
  return one;
}

std::vector<PublishedCase> solve_published_cases() {
  const std::string folder = "tests/published/";
  constexpr std::string_view ending = ".expected.json";
  std::vector<PublishedCase> all;
  for (const EmbeddedFile& file : embedded_files(folder)) {
    if (!file.path.ends_with(ending)) continue;
    const std::string name(
        file.path.substr(folder.size(), file.path.size() - folder.size() - ending.size()));
    try {
      Sources sources = Sources::from_program(folder, name + ".yaml");
      all.push_back(
          compare_case(name, Json::parse(file.text),
                       result_tree(evaluate(read_scheme(sources, Purpose::solve).scheme))));
    } catch (const std::exception& error) {
      all.push_back({.name = name, .error = error.what()});
    }
  }
  return all;
}

}  // namespace borda::selftest
