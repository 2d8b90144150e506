#include "daemon/archive/run_search.h"

#include <algorithm>
#include <limits>

#include "daemon/archive/run_headers.h"
#include "daemon/archive/stored_run.h"
#include "drivers/text.h"

namespace borda {
namespace {

/// Typed-in results and the runs of 0.1.0 were stored without one.
Filing filing_in_any_case(Store& store, const RunInfo& run) {
  if (run.header.filing != Filing{} || run.header.is_lost()) return run.header.filing;
  return filing_of(read_stored_scheme(store.snapshot(run.id), run.header).scheme);
}

bool fits_query(const RunQuery& query, const RunInfo& run, const Filing& filing) {
  const auto names_order = [&query](const std::string& text) {
    return lower_case(text).find(lower_case(query.order)) != std::string::npos;
  };
  return (query.weight.empty() || std::ranges::count(filing.weights, query.weight) > 0) &&
         (names_order(run.header.name) || names_order(filing.certificate) ||
          names_order(filing.customer));
}

}  // namespace

std::vector<RunInfo> find_runs(Store& store, const RunQuery& query) {
  if (query.weight.empty() && query.order.empty()) return store.latest(query.most);
  const std::vector<RunInfo> all = store.latest(std::numeric_limits<int>::max());
  std::vector<RunInfo> found;
  for (auto run = all.rbegin(); run != all.rend() && std::ssize(found) < query.most; ++run) {
    if (fits_query(query, *run, filing_in_any_case(store, *run))) found.push_back(*run);
  }
  std::ranges::reverse(found);
  return found;
}

}  // namespace borda
