#include "daemon/service/service_config.h"

#include <fmt/core.h>
#include <fnmatch.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "daemon/input/field.h"
#include "daemon/reports/report_formats.h"

namespace borda {
namespace {

constexpr std::array<std::string_view, 4> alert_names{"finished", "failed", "suspended",
                                                      "operator"};
constexpr std::array<std::string_view, 6> top_keys{"notify", "ports", "after_failure",
                                                   "group",  "log",   "reports"};

NotifySettings read_notify(const Field& field) {
  const Mapping keys(field, {"command", "timeout", "on"});
  NotifySettings settings;
  const Field command = keys.require("command", "[/usr/local/bin/tell-me, --urgent]");
  settings.command = command.texts();
  const bool has_arguments_inside =
      command.is_scalar() && settings.command.front().find(' ') != std::string::npos;
  if (command && (settings.command.empty() || has_arguments_inside)) {
    command.error("'command' must list the program and each argument, since no shell splits it",
                  "Write it like [/usr/local/bin/tell-me, --urgent]");
  }
  settings.timeout = keys["timeout"].duration("1 ms", "1 h").value_or(settings.timeout);
  if (keys["on"]) settings.on.clear();
  for (const Field& item : keys["on"].items()) {
    const auto index = item.word_among({alert_names.begin(), alert_names.end()});
    if (index) settings.on.insert(static_cast<Alert>(*index));
  }
  return settings;
}

/// Each once, and in their usual order, whose first is the one that the log names.
std::vector<ReportFormat> read_report_formats(const Field& field) {
  std::vector<std::string_view> extensions;
  for (const ReportFormat& format : report_formats()) extensions.push_back(format.extension);
  std::set<std::size_t> named;
  for (const Field& item : field.items()) {
    if (const auto index = item.word_among(extensions)) named.insert(*index);
  }
  std::vector<ReportFormat> formats;
  for (const std::size_t index : named) formats.push_back(report_formats()[index]);
  return formats;
}

}  // namespace

std::string_view name_of(Alert alert) {
  return alert_names.at(static_cast<std::size_t>(alert));
}

bool is_service_config(const SourceFile& file) {
  Diagnostics ignored;
  const Node root = parse_document(file, ignored);
  const auto has = [&](std::string_view key) { return root.find(key) != nullptr; };
  return std::ranges::any_of(top_keys, has) && !has("lab") && !has("weights") &&
         !has("comparators");
}

ServiceConfig read_service_config(const SourceFile& file) {
  Diagnostics diagnostics;
  const Node root = parse_document(file, diagnostics);
  const Mapping keys({&root, "the daemon's settings", {file.path, root.line}, diagnostics},
                     {top_keys.begin(), top_keys.end()});
  ServiceConfig config;
  config.notify = read_notify(keys["notify"]);
  if (keys["ports"]) config.ports = keys["ports"].texts();
  config.hold_after_failure =
      keys["after_failure"].choice<bool>({{"continue", false}, {"hold", true}}).value_or(false);
  config.group = keys["group"].text().value_or("");
  const Mapping log(keys["log"], {"rotate_at_kb", "old_files"});
  if (const auto size = log["rotate_at_kb"].integer(1, 10'000'000)) {
    config.log.rotate_at_bytes = static_cast<std::size_t>(*size) << 10U;
  }
  if (const auto count = log["old_files"].integer(1, 1000)) {
    config.log.old_files = static_cast<std::size_t>(*count);
  }
  const Mapping reports(keys["reports"], {"folder", "formats"});
  if (const auto folder = reports["folder"].text())
    config.reports.folder = std::filesystem::path(file.path).parent_path() / *folder;
  if (reports["formats"]) config.reports.formats = read_report_formats(reports["formats"]);
  diagnostics.finish();
  return config;
}

void ServiceConfig::require_allowed_ports(const Scheme& scheme, const std::string& file) const {
  if (!ports) return;
  for (const Connection* connection : scheme.connections()) {
    const std::string address = address_of(connection->endpoint);
    // A '*' matches neither a '/' nor a leading '.', so "../" cannot lead out of a folder.
    const auto matches = [&](const std::string& pattern) {
      return pattern == address ||
             fnmatch(pattern.c_str(), address.c_str(), FNM_PATHNAME | FNM_PERIOD) == 0;
    };
    if (std::ranges::any_of(*ports, matches)) continue;
    throw InputError({file},
                     fmt::format("'{}' is on {}, which this daemon may not use",
                                 connection->settings.name, address),
                     "Correct the port, or have it added to 'ports' in the daemon's settings");
  }
}

}  // namespace borda
