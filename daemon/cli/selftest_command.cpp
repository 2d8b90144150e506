#include <fmt/format.h>
#include <sys/utsname.h>
#include <nlohmann/json.hpp>

#include "daemon/cli/commands.h"
#include "daemon/cli/default_paths.h"
#include "daemon/cli/output.h"
#include "daemon/selftest/published_cases.h"
#include "daemon/selftest/simulated_night.h"
#include "daemon/store/chain.h"
#include "daemon/text/numbers.h"
#include "daemon/text/table.h"
#include "daemon/version.h"

namespace borda::cli {
namespace {

using selftest::Figure;
using selftest::NightCheck;
using selftest::PublishedCase;

Json figures_json(const std::vector<Figure>& figures, const char* expected) {
  Json list = Json::array();
  for (const Figure& one : figures)
    list.push_back({{"name", one.name},
                    {expected, one.expected},
                    {"computed", one.computed},
                    {"tolerance", one.tolerance},
                    {"ok", one.holds()}});
  return list;
}

void add_checks_json(const std::vector<PublishedCase>& cases, const NightCheck& night,
                     Json& record) {
  for (const PublishedCase& one : cases) {
    Json& json =
        record["cases"].emplace_back(Json{{"name", one.name},
                                          {"source", one.source},
                                          {"ok", one.holds()},
                                          {"figures", figures_json(one.figures, "published")}});
    for (const auto& [name, published, computed, why] : one.differences)
      json["differences"].push_back(
          {{"name", name}, {"published", published}, {"computed", computed}, {"why", why}});
    if (!one.error.empty()) json["error"] = one.error;
  }
  record["night"] = {{"ok", night.holds()},
                     {"verdict_ok", night.passed},
                     {"journal_ok", night.journal_is_whole},
                     {"solves_alike", night.solves_alike},
                     {"masses", figures_json(night.masses, "planted")}};
  if (!night.error.empty()) record["night"]["error"] = night.error;
}

std::string mark_of(bool holds) {
  return holds ? "pass" : "FAIL";
}

/// All of them, or those that fail.
std::string figures_text(const std::vector<Figure>& figures, const char* expected, bool all) {
  constexpr auto left = Table::Align::left;
  Table table(
      {{"Figure", "", left}, {expected, ""}, {"Computed", ""}, {"Tolerance", ""}, {"", "", left}});
  for (const Figure& one : figures) {
    const int decimals = decimals_for(one.tolerance * units::mg);
    const auto digits = [decimals](double value) { return format_mg(value * units::mg, decimals); };
    if (all || !one.holds())
      table.add({one.name, digits(one.expected), digits(one.computed), digits(one.tolerance),
                 mark_of(one.holds())});
  }
  return all || !std::ranges::all_of(figures, &Figure::holds) ? "\n" + table.str() + "\n" : "";
}

std::string cases_text(const std::vector<PublishedCase>& cases, bool in_full) {
  std::string lines;
  std::string differences;
  std::ptrdiff_t holding = 0;
  std::size_t compared = 0;
  for (const PublishedCase& one : cases) {
    const std::ptrdiff_t own = std::ranges::count_if(one.figures, &Figure::holds);
    holding += own;
    compared += one.figures.size() + one.differences.size();
    lines += fmt::format("{}  {}: {} of {} agree\n      {}.\n{}", mark_of(one.holds()), one.name,
                         own, count_of(one.figures.size(), "figure"),
                         one.error.empty() ? one.source : one.error,
                         figures_text(one.figures, "Published", in_full));
    for (const auto& [name, published, computed, why] : one.differences)
      differences += fmt::format("  {}, {}: published as {}, computed as {}.\n      {}\n", one.name,
                                 name, published, computed, why);
  }
  return fmt::format(
      "Published examples\n\n{}\nOf {} figures that a publication prints and Borda computes, {} "
      "agree within their tolerance.\nBorda differs on purpose in these:\n{}",
      lines, compared, holding, differences);
}

std::string night_text(const NightCheck& night) {
  if (!night.error.empty()) return fmt::format("A simulated night\n\nFAIL  {}\n", night.error);
  return fmt::format(
      "A simulated night of {}, with masses minus nominal in mg\n{}{}  Its verdict is PASS.\n{}  "
      "The {} rows of its journal match their hashes.\n"
      "{}  Its stored readings give the same result again.\n",
      format_duration(night.length), figures_text(night.masses, "Planted", true),
      mark_of(night.passed), mark_of(night.journal_is_whole), night.rows,
      mark_of(night.solves_alike));
}

}  // namespace

Exit check_program(const Options& options) {
  const auto now = std::chrono::ceil<Duration>(std::chrono::system_clock::now());
  utsname system{};
  uname(&system);
  const std::string machine = fmt::format("{}, {} {} on {}", system.nodename, system.sysname,
                                          system.release, system.machine);
  const std::string hash = sha256_of_file("/proc/self/exe");
  const std::vector<PublishedCase> cases = selftest::solve_published_cases();
  const NightCheck night = selftest::check_simulated_night();
  const bool holds =
      !cases.empty() && std::ranges::all_of(cases, &PublishedCase::holds) && night.holds();
  if (options.json) {
    Json record{{"ok", holds},    {"version", version}, {"time_utc", format_utc(now)},
                {"sha256", hash}, {"machine", machine}, {"user", user_name()}};
    add_checks_json(cases, night, record);
    print(to_document(record));
  } else {
    print(fmt::format(
        "Self-test of Borda {}\n\nDate     {} UTC\nProgram  SHA-256 {}\nMachine  {}\nUser     "
        "{}\n\n{}\n{}\nResult: {}\nThis test has used no instrument and no file of the "
        "laboratory.\n",
        version, format_minute(now), hash, machine, user_name(), cases_text(cases, options.full),
        night_text(night), holds ? "PASS" : "FAIL. Do not use this installation."));
  }
  return holds ? Exit::done : Exit::check_failed;
}

}  // namespace borda::cli
