#include "drivers/transport/endpoint.h"

#include <fmt/core.h>
#include <netdb.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <filesystem>

#include "drivers/text.h"

namespace borda {
namespace {

constexpr std::array<std::string_view, 3> url_schemes{"tcp://", "telnet://", "rfc2217://"};

template <class Integer>
bool parse_whole(std::string_view text, Integer& value) {
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc{} && stop == text.data() + text.size();
}

}  // namespace

std::optional<SerialSettings> parse_serial_settings(std::string_view text) {
  constexpr std::array bauds{50U,    75U,     110U,    150U,    200U,   300U,   600U,
                             1200U,  1800U,   2400U,   4800U,   9600U,  19200U, 38400U,
                             57600U, 115200U, 230400U, 460800U, 921600U};
  const std::string lower = lower_case(text);
  const auto words = words_of(lower);
  SerialSettings settings;
  if (words.size() < 2 || words.size() > 3 || !parse_whole(words[0], settings.baud) ||
      std::ranges::find(bauds, settings.baud) == bauds.end()) {
    return std::nullopt;
  }
  const std::string_view frame = words[1];
  const auto one_of = [](char c, std::string_view set) { return set.find(c) != std::string::npos; };
  if (frame.size() != 3 || !one_of(frame[0], "5678") || !one_of(frame[1], "neoms") ||
      !one_of(frame[2], "12")) {
    return std::nullopt;
  }
  settings.data_bits = static_cast<unsigned>(frame[0] - '0');
  settings.parity = static_cast<Parity>(frame[1] - 'a' + 'A');
  settings.stop_bits = static_cast<unsigned>(frame[2] - '0');
  if (words.size() == 2) return settings;
  if (words[2] != "xonxoff" && words[2] != "rtscts") return std::nullopt;
  settings.flow = words[2] == "xonxoff" ? FlowControl::xon_xoff : FlowControl::rts_cts;
  return settings;
}

std::optional<TcpEndpoint> parse_tcp_endpoint(std::string_view text) {
  const auto* scheme =
      std::ranges::find_if(url_schemes, [&](std::string_view one) { return consume(text, one); });
  if (scheme == url_schemes.end()) return std::nullopt;
  const std::size_t colon = text.rfind(':');
  TcpEndpoint endpoint{.protocol = static_cast<TcpProtocol>(scheme - url_schemes.begin())};
  if (colon == std::string_view::npos || !parse_whole(text.substr(colon + 1), endpoint.port)) {
    return std::nullopt;
  }
  std::string_view host = text.substr(0, colon);
  const bool bracketed = host.starts_with('[') && host.ends_with(']');
  if (bracketed) host = host.substr(1, host.size() - 2);
  const bool stray = host.find_first_of(bracketed ? " /[]" : " /[]:") != std::string_view::npos;
  if (host.empty() || stray || endpoint.port == 0) return std::nullopt;
  endpoint.host = host;
  return endpoint;
}

std::string address_of(const Endpoint& endpoint) {
  if (const auto* serial = std::get_if<SerialEndpoint>(&endpoint)) return serial->path;
  const auto& tcp = std::get<TcpEndpoint>(endpoint);
  const bool ipv6 = tcp.host.find(':') != std::string::npos;
  return fmt::format("{}{}:{}", url_schemes.at(static_cast<std::size_t>(tcp.protocol)),
                     ipv6 ? "[" + tcp.host + "]" : tcp.host, tcp.port);
}

std::string canonical_address(const Endpoint& endpoint) {
  if (const auto* tcp = std::get_if<TcpEndpoint>(&endpoint)) {
    const std::string host = lower_case(tcp->host);
    return address_of(TcpEndpoint{host == "localhost" ? "127.0.0.1" : host, tcp->port});
  }
  std::error_code error;
  const auto device = std::filesystem::canonical(address_of(endpoint), error);
  return error ? address_of(endpoint) : device.string();
}

std::string resolved_address(const TcpEndpoint& endpoint) {
  const addrinfo hints{.ai_socktype = SOCK_STREAM};
  addrinfo* all = nullptr;
  if (getaddrinfo(endpoint.host.c_str(), nullptr, &hints, &all) != 0)
    return canonical_address(endpoint);
  // IPv4 first, since that is how people write the address of an instrument.
  const addrinfo* chosen = all;
  for (const addrinfo* one = all; one != nullptr && chosen->ai_family != AF_INET;
       one = one->ai_next) {
    if (one->ai_family == AF_INET) chosen = one;
  }
  std::array<char, NI_MAXHOST> host{};
  getnameinfo(chosen->ai_addr, chosen->ai_addrlen, host.data(), host.size(), nullptr, 0,
              NI_NUMERICHOST);
  freeaddrinfo(all);
  return canonical_address(TcpEndpoint{host.data(), endpoint.port});
}

SerialSettings* serial_settings_of(Endpoint& endpoint) {
  if (auto* serial = std::get_if<SerialEndpoint>(&endpoint)) return &serial->settings;
  auto& tcp = std::get<TcpEndpoint>(endpoint);
  return tcp.protocol == TcpProtocol::rfc2217 ? &tcp.settings : nullptr;
}

std::string describe(const SerialSettings& settings) {
  constexpr std::array flows{"", " xonxoff", " rtscts"};
  return fmt::format("{} {}{}{}{}", settings.baud, settings.data_bits,
                     static_cast<char>(settings.parity), settings.stop_bits,
                     flows.at(static_cast<std::size_t>(settings.flow)));
}

std::string describe(const Endpoint& endpoint) {
  Endpoint copy = endpoint;
  const SerialSettings* settings = serial_settings_of(copy);
  return address_of(endpoint) + (settings != nullptr ? " at " + describe(*settings) : "");
}

}  // namespace borda
