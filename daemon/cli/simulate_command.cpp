#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "daemon/cli/commands.h"
#include "daemon/cli/console.h"
#include "daemon/cli/input_files.h"
#include "daemon/cli/output.h"
#include "daemon/formats/yaml.h"
#include "daemon/input/scheme_reader.h"
#include "daemon/simulation/served_lab.h"
#include "daemon/text/json.h"
#include "daemon/text/table.h"

namespace borda::cli {
namespace {

/// The file with its lab written into it, and each served instrument on its new port.
std::string rewired(Sources& sources, const ServedLab& served) {
  Node root = self_contained(sources, true);
  Node* lab = root.find("lab") != nullptr ? root.find("lab") : &root;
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
  }
  return "# The ports are those of a running 'borda simulate'.\n" + to_yaml(root);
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
    remark(served.load_next(*pressed));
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
  if (!options.output.empty())
    write_output(options.output, rewired(sources, *served), {options.file});
  print(describe(*served, options.json));
  remark(served->what_is_loaded() + "Serving until Ctrl-C.");

  const Job<> person(play_operator(loop, *served));
  loop.run_until([&stop] { return stop; });
  return Exit::done;
}

}  // namespace borda::cli
