#include "daemon/input/setup_reader.h"

#include "daemon/input/lab_reader.h"

namespace borda {

Setup read_setup(const Mapping& keys, const ComparatorSpec* comparator, const Scheme& scheme) {
  const Lab& lab = scheme.lab;
  Setup setup{.procedure = scheme.procedure};
  const ComparatorSpec entry = comparator != nullptr ? *comparator : ComparatorSpec{};
  if (comparator != nullptr) setup.comparator = entry;
  const bool is_own = comparator == nullptr || keys["comparator"].written() == entry.name;

  const auto named =
      keys["exchanger"].name_among(names_of(lab.exchangers, &ExchangerSpec::name), "exchanger");
  if (const auto index = is_own ? named : entry.exchanger) setup.exchanger = lab.exchangers[*index];

  std::vector<std::size_t> stations = read_station_names(keys["climate"], lab);
  const bool wants_stations = keys["climate"] ? !is_own && !stations.empty()
                                              : scheme.corrections != Correcting::none &&
                                                    !(scheme.air && scheme.air->is_complete());
  if (wants_stations && !entry.stations.empty()) stations = entry.stations;
  for (const std::size_t index : stations) setup.stations.push_back(lab.stations[index]);

  std::optional<Duration> settle = keys["settle"].duration("0 s", "6 h");
  if (entry.settle && (!settle || (!is_own && keys["comparator"]))) settle = entry.settle;
  setup.procedure.settle = settle.value_or(Duration{});
  setup.procedure.has_settle = settle || keys["settle"];
  return setup;
}

}  // namespace borda
