#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

namespace borda {

enum class Parity : char { none = 'N', even = 'E', odd = 'O' };
enum class FlowControl { none, xon_xoff, rts_cts };

struct SerialSettings {
  unsigned baud = 9600;
  unsigned data_bits = 8;
  Parity parity = Parity::none;
  unsigned stop_bits = 1;
  FlowControl flow = FlowControl::none;
};

/// Parses `9600 8N1`, optionally followed by `xonxoff` or `rtscts`.
[[nodiscard]] std::optional<SerialSettings> parse_serial_settings(std::string_view text);

struct SerialEndpoint {
  std::string path;
  SerialSettings settings;
};

struct TcpEndpoint {
  std::string host;
  std::uint16_t port = 0;
};

/// Parses `tcp://host:4001` or `tcp://[::1]:4001`.
[[nodiscard]] std::optional<TcpEndpoint> parse_tcp_endpoint(std::string_view text);

/// Where an instrument is.
using Endpoint = std::variant<SerialEndpoint, TcpEndpoint>;

/// As it is written in a lab file: the path or the URL.
[[nodiscard]] std::string address_of(const Endpoint& endpoint);

/// The same for all the ways to write one port, as far as they can be told from here: links to a
/// device are followed, and `localhost` is 127.0.0.1.
[[nodiscard]] std::string canonical_address(const Endpoint& endpoint);

/// For messages: the address, with a serial port's settings.
[[nodiscard]] std::string describe(const Endpoint& endpoint);

}  // namespace borda
