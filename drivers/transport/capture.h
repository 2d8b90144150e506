#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "drivers/async/loop.h"
#include "drivers/transport/port.h"

namespace borda {

/// One line of a capture: something that happened on a port.
///
///   2026-12-18T17:00:01.250000Z 1.250000 /dev/ttyUSB0 < S S     14.256 g\r\n
///
/// The second column is seconds on the monotonic clock. After the port comes `open`, `close`,
/// `lost` with the reason, `>` with bytes that were sent or `<` with bytes that were received.
struct WireEvent {
  enum class Kind { open, close, lost, sent, received };

  Duration time{};
  std::string address;
  Kind kind = Kind::open;
  std::string bytes;
};

/// All but the first column, without a line end.
[[nodiscard]] std::string to_capture_line(const WireEvent& event);
/// A whole line. Nothing if it is no event.
[[nodiscard]] std::optional<WireEvent> parse_capture_line(std::string_view line);

/// Ports that tell of all that crosses those beyond them.
class CapturingPorts final : public Ports {
 public:
  CapturingPorts(const Loop& loop, Ports& beyond, std::function<void(const WireEvent&)> record)
      : loop_(loop), start_(loop.now()), beyond_(beyond), record_(std::move(record)) {}

  [[nodiscard]] std::unique_ptr<Port> open(const Endpoint& endpoint, PortEvents events) override;

 private:
  const Loop& loop_;
  Instant start_;
  Ports& beyond_;
  std::function<void(const WireEvent&)> record_;
};

}  // namespace borda
