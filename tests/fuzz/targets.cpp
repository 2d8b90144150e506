#include "tests/fuzz/targets.h"

#include <array>
#include <cmath>
#include <stdexcept>
#include <tuple>

#include "daemon/input/dcc/dcc_weights.h"
#include "daemon/text/date_text.h"
#include "daemon/text/quantity_text.h"
#include "drivers/druck/pace_replies.h"
#include "drivers/mettler/at_replies.h"
#include "drivers/mettler/handler_replies.h"
#include "drivers/mettler/sics_replies.h"
#include "drivers/modbus/frames.h"
#include "drivers/profile/pattern.h"
#include "drivers/radwag/radwag_replies.h"
#include "drivers/sartorius/sbi_replies.h"
#include "drivers/text.h"
#include "drivers/transport/capture.h"
#include "drivers/transport/line_framer.h"
#include "drivers/transport/telnet.h"
#include "drivers/vaisala/text_replies.h"

namespace borda::test {
namespace {

void require(bool holds, const char* promise) {
  if (!holds) throw std::logic_error(promise);
}

void fuzz_lines(std::string_view bytes) {
  for (const WeightReply& reply :
       {sics::parse_weight_reply(bytes), at::parse_weight_reply(bytes),
        sbi::parse_weight_reply(bytes), radwag::parse_weight_reply(bytes, "S")}) {
    const auto* weight = std::get_if<WeightValue>(&reply);
    if (weight == nullptr) continue;
    require(std::isfinite(weight->value.base()) && weight->step > Mass{}, "a weight is finite");
    require(bytes.find('\0') == std::string_view::npos, "a damaged line is no weight");
  }
  std::ignore = sics::parse_text_reply(bytes, "I4");
  std::ignore = sics::parse_done(bytes, "C0");
  std::ignore = sics::parse_prompt(bytes);
  std::ignore = handler::parse_reply(bytes);
  std::ignore = pace::value_of(bytes, ":SENS:PRES");
  std::ignore = vaisala::parse_reading(bytes);
  static const auto columns = std::get<0>(vaisala::parse_columns("P hPa, T °C, RH, SN"));
  std::ignore = vaisala::parse_reading(bytes, columns);
  std::ignore = vaisala::parse_columns(bytes);
  std::ignore = vaisala::parse_banner(bytes);
  std::ignore = vaisala::parse_serial_number(bytes);
  require(is_utf8(printable(bytes)), "what is printable is UTF-8");

  // The first line as a profile's pattern, and the rest as a reply.
  const std::size_t end = std::min(bytes.find('\n'), bytes.size());
  try {
    const Pattern pattern(bytes.substr(0, end), {bytes.size() % 2 == 0, Checksum{}});
    if (const auto values = pattern.match(bytes.substr(std::min(end + 1, bytes.size()))))
      std::ignore = pattern.fill(*values);
  } catch (const BadPattern&) {
  }
}

void fuzz_streams(std::string_view bytes) {
  Telnet whole(SerialSettings{});
  Telnet bytewise(SerialSettings{});
  std::string data;
  for (const char& byte : bytes) data += bytewise.receive({&byte, 1});
  require(whole.receive(bytes) == data && whole.take_output() == bytewise.take_output(),
          "packets do not matter");

  LineFramer framer;
  for (const std::string& line : framer.feed(bytes))
    require(line.size() <= LineFramer::longest_line, "lines are bounded");
  for (const modbus::Protocol protocol : {modbus::Protocol::rtu, modbus::Protocol::tcp}) {
    framer = {};
    framer.set_framing(modbus::framing_of_replies(protocol));
    for (const std::string& frame : framer.feed(bytes)) {
      std::ignore = modbus::to_frame(frame, protocol);
      // Without a look at the CRC, which the fuzzer would never get right.
      const std::string body = protocol == modbus::Protocol::rtu
                                   ? frame.substr(1, frame.size() - 3)
                                   : frame.substr(std::min<std::size_t>(7, frame.size()));
      std::ignore = modbus::parse_reply(body, modbus::identity_request(0x80));
      const modbus::Reply reply =
          modbus::parse_reply(body, modbus::read_request(modbus::read_holding, 0, 2));
      if (const auto* data = std::get_if<std::string>(&reply))
        require(data->size() == 4, "a reply holds what was asked");
    }
  }

  std::ignore = parse_capture_line(bytes);
  const auto again = parse_capture_line(
      "utc " + to_capture_line({{}, "/dev/a b", WireEvent::Kind::sent, std::string(bytes)}));
  require(again && again->bytes == bytes && again->address == "/dev/a b",
          "a capture keeps every byte");
}

void fuzz_quantities(std::string_view bytes) {
  const auto check = [](const Parsed& parsed) {
    const double* value = std::get_if<double>(&parsed);
    require(value != nullptr ? std::isfinite(*value) : !std::get<Misread>(parsed).remedy.empty(),
            "a finite number, or a remedy");
  };
  check(parse_number(bytes));
  if (const auto time = parse_written_time(bytes); std::holds_alternative<WrittenTime>(time)) {
    const std::string plain = format_written_time(std::get<WrittenTime>(time));
    require(std::holds_alternative<WrittenTime>(parse_written_time(plain)),
            "a time can be read again");
  }
  for (int dimension = 0; dimension <= static_cast<int>(Dimension::time); ++dimension)
    check(parse_quantity(bytes, static_cast<Dimension>(dimension)));
}

void fuzz_dcc(std::string_view bytes) {
  Diagnostics diagnostics;
  try {
    for (const DccWeight& one :
         read_dcc_weights({"a.xml", std::string(bytes)}, {nullptr, "", {}, diagnostics})) {
      const Node* mass = one.keys.find("correction");
      if (mass == nullptr) mass = one.keys.find("conventional_correction");
      require(mass != nullptr && mass->find("U") != nullptr, "a standard has a mass with its U");
    }
  } catch (const InputError& error) {
    require(!error.diagnostics().at(0).remedy.empty(), "a refusal has a remedy");
  }
}

}  // namespace

std::span<const FuzzTarget> fuzz_targets() {
  static constexpr std::array all{
      FuzzTarget{"lines", fuzz_lines}, FuzzTarget{"streams", fuzz_streams},
      FuzzTarget{"quantities", fuzz_quantities}, FuzzTarget{"dcc", fuzz_dcc}};
  return all;
}

}  // namespace borda::test
