#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "daemon/cli/commands.h"
#include "daemon/cli/input_files.h"
#include "daemon/cli/output.h"
#include "daemon/cli/wiring.h"
#include "daemon/engine/probe.h"
#include "daemon/text/json.h"
#include "drivers/text.h"

namespace borda::cli {
namespace {

using namespace std::chrono_literals;

Json contact_json(const Contact& contact) {
  const Connection& connection = contact.connection;
  Json json{{"name", connection.settings.name},
            {"driver", connection.driver},
            {"port", address_of(connection.endpoint)},
            {"ok", contact.problem.empty()}};
  for (const auto& [key, text] : {std::pair("model", contact.identity.model),
                                  {"serial_number", contact.identity.serial_number},
                                  {"reading", contact.reading},
                                  {"problem", contact.problem},
                                  {"message", contact.message}}) {
    if (!text.empty()) json[key] = text;
  }
  if (contact.indication) json["value_mg"] = contact.indication->in(units::mg);
  constexpr std::array keys{"temperature_c", "pressure_hpa", "humidity_percent",
                            "dew_point_c",   "co2_ppm",      "resistance_ohm"};
  for (const Channel channel : contact.climate.channels()) {
    json[keys.at(static_cast<std::size_t>(channel))] =
        contact.climate.number(channel, usual_unit(channel)).value();
  }
  if (contact.streams) json["streams"] = true;
  return json;
}

std::string contact_text(const Contact& contact) {
  const Connection& connection = contact.connection;
  std::string text = fmt::format("{} ({} on {}): {}\n", connection.settings.name, connection.driver,
                                 describe(connection.endpoint),
                                 contact.problem.empty() ? "OK" : "FAILED, " + contact.problem);
  const auto add = [&text](std::string_view label, const std::string& value) {
    if (!value.empty()) text += fmt::format("  {}{}\n", label, printable(value));
  };
  add("Model          ", contact.identity.model);
  add("Serial number  ", contact.identity.serial_number);
  add("Reads          ", contact.reading);
  add("", contact.message);
  if (contact.streams && contact.problem.empty())
    add("",
        "It was streaming, which means that it sends lines without being asked. A run can handle "
        "that.");
  return text;
}

Exit scan_port(const Options& options, const std::vector<const Connection*>& all, Wiring& wiring) {
  const auto found = std::ranges::find_if(all, [&](const Connection* one) {
    return one->settings.name == options.scan || address_of(one->endpoint) == options.scan;
  });
  std::vector<std::string_view> names;
  for (const Connection* one : all) names.push_back(one->settings.name);
  if (found == all.end())
    throw UsageError(fmt::format("no instrument here is '{}' or on that port. {}", options.scan,
                                 suggest(options.scan, names)));
  Connection connection = **found;
  SerialSettings* settings = serial_settings_of(connection.endpoint);
  if (settings == nullptr)
    throw UsageError(
        "the serial settings of that port are set in its serial server. To let Borda set them, use "
        "rfc2217://.");
  connection.settings.serial_number.reset();

  Contact contact;
  for (const SerialSettings& one : usual_serial_settings(*settings)) {
    *settings = one;
    contact = wiring.loop().run(probe_instrument(connection, 750ms, wiring.loop(), wiring.ports()));
    remark(fmt::format("{}: {}", describe(one),
                       contact.problem.empty() ? "it answers" : contact.problem));
    const bool port_is_at_fault = contact.problem == "in-use" || contact.problem == "permission";
    if (contact.problem.empty() || contact.legible || port_is_at_fault) break;
  }
  Json json{{"ok", contact.problem.empty()}, {"instruments", {contact_json(contact)}}};
  if (!contact.problem.empty()) {
    const std::string outcome =
        contact.legible
            ? fmt::format("At {} it sends clean text, so another setting would not help:\n",
                          describe(*settings))
            : "None of the usual settings works. This was the last try:\n";
    print(options.json ? to_document(json) : outcome + contact_text(contact));
    return Exit::failed;
  }
  std::string yaml = fmt::format("port: {}\nserial: {}\n",
                                 Json(address_of(connection.endpoint)).dump(), describe(*settings));
  if (!contact.identity.serial_number.empty())
    yaml += "serial_number: " + to_line(contact.identity.serial_number);
  json["yaml"] = yaml;
  print(options.json
            ? to_document(json)
            : fmt::format("{}\nFor its entry in the lab file:\n\n{}", contact_text(contact), yaml));
  return Exit::done;
}

}  // namespace

Exit probe(const Options& options) {
  Sources sources = Sources::from_disk(options.file);
  const std::optional<LabInput> lab = read_lab_file(sources);
  const Scheme scheme = lab ? Scheme{.lab = lab->lab} : read_scheme_file(options, Purpose::check);
  std::vector<const Connection*> all = lab ? scheme.lab.connections() : scheme.connections();
  std::erase_if(all, [](const Connection* one) { return one->is_manual(); });
  if (all.empty())
    throw InputError({options.file}, "no instrument here has a 'driver' and a 'port'", "Add them");
  Wiring wiring(options, all);
  if (!options.scan.empty()) return scan_port(options, all, wiring);

  Json json{{"ok", true}, {"instruments", Json::array()}};
  for (const Connection* connection : all) {
    // A comparator's timeout is for a load to settle. A station's is for it to answer at all.
    const Duration patience = connection->settings.used.empty() ? 3s : 10s;
    const Contact contact =
        wiring.loop().run(probe_instrument(*connection, patience, wiring.loop(), wiring.ports()));
    if (!options.json) print(contact_text(contact));
    json["instruments"].push_back(contact_json(contact));
    if (!contact.problem.empty()) json["ok"] = false;
  }
  print_warnings(
      expiry_warnings(options, validities_of(lab ? scheme.lab.stations : scheme.stations)));
  if (options.json) print(to_document(json));
  return json["ok"] == true ? Exit::done : Exit::failed;
}

}  // namespace borda::cli
