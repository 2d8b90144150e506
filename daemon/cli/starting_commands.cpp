// The commands that make a laboratory's first files.

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <filesystem>
#include <map>

#include "daemon/certificate/page.h"
#include "daemon/cli/commands.h"
#include "daemon/cli/output.h"
#include "daemon/embedded.h"
#include "daemon/input/scheme_reader.h"
#include "daemon/realmass/import.h"
#include "daemon/text/json.h"
#include "drivers/text.h"

namespace borda::cli {
namespace {

using std::filesystem::path;

/// All or none, and over nothing.
void write_new_files(const Options& options, const std::map<std::string, std::string>& files) {
  std::vector<std::string> names;
  for (const auto& [name, text] : files) {
    if (std::filesystem::exists(name))
      throw UsageError(fmt::format("{} exists already. Move it, or choose another place.", name));
    names.push_back(name);
  }
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories(std::filesystem::absolute(name).parent_path());
    write_output(name, text, {});
  }
  print(options.json
            ? to_document({{"files", names}})
            : fmt::format("Wrote {}.\n", fmt::join(names, names.size() > 2 ? ", " : " and ")));
}

/// The line by which editors find the JSON Schema, where that is installed beside the program.
std::string schema_line(std::string_view kind) {
  std::error_code error;
  const path top =
      std::filesystem::read_symlink("/proc/self/exe", error).parent_path().parent_path();
  for (const char* folder : {"share/borda/schema", "schema"}) {
    const path schema = top / folder / fmt::format("{}.schema.json", kind);
    if (std::filesystem::exists(schema, error))
      return fmt::format("# yaml-language-server: $schema={}\n", schema.string());
  }
  return "";
}

}  // namespace

Exit init(const Options& options) {
  if (options.wants_template) {
    write_new_files(options, {{path(options.output) / "template.html", usual_template().bytes}});
    remark(
        "Name it under the lab's 'site', as 'template', or give it to 'borda certificate "
        "--template'.");
    return Exit::done;
  }
  std::map<std::string, std::string> files;
  for (const EmbeddedFile& file : embedded_files(options.job ? "config/job/" : "config/starter/")) {
    const path name = path(file.path).filename();
    const std::string schema =
        name.extension() == ".yaml" ? schema_line(name == "lab.yaml" ? "lab" : "scheme") : "";
    files[path(options.output) / name] = schema + std::string(file.text);
  }
  write_new_files(options, files);
  const path first = path(options.output) / (options.job ? "customer-set.yaml" : "scheme.yaml");
  remark(fmt::format("Try it: borda run {} --simulate", first.string()));
  return Exit::done;
}

Exit import_workbooks(const Options& options) {
  std::vector<SourceFile> books;
  std::vector<std::string> names;
  for (const std::string& file : options.workbooks) {
    books.push_back(Sources::from_disk(file).main());
    names.push_back(printable(path(file).filename().string()));
  }
  const realmass::Imported imported =
      realmass::import_workbooks(books, {options.lagrange, options.stacked});
  std::string head = fmt::format("# Imported from {}.\n", fmt::join(names, ", "));
  for (const std::string& one : imported.remarks) {
    head += "# " + printable(one) + "\n";
    remark(printable(one));
  }

  const bool has_scheme = imported.scheme.kind != Node::Kind::empty;
  const auto with_lab = [&](const Node& lab) {
    Node scheme;
    scheme["lab"] = lab;
    scheme.children.insert(scheme.children.end(), imported.scheme.children.begin(),
                           imported.scheme.children.end());
    return head + to_yaml(scheme);
  };
  const path output(options.output);
  Snapshot written{{options.output.empty() ? "the import" : options.output,
                    has_scheme ? with_lab(imported.lab) : head + to_yaml(imported.lab)},
                   {}};
  if (options.output.empty()) {
    print(options.json ? to_document({{"yaml", written.main.bytes}}) : written.main.bytes);
  } else if (output.extension() == ".yaml" || output.extension() == ".yml") {
    write_new_files(options, {{options.output, written.main.bytes}});
  } else {
    const SourceFile lab{output / "lab.yaml", head + to_yaml(imported.lab)};
    written = has_scheme ? Snapshot{{output / "scheme.yaml", with_lab(Node::scalar("lab.yaml"))},
                                    {{"lab.yaml", lab}}}
                         : Snapshot{lab, {}};
    write_new_files(options, {{lab.path, lab.bytes}, {written.main.path, written.main.bytes}});
  }

  // What only our own checks can find is told by its line in the new file, which is there to mend.
  try {
    Sources sources = Sources::from_snapshot(written);
    print_warnings(has_scheme ? read_scheme(sources, Purpose::check).warnings
                              : read_lab_file(sources).value().warnings);
  } catch (const InputError& error) {
    print_warnings(error.diagnostics());
    return Exit::bad_input;
  }
  return Exit::done;
}

}  // namespace borda::cli
