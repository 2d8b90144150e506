#pragma once

#include <span>
#include <string>
#include <string_view>

#include "daemon/evaluation/result.h"

namespace borda {

/// A kind of file that a result can be written as.
struct ReportFormat {
  std::string_view extension;
  std::string (*render)(const Result& result);
  /// The input that it needs and lacks, which makes it a draft. Null if it needs nothing more.
  std::vector<std::string> (*lacking)(const Result& result) = nullptr;
};

/// The one list of them.
[[nodiscard]] std::span<const ReportFormat> report_formats();

/// ".html, .xlsx or .csv", with all of them.
[[nodiscard]] std::string list_report_formats();

/// Each is in the file of its format's name. docs/results.md says what they hold.
[[nodiscard]] std::string result_html(const Result& result);
[[nodiscard]] std::string result_xlsx(const Result& result);
[[nodiscard]] std::string result_csv(const Result& result);
[[nodiscard]] std::string result_dcc(const Result& result);

/// The keys that a Digital Calibration Certificate needs and the input lacks. With any, it is a
/// draft.
[[nodiscard]] std::vector<std::string> lacking_for_certificate(const Result& result);
/// Those of them that name the certificate, its laboratory, its customer and its signer.
[[nodiscard]] std::vector<std::string> lacking_particulars(const Party& laboratory,
                                                           const CertificateDetails& details);

}  // namespace borda
