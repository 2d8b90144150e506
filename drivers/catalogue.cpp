#include "drivers/catalogue.h"

#include <array>

#include "drivers/druck/pace_controller.h"
#include "drivers/mettler/sics_comparator.h"
#include "drivers/mettler/turntable_handler.h"
#include "drivers/vaisala/text_station.h"

namespace borda {
namespace {

using namespace std::chrono_literals;

template <class Kind, class Concrete>
std::unique_ptr<Kind> make(Link& link, InstrumentSettings settings) {
  return std::make_unique<Concrete>(link, std::move(settings));
}

}  // namespace

template <>
std::span<const Driver<Comparator>> drivers() {
  static constexpr std::array all{
      Driver<Comparator>{"mt-sics", {}, 60s, make<Comparator, SicsComparator>}};
  return all;
}

template <>
std::span<const Driver<Exchanger>> drivers() {
  static constexpr std::array all{
      Driver<Exchanger>{"mettler-handler", {}, 120s, make<Exchanger, TurntableHandler>}};
  return all;
}

template <>
std::span<const Driver<ClimateStation>> drivers() {
  static constexpr std::array all{Driver<ClimateStation>{
      "vaisala", {4800, 7, Parity::even, 1}, 5s, make<ClimateStation, VaisalaStation>}};
  return all;
}

template <>
std::span<const Driver<PressureController>> drivers() {
  static constexpr std::array all{
      Driver<PressureController>{"druck-pace", {}, 5s, make<PressureController, PaceController>}};
  return all;
}

}  // namespace borda
