#include "daemon/reports/provisional_report.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "daemon/model/finding_kinds.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

/// "T1: mass 1 kg + 0.2451 mg, U = 0.0520 mg"
std::string provisional_mass(const Json& weight) {
  const std::string kind = weight.contains("mass_correction_mg") ? "mass" : "conventional";
  const Mass correction = weight.at(kind + "_correction_mg").get<double>() * units::mg;
  const Mass expanded_u = weight.value(kind + "_expanded_u_mg", 0.0) * units::mg;
  // One more figure than a certificate has, so that the last comparisons still show.
  const int decimals = decimals_for(expanded_u / 10);
  return fmt::format("{}: {} {} {} {} mg, U = {} mg", weight.at("id").get<std::string>(),
                     kind == "mass" ? "mass" : "conventional mass",
                     format_nominal(weight.at("nominal_g").get<double>() * units::g),
                     correction < Mass{} ? "−" : "+", format_mg(abs(correction), decimals),
                     format_mg(expanded_u, decimals));
}

}  // namespace

bool is_of_unfinished_run(std::string_view code) {
  return code == finding::partial_result.code || code == finding::cycles_missing.code ||
         code == finding::weights_missing.code;
}

ProvisionalSummary summary_of_provisional(const Json& result) {
  ProvisionalSummary summary;
  for (const Json& weight : result.at("weights")) {
    if (weight.at("role") == "unknown" || weight.at("role") == "check")
      summary.masses.push_back(provisional_mass(weight));
  }
  for (const Json& one : result.at("findings")) {
    const auto code = one.at("code").get<std::string>();
    if (one.at("severity") != "note" && !is_of_unfinished_run(code))
      summary.alarms.push_back({code, one.at("severity") == "failure", one.at("text")});
  }
  std::ranges::stable_sort(summary.alarms, std::greater{}, &ProvisionalSummary::Alarm::is_failure);
  summary.headline = fmt::format(
      "from {}; {}", count_of(result.value("comparisons", Json::array()).size(), "comparison"),
      result.at("verdict") == "pass" ? "no quality check has failed so far"
                                     : "a quality check fails so far");
  return summary;
}

std::string provisional_mark(std::string_view owner) {
  return fmt::format(R"(<meta name="borda-provisional" content="{}">)", owner);
}

}  // namespace borda
