#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

namespace borda {

enum class Parity : char { none = 'N', even = 'E', odd = 'O', mark = 'M', space = 'S' };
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

/// As `parse_serial_settings` reads it.
[[nodiscard]] std::string describe(const SerialSettings& settings);

struct SerialEndpoint {
  std::string path;
  SerialSettings settings;
};

enum class TcpProtocol { raw, telnet, rfc2217 };

struct TcpEndpoint {
  std::string host;
  std::uint16_t port = 0;
  TcpProtocol protocol = TcpProtocol::raw;
  SerialSettings settings;  ///< That RFC 2217 gives the server's port.
};

/// Parses `tcp://host:4001`, `telnet://[::1]:23` or `rfc2217://host:2217`.
[[nodiscard]] std::optional<TcpEndpoint> parse_tcp_endpoint(std::string_view text);

/// Where an instrument is.
using Endpoint = std::variant<SerialEndpoint, TcpEndpoint>;

/// As it is written in a lab file: the path or the URL.
[[nodiscard]] std::string address_of(const Endpoint& endpoint);

/// The same for all the ways to write one port, as far as they can be told from here: links to a
/// device are followed, and `localhost` is 127.0.0.1.
[[nodiscard]] std::string canonical_address(const Endpoint& endpoint);

/// The same with a host's name replaced by its first address, if it has one. This may take as long
/// as a name server does.
[[nodiscard]] std::string resolved_address(const TcpEndpoint& endpoint);

/// Null where the settings are not ours to make.
[[nodiscard]] SerialSettings* serial_settings_of(Endpoint& endpoint);

/// For messages: the address, with a serial port's settings.
[[nodiscard]] std::string describe(const Endpoint& endpoint);

}  // namespace borda
