#pragma once

#include <bitset>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "drivers/transport/port.h"

namespace borda {

/// A client's side of telnet (RFC 854) and of its serial port control (RFC 2217). It sees bytes and
/// no port.
class Telnet {
 public:
  enum class State { negotiating, ready, no_port_control, baud_refused };

  /// With settings, it is ready once the server has made them. Without, it is ready at once.
  explicit Telnet(std::optional<SerialSettings> settings);

  /// Takes bytes from the server, and gives the data among them.
  [[nodiscard]] std::string receive(std::string_view bytes);
  void send(std::string_view data);
  /// What is to go to the server by now.
  [[nodiscard]] std::string take_output() { return std::exchange(output_, {}); }
  [[nodiscard]] State state() const { return state_; }

 private:
  enum class Expecting { data, command, option, parameters, command_in_parameters };

  void take(unsigned char byte, std::string& data);
  void negotiate(unsigned char verb, unsigned char option);
  void say(unsigned char verb, unsigned char option);
  void send_settings();
  void conclude_parameters();

  std::optional<SerialSettings> settings_;
  State state_;
  Expecting expecting_ = Expecting::data;
  unsigned char verb_ = 0;
  bool after_cr_ = false;
  bool receives_binary_ = false;
  bool settings_sent_ = false;
  std::bitset<256> ours_;  ///< The options that are on, or asked for, on each side.
  std::bitset<256> theirs_;
  std::string parameters_;
  std::string output_;
};

/// A port that speaks telnet over the one that `open_raw` gives.
[[nodiscard]] std::unique_ptr<Port> open_telnet(
    const std::function<std::unique_ptr<Port>(PortEvents)>& open_raw,
    std::optional<SerialSettings> settings, PortEvents events);

}  // namespace borda
