#include "daemon/store/precedents.h"

#include <algorithm>

#include "drivers/transport/endpoint.h"

namespace borda {
namespace {

/// Both lookups end at the first rows of the run's journal.
std::string serial_number_in(Store& store, RunId run) {
  return sql::bytes_of(store.connection().one(
      "SELECT label FROM journal WHERE run = ?1 AND kind = 'identity' AND instrument = (SELECT "
      "instrument FROM journal WHERE run = ?1 AND kind = 'reading' LIMIT 1) ORDER BY seq LIMIT 1",
      {run}));
}

std::map<int, std::string> loads_checked_in(Store& store, RunId run) {
  std::map<int, std::string> loads;
  store.connection().each(
      "SELECT position, text FROM journal WHERE kind = 'reading' AND label = 'load check' AND "
      "run = ? ORDER BY seq",
      {run}, [&](const sql::Row& row) {
        loads[static_cast<int>(sql::integer_of(row[0]))] = sql::bytes_of(row[1]);
      });
  return loads;
}

template <class Q>
std::optional<Q> median_of(std::vector<Q> values) {
  std::ranges::sort(values);
  return values.empty() ? std::nullopt : std::optional(values[values.size() / 2]);
}

}  // namespace

std::string canonical_port(const std::string& port) {
  const auto tcp = parse_tcp_endpoint(port);
  return canonical_address(tcp ? Endpoint(*tcp) : Endpoint(SerialEndpoint{port, {}}));
}

Precedents precedents_of(Store& store, const RunInfo& run, const std::string& serial_number) {
  // Our choice, which bounds how much of the database the start of a run reads.
  constexpr std::size_t enough = 9;
  const std::string port = canonical_port(run.header.comparator_port);
  const UtcTime vouched_at = run.last_reading.value_or(run.header.created);
  Precedents found;
  bool is_latest = true;
  std::vector<Temperature> temperatures;
  std::vector<Pressure> pressures;
  for (const RunInfo& other : store.latest_measured(200)) {
    if (other.id == run.id || pressures.size() == enough) continue;
    if (canonical_port(other.header.comparator_port) != port &&
        (serial_number.empty() || serial_number_in(store, other.id) != serial_number))
      continue;
    if (std::exchange(is_latest, false) && other.last_reading > vouched_at)
      found.loads = loads_checked_in(store, other.id);
    if (other.state != RunState::finished || other.reason != "pass" || other.simulated) continue;
    store.connection().each(
        "SELECT temperature_c, pressure_pa FROM journal WHERE run = ? AND kind = 'done' AND "
        "pressure_pa IS NOT NULL ORDER BY seq LIMIT 1",
        {other.id}, [&](const sql::Row& row) {
          temperatures.push_back(std::get<double>(row[0]) * units::celsius);
          pressures.push_back(std::get<double>(row[1]) * units::pa);
        });
  }
  found.usual_air = {median_of(temperatures), median_of(pressures)};
  return found;
}

}  // namespace borda
