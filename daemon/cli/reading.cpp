#include "daemon/cli/reading.h"

#include "daemon/cli/output.h"
#include "daemon/cli/places.h"
#include "daemon/text/numbers.h"

namespace borda::cli {

StoredSchemes StoredParts::schemes() {
  return [this](RunId run) -> std::optional<Scheme> {
    if (!store_) store_.emplace(database_to_read(options_), Store::Access::read);
    const std::optional<RunInfo> info = store_->find(run);
    if (!info) return std::nullopt;
    const Result& result = results_[run] = evaluate_stored(*store_, *info);
    if (!std::holds_alternative<DesignResult>(result.method)) return std::nullopt;
    return result.scheme;
  };
}

Scheme read_scheme_file(const Options& options, Purpose purpose, const StoredSchemes& stored) {
  Sources sources = Sources::from_disk(options.file);
  SchemeInput input = read_scheme(sources, purpose, stored);
  print_warnings(input.warnings);
  return std::move(input.scheme);
}

void warn_of_expiry(const std::vector<StationSpec>& stations) {
  const auto now = std::chrono::floor<Duration>(std::chrono::system_clock::now());
  for (const StationSpec& station : stations) {
    if (const auto warning = station.expiry_warning(now)) {
      remark("warning: " + *warning);
    } else if (station.expiry_warning(now + std::chrono::days(30))) {
      remark("warning: The certificate of " + station.name + " runs out on " +
             format_utc(*station.calibrated_until).substr(0, 10) + ".");
    }
  }
}

Result result_for(const Options& options) {
  if (options.run) {
    Store store(database_to_read(options), Store::Access::read);
    return evaluate_stored(store, require_run(store, *options.run));
  }
  if (options.file.empty()) {
    throw UsageError("name a scheme that holds data, or a stored run with --run.");
  }
  StoredParts parts(options);
  Scheme scheme = read_scheme_file(options, Purpose::solve, parts.schemes());
  return evaluate(std::move(scheme), std::nullopt, parts.results());
}

}  // namespace borda::cli
