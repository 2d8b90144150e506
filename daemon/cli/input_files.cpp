#include "daemon/cli/input_files.h"

#include <fmt/core.h>

#include <filesystem>

#include "daemon/archive/stored_parts.h"
#include "daemon/archive/stored_result.h"
#include "daemon/archive/stored_run.h"
#include "daemon/cli/default_paths.h"
#include "daemon/cli/output.h"
#include "daemon/input/certificate_reader.h"
#include "daemon/text/numbers.h"

namespace borda::cli {
namespace {

/// `path` is a file's name, a table as `{file: ...}`, or a list of either. Anything else stays.
void anchor(Node* path, const std::filesystem::path& folder) {
  if (path == nullptr) return;
  if (path->kind == Node::Kind::scalar) path->text = (folder / path->text).lexically_normal();
  if (path->kind == Node::Kind::mapping) return anchor(path->find("file"), folder);
  for (Node& item : path->children) anchor(&item, folder);
}

/// The same in a list where a plain name may also be that of a weight or a set.
void anchor_tables(Node* list, const Snapshot& snapshot, const std::filesystem::path& folder) {
  if (list == nullptr) return;
  if (list->kind == Node::Kind::list) {
    for (Node& item : list->children) anchor_tables(&item, snapshot, folder);
  } else if (list->kind == Node::Kind::mapping || snapshot.named.contains(list->text)) {
    anchor(list, folder);
  }
}

/// The tables of a scheme, a part or a comparison.
void anchor_data(Node& node, const std::filesystem::path& folder) {
  if (Node* air = node.find("air")) anchor(air->find("log"), folder);
  anchor(node.find("comparisons"), folder);
  for (const char* key : {"parts", "comparisons"}) {
    if (node.find(key) == nullptr) continue;
    for (Node& item : node.find(key)->children) anchor_data(item, folder);
  }
}

}  // namespace

Node self_contained(Sources& sources, bool with_lab) {
  Diagnostics reported_already;
  Node root = parse_document(sources.main(), reported_already);
  auto folder = std::filesystem::absolute(sources.main().path).parent_path();
  anchor_data(root, folder);
  anchor(root.find("readings"), folder);
  if (Node* job = root.find("job")) anchor_tables(job->find("weights"), sources.snapshot(), folder);
  Node* lab = root.find("lab") != nullptr ? root.find("lab") : &root;
  if (!with_lab) anchor(lab, folder);
  if (with_lab && lab->kind == Node::Kind::scalar) {
    folder = (folder / lab->text).parent_path();
    const Node file = parse_document(sources.named(lab->text, {}), reported_already);
    *lab = file.find("lab") != nullptr ? *file.find("lab") : file;
  }
  for (const char* key : {"weights", "classes"}) anchor(lab->find(key), folder);
  if (Node* site = lab->find("site")) anchor(site->find("template"), folder);
  for (Node& list : lab->children) {
    for (Node& instrument : list.children) anchor(instrument.find("profile"), folder);
  }
  return root;
}

std::function<Store&()> database_on_demand(const Options& options) {
  return [&options, store = std::make_shared<std::optional<Store>>()]() -> Store& {
    if (!*store) store->emplace(database_to_read(options), Store::Access::read);
    return **store;
  };
}

Scheme read_scheme_file(const Options& options, Purpose purpose, const StoredSchemes& stored) {
  Sources sources = Sources::from_disk(options.file);
  SchemeInput input = read_scheme(sources, purpose, stored);
  print_warnings(input.warnings);
  return std::move(input.scheme);
}

std::vector<Diagnostic> expiry_warnings(const Options& options,
                                        const std::vector<Validity>& validities,
                                        std::optional<UtcTime> day) {
  const UtcTime when = day.value_or(wall_clock());
  // About as long as it takes to have something calibrated.
  const std::chrono::days notice(day ? 0 : 30);
  std::vector<Diagnostic> warnings;
  for (const Validity& one : validities) {
    if (!has_run_out(one.until, when + notice)) continue;
    std::string cause = one.sentence(when);
    cause.pop_back();
    warnings.push_back({Diagnostic::Severity::warning,
                        {options.file},
                        cause,
                        "Have it calibrated, and enter its new values and 'calibrated_until'"});
  }
  return warnings;
}

Result result_for(const Options& options) {
  const auto add_details = [&options](Scheme& scheme) {
    if (!options.details.empty())
      print_warnings(apply_details(Sources::from_disk(options.details).main(), scheme));
  };
  if (options.run) {
    Store store(database_to_read(options), Store::Access::read);
    const RunInfo run = require_run(store, *options.run);
    try {
      return evaluate_stored(store, run, {}, {.partial = options.partial, .complete = add_details});
    } catch (const StorageError&) {
      throw;
    } catch (const std::exception&) {
      if (run.state == RunState::finished && options.details.empty()) {
        remark(
            fmt::format("This version cannot evaluate run {0}, for the reason below. Its result "
                        "is kept: borda solve --run {0} --as-printed",
                        run.id));
      }
      throw;
    }
  }
  if (options.file.empty()) {
    throw UsageError("name a scheme that holds data, or a stored run with --run.");
  }
  StoredParts parts(database_on_demand(options));
  Scheme scheme = read_scheme_file(options, Purpose::solve, parts.schemes());
  add_details(scheme);
  return evaluate(std::move(scheme), std::nullopt, parts.results());
}

}  // namespace borda::cli
