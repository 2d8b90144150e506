#include "drivers/vaisala/modbus_frames.h"

#include <boost/crc.hpp>

#include <array>
#include <bit>
#include <cmath>

namespace borda::modbus {
namespace {

unsigned byte_at(std::string_view bytes, std::size_t at) {
  return static_cast<unsigned char>(bytes[at]);
}

std::string head(std::uint8_t device, std::uint8_t function, std::uint16_t first,
                 std::size_t count) {
  return std::string{static_cast<char>(device), static_cast<char>(function)} +
         bytes_of(std::array{first, static_cast<std::uint16_t>(count)});
}

}  // namespace

std::string sealed(std::string bytes) {
  boost::crc_optimal<16, 0x8005, 0xFFFF, 0, true, true> crc;
  crc.process_bytes(bytes.data(), bytes.size());
  const unsigned sum = crc.checksum();
  return bytes.append({static_cast<char>(sum & 0xFFU), static_cast<char>(sum >> 8U)});
}

bool is_intact(std::string_view frame) {
  return frame.size() >= 5 && sealed(std::string(frame.substr(0, frame.size() - 2))) == frame;
}

std::string bytes_of(std::span<const std::uint16_t> words) {
  std::string bytes;
  for (const unsigned word : words)
    bytes.append({static_cast<char>(word >> 8U), static_cast<char>(word & 0xFFU)});
  return bytes;
}

std::vector<std::uint16_t> words_in(std::string_view bytes) {
  std::vector<std::uint16_t> words;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2)
    words.push_back(static_cast<std::uint16_t>(byte_at(bytes, at) << 8U | byte_at(bytes, at + 1)));
  return words;
}

std::string read_request(std::uint8_t device, std::uint16_t first, std::uint16_t count) {
  return sealed(head(device, read_registers, first, count));
}

std::string write_request(std::uint8_t device, std::uint16_t first,
                          std::span<const std::uint16_t> values) {
  return sealed(head(device, write_registers, first, values.size()) +
                static_cast<char>(2 * values.size()) + bytes_of(values));
}

std::size_t reply_length(std::string_view start) {
  if (start.size() < 3 || byte_at(start, 1) >= 0x80) return 5;
  return byte_at(start, 1) == read_registers ? 5 + byte_at(start, 2) : 8;
}

std::size_t request_length(std::string_view start) {
  return start.size() >= 7 && byte_at(start, 1) == write_registers ? 9 + byte_at(start, 6) : 8;
}

Reply parse_reply(std::string_view frame, std::string_view request) {
  if (!is_intact(frame) || frame.size() != reply_length(frame) || frame[0] != request[0])
    return Mismatch{};
  if (byte_at(frame, 1) == (byte_at(request, 1) | 0x80U))
    return Exception{static_cast<int>(byte_at(frame, 2))};
  if (byte_at(request, 1) == write_registers) {
    return frame.substr(0, 6) == request.substr(0, 6) ? Reply(std::vector<std::uint16_t>{})
                                                      : Mismatch{};
  }
  if (frame[1] != request[1] || byte_at(frame, 2) != 2 * byte_at(request, 5)) return Mismatch{};
  return words_in(frame.substr(3, frame.size() - 5));
}

std::optional<double> to_number(std::uint16_t low, std::uint16_t high) {
  const auto number = std::bit_cast<float>(std::uint32_t{high} << 16U | low);
  return std::isfinite(number) ? std::optional(static_cast<double>(number)) : std::nullopt;
}

std::vector<std::uint16_t> to_registers(double number) {
  const auto bits = std::bit_cast<std::uint32_t>(static_cast<float>(number));
  return {static_cast<std::uint16_t>(bits & 0xFFFFU), static_cast<std::uint16_t>(bits >> 16U)};
}

}  // namespace borda::modbus
