#include "daemon/archive/mended_input.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "daemon/archive/stored_run.h"
#include "daemon/model/legs.h"
#include "daemon/plan/stored_plan.h"
#include "daemon/text/numbers.h"
#include "drivers/text.h"

namespace borda {
namespace {

/// What it is, and what it says. The latter is for comparing, and is shown only if it is short.
using Fact = std::pair<std::string, std::string>;

std::string typed_data_of(const Comparison& one) {
  std::string data = one.difference ? fmt::format("{} mg", one.difference->in(units::mg)) : "";
  // Divisions are scaled by the sensitivity weight's mass, which may be mended.
  const Mass unit = one.in_divisions ? one.readings->front().back().indication -
                                           one.readings->front().front().indication
                                     : units::mg;
  for (const Series& series : one.readings ? *one.readings : std::vector<Series>{}) {
    for (const SeriesReading& reading : series)
      data += fmt::format(" {:.13g}@{}", reading.indication.in(unit), reading.time.count());
  }
  return data;
}

void add_comparison_facts(const Scheme& scheme, std::vector<Fact>& facts) {
  facts.emplace_back("the number of comparisons", std::to_string(scheme.comparisons.size()));
  for (std::size_t row = 0; row < scheme.comparisons.size(); ++row) {
    const Comparison& one = scheme.comparisons[row];
    const auto add = [&](const char* what, std::string value) {
      facts.emplace_back(fmt::format("the {} of comparison {}", what, row + 1), std::move(value));
    };
    add("loads", name_of(one, scheme.lab));
    for (const WeightIndex weight : weights_in(scheme, {row})) {
      const Weight& own = scheme.lab.weights[weight];
      facts.emplace_back("the nominal value of " + own.id, format_nominal(own.nominal));
    }
    add("typed-in data", typed_data_of(one));
    if (!one.to_measure()) continue;
    add("cycles", fmt::format("{} {}", one.cycles, one.cycle.name()));
    add("comparator", scheme.comparator_of(one)->name);
  }
}

std::vector<Fact> measured_facts(const Scheme& scheme) {
  std::vector<Fact> facts{{"the method", std::string(scheme.traits().key)}};
  add_comparison_facts(scheme, facts);
  for (const Sequence& sequence : scheme.sequences) {
    std::string readings;
    for (const Mass reading : sequence.readings)
      readings += fmt::format(" {}", reading.in(units::mg));
    facts.emplace_back("the readings of a test", readings);
  }
  for (const Scheme& run : scheme.has_work() ? runs_of(scheme) : std::vector<Scheme>{}) {
    std::vector<std::string> stations;
    for (const StationSpec& station : run.stations) stations.push_back(station.name);
    facts.emplace_back("the climate stations", fmt::format("[{}]", fmt::join(stations, ", ")));
    facts.emplace_back("the settling time", format_duration(run.procedure.settle));
    facts.emplace_back("the procedure (its loadings, delays or adjustments)",
                       canonical_form(make_plan(run), run).lines);
  }
  return facts;
}

void require_same_measuring(const Scheme& current, const Scheme& mended, const std::string& file) {
  const std::vector<Fact> was = measured_facts(current);
  const std::vector<Fact> is = measured_facts(mended);
  const auto [before, after] = std::ranges::mismatch(was, is);
  if (before == was.end() && after == is.end()) return;
  std::string cause = "this changes what was measured";
  if (before != was.end()) cause += ": " + before->first;
  // Two values of this length still make a readable message.
  constexpr std::size_t short_enough = 60;
  if (before != was.end() && after != is.end() && before->first == after->first &&
      std::max(before->second.size(), after->second.size()) < short_enough)
    cause += fmt::format(", from {} to {}", before->second, after->second);
  throw InputError({file}, cause,
                   "Undo that change. An amendment can correct only certified values, corrections "
                   "and the keys for solving");
}

std::vector<std::string> trimmed_lines(const std::string& bytes) {
  std::vector<std::string> lines;
  std::istringstream stream(bytes);
  for (std::string line; std::getline(stream, line);)
    lines.emplace_back(trimmed(line.substr(0, line.find('\r'))));
  return lines;
}

/// Those of `lines` that `others` lack, with their numbers.
std::vector<std::pair<std::size_t, std::string>> lines_not_in(
    const std::vector<std::string>& lines, const std::vector<std::string>& others) {
  std::multiset<std::string> left(others.begin(), others.end());
  std::vector<std::pair<std::size_t, std::string>> own;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (const auto found = left.find(lines[i]); found != left.end()) {
      left.erase(found);
    } else if (!lines[i].empty()) {
      own.emplace_back(i + 1, lines[i].substr(0, 300));
    }
  }
  return own;
}

void add_file_changes(const SourceFile& current, const SourceFile& mended,
                      std::vector<std::string>& changes) {
  if (current.bytes == mended.bytes) return;
  const std::string name = printable(mended.path.substr(mended.path.rfind('/') + 1));
  const auto is_text = [](const std::string& bytes) {
    return is_utf8(bytes) && bytes.find('\0') == std::string::npos;
  };
  const auto removed = lines_not_in(trimmed_lines(current.bytes), trimmed_lines(mended.bytes));
  const auto added = lines_not_in(trimmed_lines(mended.bytes), trimmed_lines(current.bytes));
  // About one screen of changes.
  constexpr std::size_t most_shown = 20;
  const std::size_t count = std::max(removed.size(), added.size());
  if (!is_text(current.bytes) || !is_text(mended.bytes) || count == 0 || count > most_shown)
    return changes.push_back(name + " is replaced");
  const bool in_pairs = removed.size() == added.size();
  for (std::size_t i = 0; i < added.size(); ++i) {
    changes.push_back(
        fmt::format("{}, line {} is '{}'{}", name, added[i].first, added[i].second,
                    in_pairs ? fmt::format(", and was '{}'", removed[i].second) : ""));
  }
  for (std::size_t i = 0; !in_pairs && i < removed.size(); ++i)
    changes.push_back(fmt::format("{} no longer has '{}'", name, removed[i].second));
}

}  // namespace

Snapshot accept_mended(const Snapshot& current, Snapshot mended, const RunHeader& header) {
  // These follow from uncertainties and classes, which may be mended. All others are made again.
  mended.choices.clear();
  for (const char* name : {"job", "cycles of the job", "runs", "least cycles", "best design"}) {
    if (current.choices.contains(name)) mended.choices[name] = current.choices.at(name);
  }
  Sources sources = Sources::to_amend(std::move(mended));
  const Scheme scheme = read_scheme(sources, purpose_of(header)).scheme;
  require_same_measuring(read_stored_scheme(current, header).scheme, scheme, sources.main().path);
  return sources.snapshot();
}

std::vector<std::string> changes_between(const Snapshot& current, const Snapshot& mended) {
  std::vector<std::string> changes;
  add_file_changes(current.main, mended.main, changes);
  std::vector<SourceFile> unnamed;  // The mended copy of a file often has a new name.
  for (const auto& [name, file] : current.named) {
    if (!mended.named.contains(name)) unnamed.push_back(file);
  }
  auto next = unnamed.begin();
  for (const auto& [name, file] : mended.named)
    add_file_changes(current.named.contains(name) ? current.named.at(name)
                     : next != unnamed.end()      ? *next++
                                                  : SourceFile{},
                     file, changes);
  return changes;
}

}  // namespace borda
