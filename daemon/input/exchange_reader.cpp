#include "daemon/input/exchange_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "drivers/transport/line_framer.h"

namespace borda {
namespace {

Checksum read_checksum(const Field& field) {
  const Mapping keys(field, {"of", "modulo", "add", "as", "skip_first", "skip_last", "verify"});
  const auto whole = [](const Field& one, int least, int most) {
    return static_cast<unsigned>(std::clamp(one.integer(least, most).value_or(least), least, most));
  };
  const Checksum rule{
      static_cast<Checksum::Kind>(
          keys.require("of", "sum").word_among({"sum", "negative-sum", "xor"}).value_or(0)),
      keys["modulo"] ? whole(keys["modulo"], 2, 65536) : 256,
      whole(keys["add"], 0, 255),
      static_cast<Checksum::Form>(
          keys.require("as", "hex").word_among({"hex", "decimal", "byte"}).value_or(0)),
      whole(keys["skip_first"], 0, 100),
      whole(keys["skip_last"], 0, 100),
      keys["verify"].flag().value_or(true)};
  if (rule.form == Checksum::Form::byte && rule.modulo + rule.add > 256)
    field.error("this checksum does not fit into a byte", "Correct 'modulo', 'add' or 'as'");
  return rule;
}

/// Reports a mistake at `item`, and then gives nothing.
std::optional<Pattern> pattern_of(const Field& item, const std::string& text,
                                  const Notation& notation, const ExchangeReader::Slots& allowed,
                                  const ExchangeReader::Slots& needed) {
  try {
    Pattern pattern(text, notation);
    for (const auto& [name, unit] : pattern.slots()) {
      if (std::ranges::count(allowed, name) == 0)
        throw BadPattern(fmt::format("{{{}}} has no meaning here", name));
    }
    for (const std::string_view name : needed) {
      if (!pattern.slots().contains(name)) throw BadPattern(fmt::format("{{{}}} is missing", name));
    }
    return pattern;
  } catch (const BadPattern& error) {
    item.error(fmt::format("in '{}', {}", text, error.what()), "See the slots in docs/profiles.md");
    return std::nullopt;
  }
}

}  // namespace

std::optional<std::size_t> read_reply_length(const Field& field) {
  const auto length = field.integer(1, LineFramer::longest_line);
  return length ? std::optional(static_cast<std::size_t>(*length)) : std::nullopt;
}

ExchangeReader::ExchangeReader(const Mapping& profile) {
  notation_.decimal_comma = profile["decimal_comma"].flag().value_or(false);
  if (profile["checksum"]) notation_.checksum = read_checksum(profile["checksum"]);
}

std::vector<Pattern> ExchangeReader::patterns(const Field& field, const Slots& allowed,
                                              const Slots& needed) const {
  std::vector<Pattern> found;
  if (field.is_mapping()) {
    field.error("YAML reads the braces of this pattern as its own syntax",
                "Put the pattern in quotes");
    return found;
  }
  for (const Field& item : field.items()) {
    const auto text = item.text();
    if (auto pattern = text ? pattern_of(item, *text, notation_, allowed, needed) : std::nullopt)
      found.push_back(std::move(*pattern));
  }
  return found;
}

/// One pattern for each order of the pieces.
std::vector<Pattern> ExchangeReader::in_any_order(const Field& field, const Slots& allowed,
                                                  const Slots& needed) const {
  std::vector<std::string> pieces = field.texts();
  if (pieces.empty() || pieces.size() > 4) {
    field.error("'holds' takes one to four patterns", "List those of the values that are used");
    return {};
  }
  std::sort(pieces.begin(), pieces.end());
  std::vector<Pattern> orders;
  for (bool more = true; more; more = std::next_permutation(pieces.begin(), pieces.end())) {
    auto pattern = pattern_of(field, fmt::format("{{*}}{}{{*}}", fmt::join(pieces, " {*}")),
                              notation_, allowed, needed);
    if (!pattern) break;
    orders.push_back(std::move(*pattern));
  }
  return orders;
}

Exchange ExchangeReader::one(const Field& field, Needs needs, const Slots& slots,
                             const Slots& needed) const {
  const Mapping keys(field, {"send", "reply", "holds", "not_yet", "down", "timeout", "pause",
                             "reply_length", "only_if_needed"});
  const Field send = needs == Needs::reply ? keys["send"] : keys.require("send", "STATUS");
  const Field reply =
      needs == Needs::command || keys["holds"] ? keys["reply"] : keys.require("reply", "\"OK\"");
  Exchange exchange{.replies = keys["holds"] ? in_any_order(keys["holds"], slots, needed)
                                             : patterns(reply, slots, needed),
                    .not_yet = patterns(keys["not_yet"], slots),
                    .down = patterns(keys["down"], slots, {"position"}),
                    .timeout = keys["timeout"].duration("1 ms", "1 h"),
                    .pause = keys["pause"].duration("0 s", "1 h").value_or(Duration{}),
                    .reply_length = read_reply_length(keys["reply_length"]),
                    .only_if_needed = keys["only_if_needed"].flag().value_or(false)};
  const bool moves = std::ranges::count(slots, "position") > 0;
  const std::vector<Pattern> commands = patterns(send, moves ? Slots{"position"} : Slots{});
  if (commands.size() == 1) exchange.send = commands.front();
  if (send && !send.is_scalar() && !send.is_mapping())
    send.error("'send' is one command", "Give each command an item of its own");
  if (reply && !reply.is_scalar() && !reply.is_mapping() && reply.items().empty())
    reply.error("there is no reply", "Give a pattern");
  if (reply && keys["holds"]) reply.error("both 'reply' and 'holds' are given", "Keep one");
  if (keys["down"] && field.name() != "status")
    keys["down"].error("'down' belongs to an exchanger's 'status'", "Remove it");
  if (exchange.only_if_needed && field.name() != "identify" && exchange.channels().empty() &&
      field.diagnostics().error_count() == 0)
    keys["only_if_needed"].error("this exchange gives no quantity that a lab file could use",
                                 "Remove 'only_if_needed'");
  return exchange;
}

std::vector<Exchange> ExchangeReader::all(const Field& field, Needs needs,
                                          const Slots& slots) const {
  std::vector<Exchange> exchanges;
  for (const Field& item : field.mappings())
    exchanges.push_back(one(item, item.has("send") ? needs : Needs::reply, slots));
  return exchanges;
}

}  // namespace borda
