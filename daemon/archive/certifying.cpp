#include "daemon/archive/certifying.h"

#include <fmt/core.h>

#include "daemon/archive/stored_parts.h"
#include "daemon/archive/stored_result.h"
#include "daemon/history/acceptance.h"
#include "daemon/input/certificate_reader.h"

namespace borda {
namespace {

RunInfo certifiable_run(Store& store, RunId id) {
  RunInfo run = run_with_own_result(store, id, "certified", "certificate --run");
  if (run.state != RunState::finished) {
    throw NotAcceptable(
        fmt::format("run {0} is {1}, and a partial result cannot be certified. Resume it, or close "
                    "it with 'borda amend {0} --finish'.",
                    id, name_of(run.state)));
  }
  return run;
}

}  // namespace

Certified certify(const CertificateInput& input, const std::function<Store&()>& open,
                  const std::stop_token& stop) {
  Certified done;
  const auto add_details = [&](Scheme& scheme) {
    if (input.details) done.warnings = apply_details(*input.details, scheme);
  };
  if (input.run) {
    done.result = evaluate_stored(open(), certifiable_run(open(), *input.run), stop,
                                  {.complete = add_details});
  } else {
    StoredParts parts(open, stop);
    Sources sources = Sources::from_snapshot(input.typed);
    Scheme scheme = read_scheme(sources, Purpose::solve, parts.schemes()).scheme;
    add_details(scheme);
    done.result = evaluate(std::move(scheme), std::nullopt, parts.results(), stop);
    done.typed = sources.snapshot();
  }
  std::optional<Result> as_found;
  if (!done.result.as_found.empty()) {
    const auto share_cmc = [&done](Scheme& scheme) {
      scheme.lab.site.cmc = done.result.scheme.lab.site.cmc;
    };
    as_found = evaluate_stored(open(), open().find(done.result.scheme.as_found.value()).value(),
                               stop, {.complete = share_cmc});
  }
  done.certificate = certificate_of(done.result, as_found, input.issuance);
  return done;
}

}  // namespace borda
