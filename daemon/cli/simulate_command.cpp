#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <filesystem>
#include <fstream>

#include "daemon/cli/commands.h"
#include "daemon/cli/console.h"
#include "daemon/cli/output.h"
#include "daemon/input/document.h"
#include "daemon/input/scheme_reader.h"
#include "daemon/reports/json.h"
#include "daemon/simulation/served_lab.h"
#include "daemon/text/table.h"

namespace borda::cli {
namespace {

/// The copy may be in another folder than the files that it names.
void anchor(Node* path, const std::filesystem::path& folder) {
  if (path != nullptr && path->kind == Node::Kind::scalar) path->text = folder / path->text;
}

/// The file with its lab written into it, and each served instrument on its new port.
std::string rewired(Sources& sources, const ServedLab& served) {
  Diagnostics reported_already;
  Node root = parse_document(sources.main(), reported_already);
  Node* lab = root.find("lab") != nullptr ? root.find("lab") : &root;
  auto lab_folder = std::filesystem::absolute(sources.main().path).parent_path();
  if (lab->kind == Node::Kind::scalar) {
    lab_folder = (lab_folder / lab->text).parent_path();
    const Node file = parse_document(sources.named(lab->text, {}), reported_already);
    *lab = file.find("lab") != nullptr ? *file.find("lab") : file;
  }
  for (const ServedLab::Instrument& instrument : served.instruments()) {
    Node* entry = nullptr;
    for (const char* kind :
         {"comparators", "exchangers", "climate_stations", "pressure_controllers"}) {
      if (entry == nullptr && lab->find(kind) != nullptr) {
        entry = lab->find(kind)->find(instrument.name);
      }
    }
    if (entry == nullptr ||
        (entry->find("driver") == nullptr && entry->find("profile") == nullptr)) {
      throw UsageError(fmt::format(
          "the file gives no driver for '{}', so it cannot be rewritten. Leave out --output, or "
          "use 'borda run --simulate'.",
          instrument.name));
    }
    if (Node* port = entry->find("port")) port->text = instrument.address;
    anchor(entry->find("profile"), lab_folder);
  }
  return "# The ports are those of a running 'borda simulate'.\n" + to_yaml(root);
}

void write_copy(const Options& options, const std::string& text) {
  std::error_code error;
  if (std::filesystem::equivalent(options.file, options.output, error)) {
    throw UsageError("--output would replace the file itself. Choose another name.");
  }
  std::ofstream file(options.output);
  if (!(file << text << std::flush)) {
    throw UsageError(fmt::format("cannot write {}. Check its folder.", options.output));
  }
}

std::string describe(const ServedLab& served, bool as_json) {
  constexpr auto left = Table::Align::left;
  Table table({{"Instrument", "", left}, {"Driver", "", left}, {"Port", "", left}});
  Json json{{"instruments", Json::array()}, {"weights", Json::array()}};
  for (const auto& [name, driver, address] : served.instruments()) {
    table.add({name, driver, address});
    json["instruments"].push_back({{"name", name}, {"driver", driver}, {"port", address}});
  }
  for (const auto& [id, correction] : served.planted()) {
    json["weights"].push_back({{"id", id}, {"planted_correction_mg", correction.in(units::mg)}});
  }
  return as_json ? to_line(json) : table.str();
}

Task<> play_operator(Loop& loop, ServedLab& served) {
  while (served.has_more_to_load()) {
    remark("Press Enter here to have the next loads placed.");
    const std::optional<std::string> pressed = co_await next_input_line(loop);
    if (!pressed) co_return;
    remark(served.load_next());
  }
}

}  // namespace

Exit simulate(const Options& options) {
  Sources sources = Sources::from_disk(options.file);
  RealLoop loop;
  bool stop = false;
  loop.on_termination([&stop] { stop = true; });

  std::optional<ServedLab> served;
  if (const std::optional<LabInput> input = read_lab_file(sources)) {
    served.emplace(loop, input->lab);
  } else {
    served.emplace(loop, read_scheme(sources, Purpose::simulate).scheme);
  }
  if (served->instruments().empty()) {
    throw InputError({options.file}, "no instrument here has a 'driver' and a 'port'", "Add them");
  }
  if (!options.output.empty()) write_copy(options, rewired(sources, *served));
  print(describe(*served, options.json));
  remark(served->what_is_loaded() + "Serving until Ctrl-C.");

  const Job<> person(play_operator(loop, *served));
  loop.run_until([&stop] { return stop; });
  return Exit::done;
}

}  // namespace borda::cli
