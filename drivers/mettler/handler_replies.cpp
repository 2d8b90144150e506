#include "drivers/mettler/handler_replies.h"

#include <optional>

#include "drivers/text.h"

namespace borda::handler {
namespace {

std::optional<Level> consume_level(std::string_view& text) {
  if (consume(text, "top")) return Level::top;
  if (consume(text, "panbraking")) return Level::panbraking;
  if (consume(text, "weighing")) return Level::weighing;
  if (consume(text, "calibration")) return Level::calibration;
  return std::nullopt;
}

Reply parse_status(std::string_view text) {
  const int position = text.front() - '0';
  text.remove_prefix(1);
  if (!consume(text, " in ")) return Unrelated{};
  const auto level = consume_level(text);
  if (!level || !consume(text, " position.") || trimmed(text) != "ready") return Unrelated{};
  return Status{position, *level};
}

Reply parse_nameplate(std::string_view text) {
  const std::string_view model = text.substr(0, text.find(','));
  text.remove_prefix(model.size());
  if (!consume(text, ", serial number #") || !text.ends_with("ready")) return Unrelated{};
  text.remove_suffix(std::string_view("ready").size());
  const std::string_view serial = text.substr(0, text.find(','));
  return Nameplate{std::string(serial),
                   std::string(model) + std::string(trimmed(text.substr(serial.size())))};
}

}  // namespace

Reply parse_reply(std::string_view line) {
  line = trimmed(line);
  if (line == "ready") return Done{};
  // Error lines end in "ready" too.
  if (line.find("FATAL ERROR") != std::string_view::npos) return Error{true};
  if (consume(line, "ERROR")) {
    // What follows "already." varies, and may even be a reply of the balance.
    const bool already =
        consume(line, ": In ") && consume_level(line) && consume(line, " position already.");
    return already ? Reply(Done{}) : Reply(Error{});
  }
  if (line.starts_with('H')) return parse_nameplate(line);
  if (!line.empty() && line.front() >= '1' && line.front() <= '9') return parse_status(line);
  return Unrelated{};
}

}  // namespace borda::handler
