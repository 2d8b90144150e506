#include "daemon/cli/output.h"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <system_error>

#include "daemon/text/files.h"
#include "daemon/text/json.h"

namespace borda::cli {

void print(std::string_view text) {
  const bool whole = std::fwrite(text.data(), 1, text.size(), stdout) == text.size();
  if (whole && std::fflush(stdout) == 0) return;
  throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
}

void require_output(const std::string& path, const std::vector<std::string>& inputs) {
  std::error_code error;
  for (const std::string& input : inputs) {
    if (std::filesystem::equivalent(input, path, error))
      throw UsageError(path + " would replace the input itself. Choose another name.");
  }
  const std::filesystem::file_status status = std::filesystem::status(path, error);
  if (std::filesystem::exists(status) && !std::filesystem::is_regular_file(status))
    throw UsageError(path + " is not an ordinary file. Choose another name.");
  if (!std::filesystem::is_directory(std::filesystem::absolute(path).parent_path(), error))
    throw UsageError("cannot write " + path + ". Check its folder.");
}

void write_output(const std::string& path, std::string_view bytes,
                  const std::vector<std::string>& inputs) {
  require_output(path, inputs);
  write_whole_file(path, bytes);
}

void remark(std::string_view text) {
  const std::string line = std::string(text) + (text.ends_with('\n') ? "" : "\n");
  std::ignore = std::fwrite(line.data(), 1, line.size(), stderr);
}

void print_warnings(std::span<const Diagnostic> warnings) {
  for (const Diagnostic& warning : warnings) remark(describe(warning));
}

void print_failure(const Options& options, std::string_view message) {
  remark("borda: " + std::string(message));
  if (options.json) print(to_document({{"ok", false}, {"error", message}}));
}

void print_refusal(const Options& options, const InputError& error) {
  print_warnings(error.diagnostics());
  if (options.json) print(problems_json(error.diagnostics()));
}

std::string problems_json(std::span<const Diagnostic> diagnostics) {
  Json json{{"ok", std::ranges::count(diagnostics, Diagnostic::Severity::error,
                                      &Diagnostic::severity) == 0},
            {"problems", Json::array()}};
  for (const Diagnostic& one : diagnostics) {
    Json problem{{"severity", name_of(one.severity)}, {"file", one.where.file}};
    if (one.where.line > 0) problem["line"] = one.where.line;
    problem["cause"] = one.cause;
    problem["remedy"] = one.remedy;
    json["problems"].push_back(std::move(problem));
  }
  return to_document(json);
}

}  // namespace borda::cli
