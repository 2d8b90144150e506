#include "daemon/input/profile_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "daemon/input/connection_reader.h"
#include "daemon/input/exchange_reader.h"
#include "daemon/input/register_map_reader.h"

namespace borda {
namespace {

using Names = std::vector<std::string_view>;
using Needs = ExchangeReader::Needs;

void substitute(Node& node, const std::map<std::string, std::string>& options) {
  for (const auto& [name, value] : options) replace_all(node.text, "${" + name + "}", value);
  for (Node& child : node.children) substitute(child, options);
}

/// An option that is declared as `{example: ...}` has no default.
std::map<std::string, std::string> chosen_options(const Field& profile,
                                                  const std::optional<Field>& given) {
  const Field declared(profile.is_mapping() ? profile.node()->find("options") : nullptr, "options",
                       profile.where(), profile.diagnostics());
  const std::vector<std::pair<Field, Field>> entries = declared.entries();
  Names names;
  for (const auto& [key, value] : entries) names.push_back(value.name());
  std::sort(names.begin(), names.end());
  const Mapping keys(given.value_or(profile.absent()), names);
  std::map<std::string, std::string> options;
  for (const auto& [key, value] : entries) {
    const std::string& name = value.name();
    const std::string usual =
        value.is_mapping()
            ? Mapping(value, {"example"}).require("example", "hPa").text().value_or("")
            : value.node()->text;
    options[name] = keys[name].text().value_or(usual);
    if (value.is_mapping() && given && !keys[name]) {
      given->error(fmt::format("this instrument needs the option '{}'", name),
                   fmt::format("Add it as the instrument is set, for example 'options: {{{}: {}}}'",
                               name, usual));
    }
  }
  return options;
}

void read_sensor(const Mapping& keys, const ExchangeReader& exchanges, Profile& profile) {
  const Field field = keys.require("sample", R"({send: "READ?", reply: "{temperature °C}"})");
  Names slots(channel_names.begin(), channel_names.end());
  slots.insert(slots.end(), {"model", "serial_number"});
  profile.sample = exchanges.all(field, Needs::command, slots);
  Channels given;
  for (const Exchange& one : profile.sample) {
    const Channels own = one.channels();
    const auto differs = [&](const Pattern& reply) {
      return Exchange{.replies = {reply}}.channels() != own;
    };
    if (std::ranges::any_of(one.replies, differs) ||
        std::ranges::find_first_of(own, given) != own.end()) {
      field.error(
          "each quantity must come from one command only, and must be in every reply to that "
          "command",
          "Correct the patterns");
    }
    given.insert(own.begin(), own.end());
  }
  if (field && profile.channels(false).empty() && field.diagnostics().error_count() == 0)
    field.error("no reply that is always asked for holds a quantity",
                "Add a slot such as {temperature °C}");
}

void read_comparator_part(const Mapping& keys, const ExchangeReader& exchanges, Profile& profile) {
  profile.read = exchanges.one(keys.require("read", R"({send: S, reply: "S {mass} {unit}"})"),
                               Needs::reply, {"mass"}, {"mass"});
  if (keys["read_now"])
    profile.read_now = exchanges.one(keys["read_now"], Needs::reply, {"mass"}, {"mass"});
  profile.adjust = exchanges.all(keys["adjust"], Needs::command);
  profile.restarts = exchanges.patterns(keys["restarted"], {"model", "serial_number"});
  profile.note = keys["note"].text().value_or("");
  if (profile.note.ends_with('.')) profile.note.pop_back();
}

void read_exchanger_part(const Mapping& keys, const ExchangeReader& exchanges, Profile& profile) {
  const Names position{"position"};
  profile.select = exchanges.one(keys.require("select", R"({send: "GO {position}", reply: DONE})"),
                                 Needs::command, position);
  profile.lower =
      exchanges.one(keys.require("lower", "{send: DOWN, reply: DONE}"), Needs::command, position);
  profile.lift =
      exchanges.one(keys.require("lift", "{send: UP, reply: DONE}"), Needs::command, position);
  const Field status =
      keys.require("status", R"({send: "?", reply: "UP {position}", down: "DOWN {position}"})");
  profile.status = exchanges.one(status, Needs::both, position);
  if (status && (!status.has("down") || (!profile.status.replies.empty() &&
                                         profile.status.replies.front().slots().empty()))) {
    status.error("the status must tell the position, and whether the load is down",
                 "Give 'reply' and 'down', each with {position}");
  }
  if (profile.select.send && profile.select.send->slots().empty())
    keys["select"].error("this command names no position", "Add {position}");
}

void read_errors(const Field& field, const ExchangeReader& exchanges, Profile& profile) {
  constexpr std::array meanings{Refusal::overload, Refusal::underload, Refusal::out_of_range,
                                Refusal::hardware, Refusal::busy};
  const Names names{"overload", "underload", "out_of_range", "broken", "busy"};
  const Mapping keys(field, names);
  for (std::size_t i = 0; i < names.size(); ++i) {
    for (const Pattern& pattern : exchanges.patterns(keys[names[i]], {}))
      profile.errors.emplace_back(pattern, meanings.at(i));
  }
}

std::string read_terminator(const Field& field) {
  const std::string written = field.text().value_or("<CR><LF>");
  std::string bytes = written == "none" ? "" : with_control_bytes(written);
  if (std::ranges::any_of(
          bytes, [](char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0; })) {
    field.error("a terminator cannot hold letters or digits",
                "Write control characters in angle brackets, like <CR><LF>, or write 'none'");
  }
  return bytes;
}

void read_line_ends(const Mapping& keys, Profile& profile) {
  profile.terminator = read_terminator(keys.require("terminator", "<CR><LF>"));
  profile.reply_terminator = read_terminator(keys["reply_terminator"]);
  profile.reply_silence = keys["reply_silence"].duration("1 ms", "1 min").value_or(Duration{});
  profile.reply_length = read_reply_length(keys["reply_length"]);
  if (profile.reply_terminator.empty() && !keys["reply_silence"] && !keys["reply_length"])
    keys["reply_terminator"].error("nothing ends a reply", "Add 'reply_silence' or 'reply_length'");
  // The first reply is asked for twice, half a second apart.
  if (keys["reply_silence"] && keys["timeout"] &&
      2 * profile.reply_silence + std::chrono::milliseconds(500) >= profile.timeout)
    keys["reply_silence"].error("'timeout' is too short to receive a reply twice",
                                "Make 'timeout' longer, or 'reply_silence' shorter");
}

void read_units(const Field& field, Profile& profile) {
  for (const auto& [key, value] : field.entries()) {
    const std::string ours = value.text().value_or("g");
    const auto fits = [&](Dimension one) { return find_unit(one, ours).has_value(); };
    using enum Dimension;
    if (std::ranges::none_of(std::array{mass, temperature, pressure, fraction, resistance}, fits))
      value.error(fmt::format("'{}' is not a unit that Borda knows", ours),
                  "Write it like {mb: hPa}");
    profile.units[value.name()] = ours;
  }
}

const std::array<Names, 3>& keys_by_kind() {
  static const std::array<Names, 3> own{Names{"read", "read_now", "adjust", "restarted", "note"},
                                        Names{"select", "lower", "lift", "status"},
                                        Names{"sample"}};
  return own;
}

Names keys_of_dialogues() {
  Names all{"terminator",   "reply_terminator", "reply_silence",
            "reply_length", "decimal_comma",    "checksum",
            "units",        "open_delay",       "errors",
            "start",        "finish",           "identify"};
  for (const Names& some : keys_by_kind()) all.insert(all.end(), some.begin(), some.end());
  return all;
}

void read_dialogue(const Mapping& keys, std::optional<std::size_t> kind, Profile& profile) {
  const ExchangeReader exchanges(keys);
  read_line_ends(keys, profile);
  read_units(keys["units"], profile);
  profile.open_delay = keys["open_delay"].duration("0 s", "10 min").value_or(Duration{});
  read_errors(keys["errors"], exchanges, profile);
  profile.start = exchanges.all(keys["start"], Needs::command);
  profile.finish = exchanges.all(keys["finish"], Needs::command);
  if (keys["identify"])
    profile.identify = exchanges.one(keys["identify"], Needs::both, {"model", "serial_number"});

  constexpr std::array parts{read_comparator_part, read_exchanger_part, read_sensor};
  for (std::size_t i = 0; kind && i < parts.size(); ++i) {
    if (i == *kind) parts.at(i)(keys, exchanges, profile);
    for (const std::string_view key : keys_by_kind().at(i)) {
      if (i != *kind && keys[key])
        keys[key].error(fmt::format("'{}' belongs to another kind of instrument", key),
                        "Remove it, or correct 'kind'");
    }
  }
}

void read_modbus(const Mapping& keys, Profile& profile) {
  profile.modbus = read_register_map(keys["modbus"]);
  if (profile.kind != Profile::Kind::sensor)
    keys["modbus"].error("only a sensor can be read through Modbus", "Write 'kind: sensor'");
  for (const std::string_view key : keys_of_dialogues()) {
    if (keys[key])
      keys[key].error(fmt::format("'{}' has no meaning beside 'modbus'", key), "Remove it");
  }
}

}  // namespace

bool is_profile(const Node& root) {
  return root.find("kind") != nullptr &&
         (root.find("terminator") != nullptr || root.find("modbus") != nullptr);
}

std::shared_ptr<const Profile> read_profile(const Field& field,
                                            const std::optional<Field>& options) {
  Diagnostics& diagnostics = field.diagnostics();
  const std::size_t errors_before = diagnostics.error_count();
  Profile profile{.options = chosen_options(field, options)};
  Node root = *field.node();
  substitute(root, profile.options);

  Names all = keys_of_dialogues();
  all.insert(all.begin(), {"name", "kind", "options", "serial", "timeout", "modbus"});
  const Mapping keys({&root, "the profile", field.where(), diagnostics}, all);
  profile.name = keys.require("name", "hk1000").text().value_or("");
  const auto kind =
      keys.require("kind", "sensor").word_among({"comparator", "exchanger", "sensor"});
  profile.kind = static_cast<Profile::Kind>(kind.value_or(0));
  profile.serial = read_serial_settings(keys["serial"]).value_or(SerialSettings{});
  profile.timeout = keys.require("timeout", "5 s").duration("1 ms", "1 h").value_or(Duration{});
  if (keys["modbus"]) {
    read_modbus(keys, profile);
  } else {
    read_dialogue(keys, kind, profile);
  }
  if (diagnostics.error_count() > errors_before) diagnostics.finish();
  return std::make_shared<const Profile>(std::move(profile));
}

}  // namespace borda
