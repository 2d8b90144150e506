#include "drivers/transport/capture.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "core/units.h"
#include "drivers/text.h"

namespace borda {
namespace {

constexpr std::array<std::string_view, 5> event_words{"open", "close", "lost", ">", "<"};

/// Plain ASCII. A blank at the end is written out too, since editors drop those.
std::string to_ascii(std::string_view bytes, bool keep_blanks) {
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    const auto byte = static_cast<unsigned char>(bytes[at]);
    const bool plain_blank = byte == ' ' && keep_blanks && at + 1 < bytes.size();
    if (byte == '\r' || byte == '\n') {
      text += byte == '\r' ? "\\r" : "\\n";
    } else if (plain_blank || (byte > ' ' && byte < 0x7F && byte != '\\')) {
      text += bytes[at];
    } else {
      text += fmt::format("\\x{:02X}", byte);
    }
  }
  return text;
}

std::optional<std::string> from_ascii(std::string_view text) {
  std::string bytes;
  while (!text.empty()) {
    unsigned code = static_cast<unsigned char>(text.front());
    if (consume(text, "\\r")) {
      code = '\r';
    } else if (consume(text, "\\n")) {
      code = '\n';
    } else if (consume(text, "\\x")) {
      if (text.size() < 2 ||
          std::from_chars(text.data(), text.data() + 2, code, 16).ptr != text.data() + 2)
        return std::nullopt;
      text.remove_prefix(2);
    } else if (code == '\\') {
      return std::nullopt;
    } else {
      text.remove_prefix(1);
    }
    bytes += static_cast<char>(code);
  }
  return bytes;
}

class CapturedPort final : public Port {
 public:
  using Note = std::function<void(WireEvent::Kind, std::string_view)>;

  CapturedPort(std::unique_ptr<Port> port, Note note)
      : port_(std::move(port)), note_(std::move(note)) {}
  CapturedPort(const CapturedPort&) = delete;
  CapturedPort& operator=(const CapturedPort&) = delete;
  ~CapturedPort() override { note_(WireEvent::Kind::close, ""); }

  void write(std::string_view bytes) override {
    note_(WireEvent::Kind::sent, bytes);
    port_->write(bytes);
  }

 private:
  std::unique_ptr<Port> port_;
  Note note_;
};

}  // namespace

std::string to_capture_line(const WireEvent& event) {
  return fmt::format("{:.6f} {} {}{}{}", in_seconds(event.time), to_ascii(event.address, false),
                     event_words.at(static_cast<std::size_t>(event.kind)),
                     event.bytes.empty() ? "" : " ", to_ascii(event.bytes, true));
}

std::optional<WireEvent> parse_capture_line(std::string_view line) {
  std::array<std::string_view, 4> columns;
  for (std::string_view& column : columns) {
    column = line.substr(0, line.find(' '));
    line.remove_prefix(std::min(column.size() + 1, line.size()));
  }
  const auto seconds = parse_decimal(columns[1]);
  const auto address = from_ascii(columns[2]);
  const auto* word = std::ranges::find(event_words, columns[3]);
  const auto bytes = from_ascii(line);
  if (!seconds || *seconds < 0 || *seconds > 1e9 || !address || word == event_words.end() || !bytes)
    return std::nullopt;
  return WireEvent{from_seconds(*seconds), *address,
                   static_cast<WireEvent::Kind>(word - event_words.begin()), *bytes};
}

std::unique_ptr<Port> CapturingPorts::open(const Endpoint& endpoint, PortEvents events) {
  using Kind = WireEvent::Kind;
  const CapturedPort::Note note = [this, address = address_of(endpoint)](Kind kind,
                                                                         std::string_view bytes) {
    record_({loop_.now() - start_, address, kind, std::string(bytes)});
  };
  PortEvents noted;
  noted.opened = [note, opened = std::move(events.opened)] {
    note(Kind::open, "");
    opened();
  };
  noted.received = [note, received = std::move(events.received)](std::string_view bytes) {
    note(Kind::received, bytes);
    received(bytes);
  };
  noted.lost = [note, lost = std::move(events.lost)](FaultKind kind, const std::string& reason) {
    note(Kind::lost, reason);
    lost(kind, reason);
  };
  return std::make_unique<CapturedPort>(beyond_.open(endpoint, std::move(noted)), note);
}

}  // namespace borda
