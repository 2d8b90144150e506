#include "daemon/selftest/simulated_night.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "daemon/archive/stored_result.h"
#include "daemon/input/scheme_reader.h"
#include "daemon/reports/result_report.h"
#include "daemon/service/session.h"
#include "daemon/store/verification.h"
#include "drivers/async/real_loop.h"
#include "drivers/sim/wire.h"

namespace borda::selftest {
namespace {

class TemporaryFolder {
 public:
  TemporaryFolder() : path_(std::filesystem::temp_directory_path() / "borda-selftest-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr)
      throw std::system_error(errno, std::generic_category(), "cannot make " + path_);
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() {
    std::error_code error;
    std::filesystem::remove_all(path_, error);
  }

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

/// A simulated run brings its own operator, and nobody watches it.
class Unwatched final : public Log, public Operator {
 public:
  void write(const LogLine& /*entry*/) override {}
  Task<std::string> ask(const Request& /*request*/) override { co_return ""; }
};

RunId measure_night(Store& store) {
  RealLoop loop;
  sim::MemoryPorts ports(loop);
  StationPool stations(loop, ports);
  Unwatched nobody;
  const Host host{loop, ports, stations, store, nobody, boot_id(), [](const Notice& /*notice*/) {}};
  Sources sources = Sources::from_program("config/", "night.yaml");
  const RunHeader header =
      header_for(read_scheme(sources, Purpose::simulate).scheme, loop.utc(), true);
  const RunId run = store.create_runs(header, sources.snapshot()).front();
  Session session(host, store.find(run).value(), nobody, true);
  const Outcome outcome = loop.run(session.run());
  if (outcome.state != RunState::finished)
    throw std::runtime_error("it has stopped: " + outcome.reason);
  return run;
}

}  // namespace

bool NightCheck::holds() const {
  return error.empty() && passed && journal_is_whole && solves_alike && !masses.empty() &&
         std::ranges::all_of(masses, &Figure::holds);
}

NightCheck check_simulated_night() {
  NightCheck night;
  try {
    const TemporaryFolder folder;
    Store store(folder.path() + "/borda.db", Store::Access::write);
    const RunId run = measure_night(store);
    const Verification journal = verify_store(store);
    const Result result = evaluate_stored(store, store.find(run).value());
    night = {result.period().value().high - result.period().value().low, journal.rows,
             result.passed(), journal.problems.empty(),
             result_json(result) == store.result(run, "json")};
    // The simulated reference and volumes are exact, so the whole U would let a wrong mass pass.
    for (const WeightResult& one : result.weights) {
      if (!is_calibrated(one.role)) continue;
      const Mass u = one.mass.value().u_of({Source::repeatability, Source::resolution,
                                            Source::between_comparisons, Source::air_rounding});
      night.masses.push_back({one.weight.id, one.planted.value().in(units::mg),
                              one.mass->value.in(units::mg), 3 * u.in(units::mg)});
    }
  } catch (const std::exception& error) {
    night.error = error.what();
  }
  return night;
}

}  // namespace borda::selftest
