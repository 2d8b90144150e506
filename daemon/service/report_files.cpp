#include "daemon/service/report_files.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "daemon/reports/provisional_report.h"

namespace borda {
namespace {

bool is_provisional_page_of(const RunInfo& run, const std::string& path) {
  std::string head(1000, ' ');  // The mark is in the first five lines.
  std::ifstream(path).read(head.data(), std::ssize(head));
  return head.find(provisional_mark(page_owner(run))) != std::string::npos;
}

}  // namespace

std::string page_owner(const RunInfo& run) {
  return fmt::format("{} {}", run.id, run.header.created.time_since_epoch().count());
}

/// A number comes again in another database, or in one that was put back by hand. The reports that
/// have it already may then be all that is left of their run.
std::string free_stem(const std::string& folder, const RunInfo& run) {
  for (int copy = 1;; ++copy) {
    std::string stem =
        fmt::format("{}/run-{}{}", folder, run.id, copy == 1 ? "" : fmt::format("-{}", copy));
    const auto is_taken = [&](const ReportFormat& format) {
      const std::string path = fmt::format("{}.{}", stem, format.extension);
      std::error_code error;
      return std::filesystem::is_regular_file(path, error) ? !is_provisional_page_of(run, path)
                                                           : std::filesystem::exists(path, error);
    };
    if (std::ranges::none_of(report_formats(), is_taken)) return stem;
  }
}

}  // namespace borda
