#include "daemon/reports/report_formats.h"

#include <array>

#include "daemon/reports/result_report.h"

namespace borda {

std::span<const ReportFormat> report_formats() {
  static constexpr auto all =
      std::to_array<ReportFormat>({{"html", result_html},
                                   {"xlsx", result_xlsx},
                                   {"csv", result_csv},
                                   {"json", result_json},
                                   {"xml", result_dcc, lacking_for_certificate}});
  return all;
}

std::string list_report_formats() {
  const std::span<const ReportFormat> all = report_formats();
  std::string text;
  for (const ReportFormat& format : all) {
    if (!text.empty()) text += &format == &all.back() ? " or " : ", ";
    text.append(".").append(format.extension);
  }
  return text;
}

}  // namespace borda
