#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "drivers/instrument.h"

/// The drivers, by the names that a lab file gives them.
namespace borda {

template <class Kind>
struct Driver {
  std::string_view name;
  SerialSettings factory_settings;
  Duration usual_timeout;
  std::unique_ptr<Kind> (*make)(Link& link, InstrumentSettings settings);
};

/// `Kind` is Comparator, Exchanger, ClimateStation or PressureController.
template <class Kind>
[[nodiscard]] std::span<const Driver<Kind>> drivers();

template <>
std::span<const Driver<Comparator>> drivers();
template <>
std::span<const Driver<Exchanger>> drivers();
template <>
std::span<const Driver<ClimateStation>> drivers();
template <>
std::span<const Driver<PressureController>> drivers();

template <class Kind>
[[nodiscard]] const Driver<Kind>* find_driver(std::string_view name) {
  for (const Driver<Kind>& driver : drivers<Kind>()) {
    if (driver.name == name) return &driver;
  }
  return nullptr;
}

}  // namespace borda
