#include "daemon/input/profile_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "daemon/input/connection_reader.h"

namespace borda {
namespace {

using Names = std::vector<std::string_view>;

void substitute(Node& node, const std::map<std::string, std::string>& options) {
  for (const auto& [name, value] : options) {
    const std::string mark = "${" + name + "}";
    for (std::size_t at = 0; (at = node.text.find(mark, at)) != std::string::npos;
         at += value.size())
      node.text.replace(at, mark.size(), value);
  }
  for (Node& child : node.children) substitute(child, options);
}

std::map<std::string, std::string> chosen_options(const Field& profile, const Field& given) {
  std::map<std::string, std::string> options;
  const Field declared(profile.is_mapping() ? profile.node()->find("options") : nullptr, "options",
                       profile.where(), profile.diagnostics());
  for (const auto& [key, value] : declared.entries()) options[value.name()] = value.node()->text;
  Names names;
  for (const auto& [name, value] : options) names.push_back(name);
  const Mapping keys(given, names);
  for (auto& [name, value] : options) value = keys[name].text().value_or(value);
  return options;
}

/// Each may have only the slots in `allowed`, and must have those in `needed`.
std::vector<Pattern> read_patterns(const Field& field, const Names& allowed,
                                   const Names& needed = {}) {
  std::vector<Pattern> patterns;
  if (field.is_mapping()) {
    field.error("YAML takes this pattern's braces for its own", "Put the pattern in quotes");
    return patterns;
  }
  for (const Field& item : field.items()) {
    const auto text = item.text();
    if (!text) continue;
    try {
      const Pattern::Values& slots = patterns.emplace_back(*text).slots();
      for (const auto& [name, unit] : slots) {
        if (std::ranges::count(allowed, name) == 0)
          throw BadPattern(fmt::format("{{{}}} has no meaning here", name));
      }
      for (const std::string_view name : needed) {
        if (!slots.contains(name)) throw BadPattern(fmt::format("{{{}}} is missing", name));
      }
    } catch (const BadPattern& error) {
      item.error(fmt::format("in '{}', {}", *text, error.what()),
                 "See the slots in docs/profiles.md");
    }
  }
  return patterns;
}

enum class Needs { command, reply, both };

Exchange read_exchange(const Field& field, Needs needs, const Names& slots = {},
                       const Names& needed = {}) {
  const Mapping keys(field, {"send", "reply", "not_yet", "down", "timeout", "pause"});
  const Field send = needs == Needs::reply ? keys["send"] : keys.require("send", "STATUS");
  const Field reply = needs == Needs::command ? keys["reply"] : keys.require("reply", "\"OK\"");
  Exchange exchange{.replies = read_patterns(reply, slots, needed),
                    .not_yet = read_patterns(keys["not_yet"], slots),
                    .down = read_patterns(keys["down"], slots, {"position"}),
                    .timeout = keys["timeout"].duration("1 ms", "1 h"),
                    .pause = keys["pause"].duration("0 s", "1 h").value_or(Duration{})};
  const bool moves = std::ranges::count(slots, "position") > 0;
  const std::vector<Pattern> commands = read_patterns(send, moves ? Names{"position"} : Names{});
  if (commands.size() == 1) exchange.send = commands.front();
  if (send && !send.is_scalar() && !send.is_mapping())
    send.error("'send' is one command", "Give each command an item of its own");
  if (reply && !reply.is_scalar() && !reply.is_mapping() && reply.items().empty())
    reply.error("there is no reply", "Give a pattern");
  if (keys["down"] && field.name() != "status")
    keys["down"].error("'down' belongs to an exchanger's 'status'", "Remove it");
  return exchange;
}

std::vector<Exchange> read_exchanges(const Field& field, Needs needs, const Names& slots = {}) {
  std::vector<Exchange> exchanges;
  for (const Field& item : field.is_mapping() ? std::vector{field} : field.items()) {
    exchanges.push_back(read_exchange(item, item.has("send") ? needs : Needs::reply, slots));
  }
  return exchanges;
}

void read_sensor(const Mapping& keys, Profile& profile) {
  const Field field = keys.require("sample", R"({send: "READ?", reply: "{temperature °C}"})");
  profile.sample =
      read_exchanges(field, Needs::command, {channel_names.begin(), channel_names.end()});
  std::vector<std::string> given;
  for (const Exchange& one : profile.sample) {
    const auto slots_of = [](const Pattern& pattern) {
      std::vector<std::string> names;
      for (const auto& [name, unit] : pattern.slots()) names.push_back(name);
      return names;
    };
    if (one.replies.empty()) continue;
    const std::vector<std::string> own = slots_of(one.replies.front());
    if (std::ranges::count(one.replies, own, slots_of) != std::ssize(one.replies) ||
        std::ranges::find_first_of(own, given) != own.end()) {
      field.error("each quantity must be in the replies to one command, and in all of those",
                  "Correct the patterns");
    }
    given.insert(given.end(), own.begin(), own.end());
  }
  if (field && given.empty() && field.diagnostics().error_count() == 0)
    field.error("no reply holds a quantity", "Add a slot such as {temperature °C}");
}

void read_comparator_part(const Mapping& keys, Profile& profile) {
  profile.read = read_exchange(keys.require("read", R"({send: S, reply: "S {mass} {unit}"})"),
                               Needs::reply, {"mass"}, {"mass"});
  if (keys["read_now"])
    profile.read_now = read_exchange(keys["read_now"], Needs::reply, {"mass"}, {"mass"});
  profile.adjust = read_exchanges(keys["adjust"], Needs::command);
  profile.restarts = read_patterns(keys["restarted"], {"model", "serial_number"});
}

void read_exchanger_part(const Mapping& keys, Profile& profile) {
  const Names position{"position"};
  profile.select = read_exchange(keys.require("select", R"({send: "GO {position}", reply: DONE})"),
                                 Needs::command, position);
  profile.lower =
      read_exchange(keys.require("lower", "{send: DOWN, reply: DONE}"), Needs::command, position);
  profile.lift =
      read_exchange(keys.require("lift", "{send: UP, reply: DONE}"), Needs::command, position);
  const Field status =
      keys.require("status", R"({send: "?", reply: "UP {position}", down: "DOWN {position}"})");
  profile.status = read_exchange(status, Needs::both, position);
  if (status && (!status.has("down") || (!profile.status.replies.empty() &&
                                         profile.status.replies.front().slots().empty()))) {
    status.error("the status must tell the position, and whether the load is down",
                 "Give 'reply' and 'down', each with {position}");
  }
  if (profile.select.send && profile.select.send->slots().empty())
    keys["select"].error("this command names no position", "Add {position}");
}

void read_errors(const Field& field, Profile& profile) {
  constexpr std::array meanings{Refusal::overload, Refusal::underload, Refusal::hardware,
                                Refusal::busy};
  const Names names{"overload", "underload", "broken", "busy"};
  const Mapping keys(field, names);
  for (std::size_t i = 0; i < names.size(); ++i) {
    for (const Pattern& pattern : read_patterns(keys[names[i]], {}))
      profile.errors.emplace_back(pattern, meanings.at(i));
  }
}

}  // namespace

bool is_profile(const Node& root) {
  return root.find("kind") != nullptr && root.find("terminator") != nullptr;
}

std::shared_ptr<const Profile> read_profile(const Field& field, const Field& options) {
  Diagnostics& diagnostics = field.diagnostics();
  const std::size_t errors_before = diagnostics.error_count();
  Profile profile{.options = chosen_options(field, options)};
  Node root = *field.node();
  substitute(root, profile.options);

  const std::array<Names, 3> own{Names{"read", "read_now", "adjust", "restarted"},
                                 Names{"select", "lower", "lift", "status"}, Names{"sample"}};
  Names all{"name",    "kind",       "options",          "serial",
            "timeout", "terminator", "reply_terminator", "open_delay",
            "errors",  "start",      "finish",           "identify"};
  for (const Names& some : own) all.insert(all.end(), some.begin(), some.end());
  const Mapping keys({&root, "the profile", field.where(), diagnostics}, all);
  profile.name = keys.require("name", "hk1000").text().value_or("");
  const auto kind =
      keys.require("kind", "sensor").word_among({"comparator", "exchanger", "sensor"});
  profile.kind = static_cast<Profile::Kind>(kind.value_or(0));
  profile.serial = read_serial_settings(keys["serial"]).value_or(SerialSettings{});
  profile.timeout = keys.require("timeout", "5 s").duration("1 ms", "1 h").value_or(Duration{});
  profile.terminator =
      with_control_bytes(keys.require("terminator", "<CR><LF>").text().value_or("<CR>"));
  profile.reply_terminator =
      with_control_bytes(keys["reply_terminator"].text().value_or("<CR><LF>"));
  for (const auto& [key, bytes] : {std::pair("terminator", profile.terminator),
                                   std::pair("reply_terminator", profile.reply_terminator)}) {
    if (std::ranges::none_of(
            bytes, [](char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0; }))
      continue;
    keys[key].error("a terminator cannot hold letters or digits",
                    "Write control characters in angle brackets, like <CR><LF>");
  }
  profile.open_delay = keys["open_delay"].duration("0 s", "10 min").value_or(Duration{});
  read_errors(keys["errors"], profile);
  profile.start = read_exchanges(keys["start"], Needs::command);
  profile.finish = read_exchanges(keys["finish"], Needs::command);
  if (keys["identify"])
    profile.identify = read_exchange(keys["identify"], Needs::both, {"model", "serial_number"});

  constexpr std::array parts{read_comparator_part, read_exchanger_part, read_sensor};
  for (std::size_t i = 0; kind && i < parts.size(); ++i) {
    if (i == *kind) parts.at(i)(keys, profile);
    for (const std::string_view key : own.at(i)) {
      if (i != *kind && keys[key])
        keys[key].error(fmt::format("'{}' belongs to another kind of instrument", key),
                        "Remove it, or correct 'kind'");
    }
  }
  if (diagnostics.error_count() > errors_before) diagnostics.finish();
  return std::make_shared<const Profile>(std::move(profile));
}

}  // namespace borda
