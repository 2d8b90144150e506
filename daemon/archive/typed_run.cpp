#include "daemon/archive/typed_run.h"

#include "daemon/archive/run_headers.h"
#include "daemon/input/scheme_reader.h"
#include "daemon/reports/result_report.h"

namespace borda {

TypedRun typed_run_of(const Result& result, Snapshot snapshot) {
  return {std::move(snapshot),
          result.scheme.name,
          result_json(result),
          result_text(result),
          result.passed() ? "pass" : "fail",
          filing_of(result.scheme)};
}

TypedRun solve_for_history(Snapshot snapshot, const std::stop_token& stop) {
  Sources sources = Sources::from_snapshot(std::move(snapshot));
  const Result result =
      evaluate(read_scheme(sources, Purpose::solve).scheme, std::nullopt, {}, stop);
  if (result.scheme.certificate.measured.empty()) {
    throw InputError({sources.main().path}, "the history needs the day on which this was measured",
                     "Add it, like 'certificate: {measured: 2026-03-31}'");
  }
  return typed_run_of(result, sources.snapshot());
}

}  // namespace borda
