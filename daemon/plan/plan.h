#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <variant>
#include <vector>

#include "daemon/model/scheme.h"
#include "daemon/plan/loadings.h"

/// A plan is data: it can be printed, timed and stored, and only the engine carries it out.
namespace borda {

/// A load, and where the exchanger holds it. Without an exchanger the position is 0.
struct PlacedLoad {
  Load load;
  int position = 0;
  std::string where;  ///< On the pan, if that matters.
};

namespace step {
/// Asks the operator to load the exchanger, and waits for confirmation.
struct Arrange {
  std::size_t loading;
};
/// Asks the operator to bring the weights that are at other comparators, and waits for
/// confirmation.
struct Fetch {};
/// Puts a load, which may be empty, on the pan in place of whatever is there: by exchanger, or by
/// asking.
struct Place {
  std::size_t load;  ///< Into `Plan::loads`.
};
struct Settle {
  Duration duration;
};
/// Waits until this long after the end of the stage before, whatever has happened since.
struct Delay {
  Duration duration;
};
struct Read {
  std::size_t load;
  std::optional<Side> side;   ///< In a cycle of a comparison.
  bool starts_cycle = false;  ///< Of a sequence.
};
struct Unload {};
struct Adjust {
  std::size_t load;  ///< To stand on the pan meanwhile, where the instruments need one.
};
/// Has the climate sampled now.
struct Sample {};
/// Brings the chamber to a pressure, by controller or by asking, and lets it settle.
struct Pressurise {
  Pressure target;
  Duration settle;
};
/// Ends the controller's work.
struct Release {};
}  // namespace step

using Step =
    std::variant<step::Arrange, step::Place, step::Settle, step::Delay, step::Read, step::Unload,
                 step::Adjust, step::Sample, step::Pressurise, step::Release, step::Fetch>;

enum class StageKind {
  loading,
  load_check,
  centring,
  delay,
  adjustment,
  pre_cycle,
  cycle,
  finish,
  sequence,
  pressure,
  decision,  ///< Of a run to a target. It has no steps: the engine adds cycles until it has enough.
  spare_cycle,  ///< Never planned, and never counted. It helps to judge a suspect cycle.
  fetch,
  settling_round,  ///< Once through all loads and back to the first. It never counts.
  settling,        ///< It has no steps: the engine adds rounds until the loads have settled.
};

/// Journals hold these names: add to them, and change none.
[[nodiscard]] std::string_view name_of(StageKind kind);

/// The steps from one checkpoint to the next. A stage is done whole or done again, so a cycle is
/// never spliced across a gap.
struct Stage {
  StageKind kind;
  std::optional<std::size_t> loading;     ///< That must be on the exchanger.
  std::optional<std::size_t> comparison;  ///< Of a cycle or pre-cycle.
  int cycle = 0;                          ///< From 1. Of a sequence, its number.
  std::vector<Step> steps;
  /// An RTR or circular cycle that directly follows the one before skips this many steps, and
  /// shares its last reading instead.
  std::size_t shared_steps = 0;
  /// The stage that brings about what this one relies on. After a gap, that is done again first.
  std::optional<std::size_t> relies_on;

  /// Whether its readings must be unbroken, and in known air.
  [[nodiscard]] bool weighs() const {
    return comparison || kind == StageKind::sequence || kind == StageKind::settling_round;
  }
  /// Whether the engine decides at this stage how many more weighings to make.
  [[nodiscard]] bool decides() const {
    return kind == StageKind::decision || kind == StageKind::settling;
  }
  /// How many cycles that count it holds.
  [[nodiscard]] int cycle_count() const;
};

struct Plan {
  std::vector<LoadingGroup> loadings;
  std::vector<PlacedLoad> loads;
  std::vector<Stage> stages;
};

/// Of a delay that is `auto`. That many leave the first test for a drift at least seven degrees of
/// freedom. Stored plans hold them, so change neither.
inline constexpr std::size_t least_settling_rounds = 6;
inline constexpr std::size_t least_settling_readings = 30;

/// Compiles a scheme that has passed the checks for measuring.
[[nodiscard]] Plan make_plan(const Scheme& scheme);

/// Those of the procedure's `arrivals` that this loading is the first to need.
[[nodiscard]] std::map<WeightIndex, std::string> arrivals_in(const Plan& plan, std::size_t loading,
                                                             const Scheme& scheme);

/// The stage that asks for a loading, and the one that checks it.
[[nodiscard]] Stage loading_stage(std::size_t loading);
[[nodiscard]] const Stage& load_check_stage(const Plan& plan, std::size_t loading);

/// One more cycle of a comparison, and the adjustment that may come before it.
[[nodiscard]] Stage further_cycle(const Plan& plan, std::size_t comparison, int number);
[[nodiscard]] Stage adjustment_stage(std::optional<std::size_t> loading, std::size_t load,
                                     Duration settle);

/// How long the steps take whose time the scheme does not set.
struct Pace {
  Duration place;
  Duration read = std::chrono::seconds(1);
  Duration adjust = std::chrono::minutes(3);
};

/// The exchanger's `move_time`, or else 20 s for each change of load.
[[nodiscard]] Pace assumed_pace(const Scheme& scheme);

/// What there is to do in some stages. Waiting for the operator to load is not part of it.
struct Workload {
  int places = 0;
  int readings = 0;
  int adjustments = 0;
  Duration waiting{};

  /// Adds a stage as it runs when nothing goes wrong.
  void add(const Stage& stage);
  [[nodiscard]] Duration duration(const Pace& pace) const {
    return waiting + places * pace.place + readings * pace.read + adjustments * pace.adjust;
  }
};

[[nodiscard]] Workload workload_of(std::span<const Stage> stages);

}  // namespace borda
