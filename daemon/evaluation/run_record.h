#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "daemon/model/amendment.h"
#include "daemon/model/scheme.h"
#include "daemon/store/progress.h"
#include "daemon/store/store.h"

namespace borda {

/// A stored run lacks some of its cycles.
class IncompleteRun : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What a run's journal says, up to the moment when all was measured. Nothing that is added to the
/// journal later changes it, but for amendments.
struct RunRecord {
  struct Sample {
    int session;
    Instant time;
    ClimateValues raw;
    UtcTime utc;
    Duration age{};       ///< By the run's clock.
    Channels set_aside;   ///< Its values that are not believed, and that another station gives.
    bool barred = false;  ///< Nothing could be weighed by it.
  };

  RunId id = 0;
  bool simulated = false;
  Progress progress;
  std::map<std::string, std::vector<Sample>> climate;  ///< By station, in order.
  /// The last digits of their raw values, by station and session.
  std::map<std::pair<std::string, int>, ClimateValues> digits;
  ClimateValues usual_air;
  Findings findings;
  std::vector<Entry> events;  ///< Starts, changes of state, voided attempts and decisions.
  bool measured = false;
  std::vector<Amendment> amendments;
  /// By kind and weight: "mass" or "conventional" minus nominal in mg, or "volume" in cm³.
  std::map<std::pair<std::string, std::string>, double> planted;
  std::optional<UtcTime> started;
  std::optional<UtcTime> ended;  ///< At the last reading.
  std::string hash;              ///< Of the last entry that it takes in, in hexadecimal.

  /// Takes the next entry of the journal in, unless all is measured.
  void apply(const Entry& entry);

  [[nodiscard]] std::optional<double> planted_value(const std::string& kind,
                                                    const std::string& weight) const {
    const auto found = planted.find({kind, weight});
    return found == planted.end() ? std::nullopt : std::optional(found->second);
  }

  /// A station's raw values at a moment: interpolated between the samples on either side, or those
  /// of the nearest where there is only one side. Nothing if that session has no sample. Values
  /// that are set aside are left out, unless `all` are asked for.
  [[nodiscard]] std::optional<ClimateValues> climate_at(const std::string& station, int session,
                                                        Instant time, bool all) const;
};

/// Throws StorageError, also if the journal does not match its hashes.
[[nodiscard]] RunRecord read_record(Store& store, const RunInfo& run);

}  // namespace borda
