#include "drivers/transport/telnet.h"

#include <utility>

namespace borda {
namespace {

constexpr unsigned char iac = 0xFF;
constexpr unsigned char dont = 0xFE;
constexpr unsigned char do_it = 0xFD;
constexpr unsigned char wont = 0xFC;
constexpr unsigned char will = 0xFB;
constexpr unsigned char begin_parameters = 0xFA;
constexpr unsigned char end_parameters = 0xF0;

constexpr unsigned char binary = 0x00;
constexpr unsigned char no_go_ahead = 0x03;
constexpr unsigned char port_control = 0x2C;

std::string escaped(std::string_view bytes) {
  std::string text;
  for (const char byte : bytes) text.append(byte == '\xFF' ? 2 : 1, byte);
  return text;
}

std::string baud_bytes(unsigned baud) {
  std::string bytes;
  for (const unsigned shift : {24U, 16U, 8U, 0U}) bytes += static_cast<char>(baud >> shift & 0xFFU);
  return bytes;
}

class TelnetPort final : public Port {
 public:
  TelnetPort(const std::function<std::unique_ptr<Port>(PortEvents)>& open_raw,
             std::optional<SerialSettings> settings, PortEvents events)
      : telnet_(settings), events_(std::move(events)) {
    raw_ = open_raw({[this] { take(""); }, [this](std::string_view bytes) { take(bytes); },
                     [this](FaultKind kind, const std::string& reason) { lose(kind, reason); }});
  }

  void write(std::string_view bytes) override {
    telnet_.send(bytes);
    raw_->write(telnet_.take_output());
  }

 private:
  void lose(FaultKind kind, const std::string& reason) {
    if (!std::exchange(lost_, true)) events_.lost(kind, reason);
  }

  void take(std::string_view bytes) {
    if (lost_) return;
    const std::string data = telnet_.receive(bytes);
    raw_->write(telnet_.take_output());
    const Telnet::State state = telnet_.state();
    if (state == Telnet::State::no_port_control) {
      lose(FaultKind::unfit, "the server does not speak RFC 2217; try telnet:// or tcp://");
    } else if (state == Telnet::State::baud_refused) {
      lose(FaultKind::unfit, "the server does not accept this baud rate");
    } else if (state == Telnet::State::ready && !lost_) {
      if (!std::exchange(opened_, true)) events_.opened();
      if (!data.empty()) events_.received(data);
    }
  }

  Telnet telnet_;
  PortEvents events_;
  bool opened_ = false;
  bool lost_ = false;
  std::unique_ptr<Port> raw_;
};

}  // namespace

Telnet::Telnet(std::optional<SerialSettings> settings)
    : settings_(settings), state_(settings ? State::negotiating : State::ready) {
  for (const unsigned char option : {binary, no_go_ahead}) {
    say(will, option);
    say(do_it, option);
  }
  if (settings_) say(will, port_control);
}

void Telnet::say(unsigned char verb, unsigned char option) {
  (verb == will || verb == wont ? ours_ : theirs_)[option] = verb == will || verb == do_it;
  for (const unsigned char byte : {iac, verb, option}) output_ += static_cast<char>(byte);
}

/// Only a change is answered, so that the two sides cannot answer each other for ever.
void Telnet::negotiate(unsigned char verb, unsigned char option) {
  const bool is_ours = verb == do_it || verb == dont;
  const bool asked_on = verb == do_it || verb == will;
  const bool agreed = asked_on && (option == binary || option == no_go_ahead ||
                                   (option == port_control && settings_));
  if ((is_ours ? ours_ : theirs_)[option] != agreed || agreed != asked_on) {
    say(is_ours ? (agreed ? will : wont) : (agreed ? do_it : dont), option);
  }
  if (option == binary && !is_ours) receives_binary_ = agreed;
  if (option != port_control || !is_ours || state_ != State::negotiating) return;
  if (!agreed) state_ = State::no_port_control;
  if (agreed && !std::exchange(settings_sent_, true)) send_settings();
}

/// The baud rate goes last, so that its confirmation stands for all.
void Telnet::send_settings() {
  const auto set = [this](char code, const std::string& value) {
    output_ += std::string("\xFF\xFA\x2C") + code + escaped(value) + "\xFF\xF0";
  };
  const auto byte = [](std::size_t value) { return std::string(1, static_cast<char>(value)); };
  set(2, byte(settings_->data_bits));
  set(3, byte(std::string_view("NOEMS").find(static_cast<char>(settings_->parity)) + 1));
  set(4, byte(settings_->stop_bits));
  set(5, byte(static_cast<std::size_t>(settings_->flow) + 1));
  set(1, baud_bytes(settings_->baud));
}

void Telnet::conclude_parameters() {
  if (state_ != State::negotiating || !settings_sent_ || !parameters_.starts_with("\x2C\x65"))
    return;
  state_ =
      parameters_.substr(2) == baud_bytes(settings_->baud) ? State::ready : State::baud_refused;
}

void Telnet::take(unsigned char byte, std::string& data) {
  constexpr std::size_t longest_parameters = 64;
  const Expecting was = std::exchange(expecting_, Expecting::data);
  if (was == Expecting::option) {
    negotiate(verb_, byte);
  } else if (was == Expecting::command_in_parameters && byte == end_parameters) {
    conclude_parameters();
  } else if (was == Expecting::parameters && byte == iac) {
    expecting_ = Expecting::command_in_parameters;
  } else if (was == Expecting::parameters || was == Expecting::command_in_parameters) {
    expecting_ = Expecting::parameters;
    if (parameters_.size() < longest_parameters) parameters_ += static_cast<char>(byte);
  } else if (was == Expecting::command && byte != iac) {
    verb_ = byte;
    parameters_.clear();
    if (byte >= will) expecting_ = Expecting::option;
    if (byte == begin_parameters) expecting_ = Expecting::parameters;
  } else if (was == Expecting::data && byte == iac) {
    expecting_ = Expecting::command;
  } else if (!std::exchange(after_cr_, byte == '\r') || byte != 0 || receives_binary_) {
    data += static_cast<char>(byte);  // In text mode a bare CR travels as CR NUL.
  }
}

std::string Telnet::receive(std::string_view bytes) {
  std::string data;
  for (const char byte : bytes) take(static_cast<unsigned char>(byte), data);
  return data;
}

void Telnet::send(std::string_view data) {
  output_ += escaped(data);
  if (data.ends_with('\r') && !ours_[binary]) output_ += '\0';
}

std::unique_ptr<Port> open_telnet(const std::function<std::unique_ptr<Port>(PortEvents)>& open_raw,
                                  std::optional<SerialSettings> settings, PortEvents events) {
  return std::make_unique<TelnetPort>(open_raw, settings, std::move(events));
}

}  // namespace borda
