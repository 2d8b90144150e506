#include "drivers/modbus/station.h"

#include <fmt/core.h>

#include "drivers/text.h"

namespace borda {
namespace {

using modbus::Protocol;

std::string_view cause_of(modbus::Exception exception) {
  using enum modbus::Exception;
  switch (exception) {
    case unknown_function:
    case unknown_address:
    case bad_value:
      return "it has no such register; check that the option 'model' or the profile fits it";
    case failure:
      return "the device reports a failure";
    case busy:
      return "the device is busy";
    case no_path:
    case no_answer:
      return "no device answers behind this gateway; check its cable, and the option 'address'";
  }
  return "see its manual";
}

/// The device has refused the request as one that it does not know.
bool is_unknown_to_it(const std::optional<modbus::Reply>& reply) {
  const auto* refusal = reply ? std::get_if<modbus::Exception>(&*reply) : nullptr;
  return refusal != nullptr && *refusal <= modbus::Exception::bad_value;
}

/// Joins those that one request can fetch. It may ask for 125 registers.
std::map<std::uint16_t, std::uint16_t> in_blocks(
    const std::map<std::uint16_t, std::uint16_t>& spans) {
  std::map<std::uint16_t, std::uint16_t> blocks;
  for (const auto& [first, count] : spans) {
    const int joined = blocks.empty() ? 0 : first + count - blocks.rbegin()->first;
    // One request of Modbus reads at most 125 registers.
    if (joined == 0 || joined > 125) {
      blocks[first] = count;
    } else if (joined > blocks.rbegin()->second) {
      blocks.rbegin()->second = static_cast<std::uint16_t>(joined);
    }
  }
  return blocks;
}

}  // namespace

// An Indigo takes 2 s for each reply. On a serial line a request costs only milliseconds, and there
// each value is asked for by itself, as in the manuals' examples.
ModbusStation::ModbusStation(modbus::RegisterMap map, Link& link, InstrumentSettings settings)
    : ClimateStation(link, std::move(settings)),
      map_(std::move(map)),
      reads_blocks_(map_.protocol == Protocol::tcp) {
  link.set_framing(name(), modbus::framing_of_replies(map_.protocol));
}

Task<std::optional<modbus::Reply>> ModbusStation::try_to_ask(std::string request, Line& heard) {
  // In RTU a reply does not say which registers it holds. An Indigo takes one request at a time.
  co_await link().wait_out_late_replies(name(), query_deadline());
  // Frames of RTU are parted by the silence of 3.5 characters: 32 ms at 1200 baud.
  co_await sleep_for(link().loop(), std::chrono::milliseconds(35));
  if (map_.protocol == Protocol::tcp) ++transaction_;
  link().send(name(), modbus::to_bytes({map_.device, request, transaction_}, map_.protocol), "");
  for (const Instant until = deadline();;) {
    const std::optional<Line> line = co_await link().next_line(until);
    if (!line) co_return std::nullopt;
    heard = *line;
    const std::optional<modbus::Frame> frame = modbus::to_frame(line->bytes, map_.protocol);
    if (frame && (frame->device != map_.device || frame->transaction != transaction_)) continue;
    const modbus::Reply reply =
        frame ? modbus::parse_reply(frame->body, request) : modbus::Mismatch{};
    if (std::holds_alternative<modbus::Mismatch>(reply)) {
      throw link().bad_reply(FaultKind::garbage, *line,
                             frame ? "that answers something else" : "that frame is damaged");
    }
    link().set_in_step(true);
    co_return reply;
  }
}

std::string ModbusStation::data_of(const std::optional<modbus::Reply>& reply,
                                   const Line& heard) const {
  if (!reply) {
    throw link().no_reply(fmt::format(
        "It was asked in Modbus {} at the address {}: check its 'protocol' and 'address'.",
        map_.protocol == Protocol::tcp ? "TCP" : "RTU", map_.device));
  }
  const auto* refusal = std::get_if<modbus::Exception>(&*reply);
  if (refusal == nullptr) return std::get<std::string>(*reply);
  throw link().bad_reply(
      FaultKind::refused, heard,
      fmt::format("Modbus exception {}: {}", static_cast<int>(*refusal), cause_of(*refusal)));
}

Task<Identity> ModbusStation::connect() {
  co_await link().open(name(), settings().timeout);
  Identity identity;
  Line heard;
  // Optional, unless a serial number is to be checked. In RTU a device that does not know the
  // function may not even find the end of the frame, so there it is asked only then.
  if (map_.serial_number_object && (settings().serial_number || map_.protocol == Protocol::tcp)) {
    const auto serial =
        co_await try_to_ask(modbus::identity_request(*map_.serial_number_object), heard);
    const bool is_given = serial && std::holds_alternative<std::string>(*serial);
    if (is_given || (settings().serial_number && !is_unknown_to_it(serial)))
      identity.serial_number = trimmed(data_of(serial, heard));
  }
  require_serial_number(settings(), identity.serial_number);
  if (identity.serial_number.empty()) co_return identity;
  constexpr std::uint8_t product_code = 0x01;
  const auto model = co_await try_to_ask(modbus::identity_request(product_code), heard);
  if (model && std::holds_alternative<std::string>(*model))
    identity.model = std::get<std::string>(*model);
  co_return identity;
}

Task<ModbusStation::Registers> ModbusStation::read(Spans wanted, Line& all) {
  Registers registers;
  const Spans asked = reads_blocks_ ? in_blocks(wanted) : wanted;
  for (const std::pair<const std::uint16_t, std::uint16_t>& span : asked) {
    Line heard;
    const auto reply =
        co_await try_to_ask(modbus::read_request(map_.function, span.first, span.second), heard);
    if (is_unknown_to_it(reply) && asked != wanted) {
      // Some devices refuse a block that has gaps.
      reads_blocks_ = false;
      co_return Registers{};
    }
    int address = span.first;
    for (const std::uint16_t word : modbus::words_in(data_of(reply, heard)))
      registers[address++] = word;
    all = {all.bytes + heard.bytes, heard.time};
  }
  co_return registers;
}

bool ModbusStation::is_wanted(const modbus::RegisterMap::Value& value) const {
  return !value.only_if_needed || settings().used.contains(value.channel);
}

Task<ClimateSample> ModbusStation::sample() {
  for (const modbus::RegisterMap::Setting& setting : map_.settings) {
    Line heard;
    const auto reply =
        co_await try_to_ask(modbus::write_request(setting.address, setting.words), heard);
    std::ignore = data_of(reply, heard);
  }
  Spans wanted;
  for (const modbus::RegisterMap::Health& health : map_.health) wanted[health.address] = 1;
  for (const modbus::RegisterMap::Value& value : map_.values) {
    if (is_wanted(value))
      wanted[value.address] = std::max(wanted[value.address], modbus::registers_in(value.type));
  }
  ClimateSample sample;
  Registers registers = co_await read(wanted, sample.line);
  if (registers.empty()) registers = co_await read(wanted, sample.line);

  for (const auto& [address, good] : map_.health) {
    if (registers.at(address) == good) continue;
    throw Fault(FaultKind::refused, name(),
                fmt::format("its values are not valid now: register {:#06x} holds {}, and not {}",
                            address, registers.at(address), good));
  }
  for (const modbus::RegisterMap::Value& value : map_.values) {
    if (!is_wanted(value)) continue;
    std::vector<std::uint16_t> words(modbus::registers_in(value.type));
    int address = value.address;
    for (std::uint16_t& word : words) word = registers.at(address++);
    const std::optional<double> number = map_.to_number(value.type, words);
    const double digit = value.type < modbus::NumberType::float32 ? value.scale : 0;
    if (number && number != value.missing) {
      sample.store(value.channel, *number * value.scale, digit, value.unit);
    } else {
      sample.missing.insert(value.channel);
    }
  }
  co_return sample;
}

}  // namespace borda
