#pragma once

#include <span>
#include <string_view>

#include "daemon/cli/commands.h"
#include "daemon/formats/diagnostics.h"

namespace borda::cli {

/// To standard output, at once. Throws std::runtime_error if it cannot be written, so that a result
/// lost to a full disk does not pass for one delivered.
void print(std::string_view text);

/// Throws UsageError unless an ordinary file can be put there, which is none of the `inputs`.
void require_output(const std::string& path, const std::vector<std::string>& inputs);
/// Replaces such a file. Throws UsageError and std::system_error.
void write_output(const std::string& path, std::string_view bytes,
                  const std::vector<std::string>& inputs);

/// A line on standard error.
void remark(std::string_view text);
void print_warnings(std::span<const Diagnostic> warnings);

/// Both go to standard error. With --json, standard output gets a document too.
void print_failure(const Options& options, std::string_view message);
void print_refusal(const Options& options, const InputError& error);

/// `{"ok": ..., "problems": [...]}`
[[nodiscard]] std::string problems_json(std::span<const Diagnostic> diagnostics);

/// The exit status of a run that finished with this verdict.
[[nodiscard]] inline Exit exit_for(std::string_view verdict) {
  return verdict == "pass" ? Exit::done : Exit::check_failed;
}

}  // namespace borda::cli
