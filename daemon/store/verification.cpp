#include "daemon/store/verification.h"

#include <fmt/format.h>

#include "daemon/store/chain.h"

namespace borda {
namespace {

/// "run 4 is", "runs 1 to 3, 5 are".
std::string runs_are(const std::vector<RunId>& runs) {
  std::vector<std::string> spans;
  for (std::size_t first = 0, last = 0; first < runs.size(); first = ++last) {
    while (last + 1 < runs.size() && runs[last + 1] == runs[last] + 1) ++last;
    spans.push_back(first == last ? std::to_string(runs[first])
                                  : fmt::format("{}{}{}", runs[first],
                                                last == first + 1 ? ", " : " to ", runs[last]));
  }
  return runs.size() == 1 ? fmt::format("run {} is", runs[0])
                          : fmt::format("runs {} are", fmt::join(spans, ", "));
}

void check_file(Store& store, std::vector<std::string>& problems) {
  try {
    store.connection().each("PRAGMA integrity_check(10)", {}, [&](const sql::Row& row) {
      if (sql::bytes_of(row[0]) != "ok") problems.push_back("the file: " + sql::bytes_of(row[0]));
    });
  } catch (const StorageError& error) {
    problems.emplace_back(error.what());
  }
}

}  // namespace

std::string Verification::summary() const {
  std::vector<RunId> runs;
  runs.reserve(whole.size());
  for (const Whole& one : whole) runs.push_back(one.run);
  if (runs.empty()) return "No run is whole.";
  return "R" + runs_are(runs).substr(1) + " whole" +
         (damaged.empty() ? "." : ", and " + runs_are(damaged) + " not.");
}

Verification verify_store(Store& store, std::optional<RunId> only) {
  Verification found;
  if (!only) check_file(store, found.problems);
  RunId last = only.value_or(0);
  try {
    if (!only) last = store.last_id();
  } catch (const StorageError& error) {
    found.problems.emplace_back(error.what());
  }
  // By number, so that a run that has gone altogether is missed.
  for (RunId run = only.value_or(1); run <= last; ++run) {
    try {
      std::string hash;
      std::size_t rows = 0;
      store.read(run, [&](const Entry& /*entry*/, std::string_view one) {
        hash = one;
        ++rows;
      });
      found.whole.push_back({run, to_hex(hash)});
      found.rows += rows;
      continue;
    } catch (const BrokenChain& error) {
      found.problems.emplace_back(error.what());
    } catch (const StorageError& error) {
      found.problems.push_back(fmt::format("run {}: {}", run, error.what()));
    }
    found.damaged.push_back(run);
  }
  return found;
}

}  // namespace borda
