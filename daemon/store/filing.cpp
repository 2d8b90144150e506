#include "daemon/store/filing.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "daemon/text/json.h"

namespace borda {
namespace {

template <class F, class Use>
void for_each_filed(F& filing, Use use) {
  use("leg", filing.leg);
  use("repeated_row", filing.repeated_row);
  use("repeated_cycles", filing.repeated_cycles);
  use("after", filing.after);
  use("comparator", filing.comparator);
  use("part", filing.part);
  use("weights", filing.weights);
  use("customers_weights", filing.customers_weights);
  use("customer", filing.customer);
  use("certificate", filing.certificate);
}

}  // namespace

std::optional<std::string> Filing::weight_shared_with(const Filing& other) const {
  const auto owner = [](const Filing& filing, const std::string& id) {
    return std::ranges::count(filing.customers_weights, id) > 0 ? filing.customer : "";
  };
  for (const std::string& id : weights) {
    if (std::ranges::count(other.weights, id) > 0 && owner(*this, id) == owner(other, id))
      return id;
  }
  return std::nullopt;
}

std::string stored_form(const Filing& filing) {
  Json json = Json::object();
  if (filing.job) json["job"] = *filing.job;
  for_each_filed(filing, [&json](const char* key, const auto& value) { json[key] = value; });
  return to_line(json);
}

std::string filing_prefix(RunId job) {
  return fmt::format("{{\"job\":{},", job);
}

Filing filing_from(const std::string& stored) {
  Filing filing;
  if (stored.empty()) return filing;
  try {
    const Json json = Json::parse(stored);
    if (json.contains("job")) filing.job = json.at("job").get<RunId>();
    for_each_filed(filing,
                   [&json](const char* key, auto& value) { value = json.value(key, value); });
  } catch (const Json::exception&) {
    return {};
  }
  return filing;
}

}  // namespace borda
