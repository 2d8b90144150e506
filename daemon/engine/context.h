#pragma once

#include <functional>
#include <string>

#include "daemon/engine/climate_memory.h"
#include "daemon/engine/operator.h"
#include "daemon/engine/station_pool.h"
#include "daemon/evaluation/run_record.h"
#include "daemon/log/log.h"
#include "daemon/plan/plan.h"
#include "daemon/store/recorder.h"

namespace borda {

/// The moments at which people want to be told, wherever they are.
enum class Alert { finished, failed, suspended, operator_needed };

/// The world that a run takes place in: the real one, or a simulated one.
struct World {
  Loop& loop;
  Ports& ports;
  StationPool& stations;
  Operator& person;
};

/// All that the engine of one run works with. Each part outlives the engine.
struct RunContext {
  World world;
  const Scheme& scheme;
  const Plan& plan;
  Recorder& recorder;
  const ClimateMemory& climate;  ///< It sees every entry of the recorder.
  const Logger& logger;
  std::function<void(Alert, const std::string& message)> alert;
  const RunRecord* record = nullptr;  ///< Kept up to date, for a run to a target.
  /// Called when a stage begins, and when the last cycle of a comparison is committed. It must
  /// return at once.
  std::function<void(bool ends_comparison)> progressed;
};

}  // namespace borda
