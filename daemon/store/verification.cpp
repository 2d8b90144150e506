#include "daemon/store/verification.h"

#include <fmt/format.h>

#include "daemon/store/chain.h"
#include "drivers/text.h"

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

/// Throws StorageError.
void check_run(Store& store, RunId run, Verification& found) {
  std::string hash;
  std::size_t rows = 0;
  std::vector<IssuedCertificate> issued;
  std::map<std::string, Documents> hashes;  // By number.
  store.read(run, [&](const Entry& entry, std::string_view one) {
    hash = one;
    ++rows;
    if (entry.kind == EntryKind::document) hashes[entry.label][entry.text] = sha256_of(entry.raw);
    if (entry.kind == EntryKind::certificate) issued.push_back(certificate_in(entry, run));
  });
  for (const IssuedCertificate& one : issued) {
    if (hashes[one.number] != one.hashes)
      throw BrokenChain(
          fmt::format("run {}: the kept documents of certificate {} are not those that were issued",
                      run, one.number));
    if (store.find(run).value().simulated)
      throw BrokenChain(
          fmt::format("run {}: it is simulated, and yet has the certificate {}", run, one.number));
  }
  found.whole.push_back({run, to_hex(hash)});
  found.rows += rows;
  std::ranges::move(issued, std::back_inserter(found.certificates));
}

void check_numbers(Verification& found) {
  const std::vector<IssuedCertificate>& all = found.certificates;
  for (const IssuedCertificate& one : all) {
    if (with_number(all, one.number) != &one)
      found.problems.push_back(fmt::format("certificate {} has been issued twice", one.number));
    if (!one.replaces.empty() && !one.replaces_unknown && with_number(all, one.replaces) == nullptr)
      found.problems.push_back(fmt::format(
          "certificate {} replaces {}, which is missing or damaged", one.number, one.replaces));
  }
}

/// As far as they can still be read.
void name_damaged_certificates(Store& store, Verification& found) {
  try {
    for (const IssuedCertificate& one : issued_certificates(store)) {
      if (std::ranges::count(found.damaged, one.run) > 0)
        found.problems.push_back(fmt::format("certificate {} is in run {}, which is damaged",
                                             printable(one.number), one.run));
    }
  } catch (const StorageError&) {
    return;  // The damage itself has been reported.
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
      check_run(store, run, found);
      continue;
    } catch (const BrokenChain& error) {
      found.problems.emplace_back(error.what());
    } catch (const StorageError& error) {
      found.problems.push_back(fmt::format("run {}: {}", run, error.what()));
    }
    found.damaged.push_back(run);
  }
  link_replacements(found.certificates);
  if (!only) check_numbers(found);
  if (!found.damaged.empty()) name_damaged_certificates(store, found);
  return found;
}

}  // namespace borda
