// The commands that touch no instrument and write nothing.

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "daemon/archive/stored_parts.h"
#include "daemon/archive/stored_run.h"
#include "daemon/cli/commands.h"
#include "daemon/cli/default_paths.h"
#include "daemon/cli/input_files.h"
#include "daemon/cli/output.h"
#include "daemon/evaluation/result.h"
#include "daemon/input/profile_reader.h"
#include "daemon/input/scheme_reader.h"
#include "daemon/reports/forecast_report.h"
#include "daemon/reports/job_plan_report.h"
#include "daemon/reports/plan_report.h"
#include "daemon/reports/result_report.h"
#include "daemon/service/service_config.h"
#include "daemon/text/numbers.h"

namespace borda::cli {
namespace {

Exit print_stored_result(const Options& options) {
  Store store(database_to_read(options), Store::Access::read);
  const RunInfo run = require_run(store, options.run.value());
  const std::optional<PrintedResult> printed = read_printed_result(store, run.id);
  if (!printed) {
    throw std::runtime_error(fmt::format(
        "run {} has not finished, so no result was printed. 'borda runs' shows its state.",
        run.id));
  }
  print(options.json ? printed->json : printed->text);
  return exit_for(printed->verdict);
}

}  // namespace

Exit check(const Options& options) {
  Sources sources = Sources::from_disk(options.file);
  std::vector<Diagnostic> warnings;
  std::string content;
  if (is_service_config(sources.main())) {
    std::ignore = read_service_config(sources.main());
    content = "the daemon's settings";
  } else if (Diagnostics found; is_profile(parse_document(sources.main(), found))) {
    const Node root = parse_document(sources.main(), found);
    const Field field(&root, "the profile", {options.file, root.line}, found);
    content = "the profile " + read_profile(field, std::nullopt)->name;
    warnings = found.finish();
  } else if (const std::optional<LabInput> input = read_lab_file(sources)) {
    const Lab& lab = input->lab;
    const std::size_t instruments = lab.comparators.size() + lab.exchangers.size() +
                                    lab.stations.size() + lab.pressure_controllers.size();
    content = fmt::format("a lab with {} and {}", count_of(instruments, "instrument"),
                          count_of(lab.weights.size(), "weight"));
    warnings = input->warnings;
    std::ranges::copy(expiry_warnings(options, validities_of(lab)), std::back_inserter(warnings));
  } else {
    StoredParts parts(database_on_demand(options));
    const SchemeInput read = read_scheme(sources, Purpose::check, parts.schemes());
    const Scheme& scheme = read.scheme;
    content =
        fmt::format("a {} of {} in {}{}, ready to {}", scheme.is_job() ? "job" : "scheme",
                    count_of(scheme.roles.size(), "weight"),
                    scheme.sequences.empty()
                        ? count_of(scheme.comparisons.size(), "comparison")
                        : count_of(scheme.sequences.size() + scheme.comparisons.size(), "test"),
                    scheme.is_job() ? " and " + count_of(scheme.legs.size(), "run") : "",
                    scheme.has_work() ? "run" : "solve");
    warnings = read.warnings;
    std::optional<UtcTime> day;
    if (!scheme.has_work() && !scheme.certificate.measured.empty())
      day = scheme.certificate.measured.back();
    std::ranges::copy(expiry_warnings(options, validities_of(scheme), day),
                      std::back_inserter(warnings));
  }
  print_warnings(warnings);
  print(options.json ? problems_json(warnings)
                     : fmt::format("{}: OK, {}\n", options.file, content));
  return Exit::done;
}

Exit plan(const Options& options) {
  const Scheme scheme =
      read_scheme_file(options, options.simulate ? Purpose::simulate : Purpose::measure);
  print_warnings(expiry_warnings(options, validities_of(scheme)));
  const Plan steps = scheme.is_job() ? Plan{} : make_plan(scheme);
  const Forecast forecast = forecast_of(steps, scheme, wall_clock());
  if (options.json) {
    Json json = scheme.is_job() ? job_plan_json(scheme) : plan_json(steps, scheme);
    json.update(forecast.json);
    print(to_document(json));
  } else {
    print((scheme.is_job() ? job_plan_text(scheme, options.steps)
                           : plan_text(steps, scheme, options.steps)) +
          forecast.text);
  }
  return Exit::done;
}

Exit solve(const Options& options) {
  if (options.as_printed) return print_stored_result(options);
  const Result result = result_for(options);
  print(options.json ? result_json(result) : result_text(result, options.full));
  return result.passed() ? Exit::done : Exit::check_failed;
}

}  // namespace borda::cli
