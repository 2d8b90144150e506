#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "daemon/cli/commands.h"
#include "daemon/cli/input_files.h"
#include "daemon/cli/output.h"
#include "daemon/reports/report_formats.h"
#include "daemon/reports/sections.h"
#include "daemon/text/json.h"
#include "drivers/text.h"

namespace borda::cli {

Exit report(const Options& options) {
  const std::span<const ReportFormat> formats = report_formats();
  const auto format = std::ranges::find_if(formats, [&](const ReportFormat& one) {
    return lower_case(options.output).ends_with(fmt::format(".{}", one.extension));
  });
  if (format == formats.end())
    throw UsageError(fmt::format("{} names no format of a report. End the name with {}.",
                                 options.output, list_report_formats()));

  const Result result = result_for(options);
  if (result.partial && format->extension == "xml")
    throw UsageError(
        fmt::format("a partial result cannot be certified. Resume run {0}, or close it with 'borda "
                    "amend {0} --finish'.",
                    result.run->id));
  std::vector<std::string> inputs = result.scheme.files;
  inputs.insert(inputs.end(), {options.details, options.database});
  write_output(options.output, format->render(result), inputs);

  for (const Stamp& stamp : stamps_of(result)) remark(stamp.sentence());
  for (const std::string& warning : result.findings.texts(Severity::warning))
    remark("warning: " + printable(warning));
  const auto lacking =
      format->lacking != nullptr ? format->lacking(result) : std::vector<std::string>{};
  if (!lacking.empty()) {
    remark(
        fmt::format("This is a DRAFT, because these keys are missing: {}. Add them to the scheme, "
                    "or give them with --details.",
                    fmt::join(lacking, ", ")));
  }
  print(options.json ? to_document({{"file", options.output},
                                    {"simulated", result.simulated},
                                    {"verdict", result.passed() ? "pass" : "fail"}})
                     : "Wrote " + options.output + ".\n");
  return result.passed() ? Exit::done : Exit::check_failed;
}

}  // namespace borda::cli
