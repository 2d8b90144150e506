#pragma once

#include <string>
#include <vector>

#include "daemon/reports/report_formats.h"
#include "daemon/store/store.h"

namespace borda {

/// What is written when a run has finished. With `html`, its page is written while it measures too.
struct ReportSettings {
  std::string folder;
  std::vector<ReportFormat> formats;
};

/// What tells a run's provisional page from that of another run with the same number.
[[nodiscard]] std::string page_owner(const RunInfo& run);

/// The path of a run's next reports, without the ending. No earlier report has it, but the run's
/// own provisional page may. It looks at the folder, which can be slow.
[[nodiscard]] std::string free_stem(const std::string& folder, const RunInfo& run);

}  // namespace borda
