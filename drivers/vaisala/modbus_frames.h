#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace borda::modbus {

/// Frames of Modbus RTU: a device's address, a function, its data and a CRC. libmodbus would own
/// the port and block on it; here they take the same links, deadlines and journal as all else.

inline constexpr std::uint8_t read_registers = 3;
inline constexpr std::uint8_t write_registers = 16;

/// `bytes` with their CRC. Check: F0 03 00 00 00 02 gets D1 2A.
[[nodiscard]] std::string sealed(std::string bytes);
[[nodiscard]] bool is_intact(std::string_view frame);

/// Sixteen bits each, high byte first.
[[nodiscard]] std::string bytes_of(std::span<const std::uint16_t> words);
[[nodiscard]] std::vector<std::uint16_t> words_in(std::string_view bytes);

[[nodiscard]] std::string read_request(std::uint8_t device, std::uint16_t first,
                                       std::uint16_t count);
[[nodiscard]] std::string write_request(std::uint8_t device, std::uint16_t first,
                                        std::span<const std::uint16_t> values);

/// The length of the frame that starts with these bytes, as far as they tell.
[[nodiscard]] std::size_t reply_length(std::string_view start);
[[nodiscard]] std::size_t request_length(std::string_view start);

/// The device's refusal.
struct Exception {
  int code;
};
/// Damaged, or the answer to another request.
struct Mismatch {};
/// The registers that were read; none after a write.
using Reply = std::variant<std::vector<std::uint16_t>, Exception, Mismatch>;

[[nodiscard]] Reply parse_reply(std::string_view frame, std::string_view request);

/// Vaisala's floats: IEEE 754 in two registers, low word first. Nothing for a NaN or an infinity.
[[nodiscard]] std::optional<double> to_number(std::uint16_t low, std::uint16_t high);
[[nodiscard]] std::vector<std::uint16_t> to_registers(double number);

}  // namespace borda::modbus
