#include "daemon/reports/formats.h"

#include <array>

#include "daemon/reports/result_report.h"

namespace borda {

std::span<const ReportFormat> report_formats() {
  static constexpr std::array<ReportFormat, 5> all{{{"html", result_html},
                                                    {"xlsx", result_xlsx},
                                                    {"csv", result_csv},
                                                    {"json", result_json},
                                                    {"xml", result_dcc}}};
  return all;
}

}  // namespace borda
