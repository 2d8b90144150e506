#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "drivers/instrument.h"

namespace borda {

/// Where one Vaisala model keeps its values, by its user guide. Addresses are those on the wire.
struct ModbusModel {
  struct Value {
    Channel channel;  ///< A float, in the channel's usual unit.
    std::uint16_t address;
  };
  struct Health {
    std::uint16_t address;
    std::uint16_t good;
  };

  std::string_view name;
  std::vector<Value> values;
  std::vector<Health> health;
};

[[nodiscard]] std::span<const ModbusModel> modbus_models();
/// By the options `model` and `address`.
[[nodiscard]] const ModbusModel& modbus_model(const InstrumentSettings& settings);
[[nodiscard]] std::uint8_t modbus_address(const InstrumentSettings& settings);

/// Where a GMP252 is told the pressure, until it is switched off.
inline constexpr std::uint16_t gmp252_pressure = 0x0208;

/// A Vaisala probe or transmitter on Modbus RTU. Several may share a line.
class ModbusStation final : public ClimateStation {
 public:
  ModbusStation(Link& link, InstrumentSettings settings);

  Task<Identity> connect() override;
  Task<ClimateSample> sample() override;

 private:
  /// The reply is added to `heard`.
  Task<std::vector<std::uint16_t>> ask(std::string request, Line& heard);
};

}  // namespace borda
