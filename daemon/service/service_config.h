#pragma once

#include <set>
#include <string>
#include <vector>

#include "daemon/engine/context.h"
#include "daemon/formats/diagnostics.h"
#include "daemon/input/sources.h"
#include "daemon/log/process_log.h"
#include "daemon/model/scheme.h"
#include "daemon/service/session.h"

namespace borda {

struct NotifySettings {
  std::vector<std::string> command;  ///< The program and its arguments. None if empty.
  Duration timeout = std::chrono::seconds(30);
  std::set<Alert> on{Alert::finished, Alert::failed, Alert::suspended, Alert::operator_needed};
};

/// The administrator's settings. They come from a file of their own and never from a scheme.
struct ServiceConfig {
  NotifySettings notify;
  std::optional<std::vector<std::string>> ports;  ///< Shell patterns. Any port if absent.
  bool hold_after_failure = false;
  std::string group;  ///< Of the socket. Empty for the daemon's own.
  LogOptions log;
  ReportSettings reports{"", {report_formats().begin(), report_formats().end()}};

  /// Throws InputError unless every port that the scheme uses is allowed.
  void require_allowed_ports(const Scheme& scheme, const std::string& file) const;
};

/// Throws InputError.
[[nodiscard]] ServiceConfig read_service_config(const SourceFile& file);

/// Whether a file is meant as the daemon's settings, rather than as a lab or a scheme.
[[nodiscard]] bool is_service_config(const SourceFile& file);

[[nodiscard]] std::string_view name_of(Alert alert);

}  // namespace borda
