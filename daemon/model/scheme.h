#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/cycle.h"
#include "core/oiml.h"
#include "core/problem.h"
#include "core/refinement.h"
#include "daemon/model/finding.h"
#include "daemon/model/lab.h"
#include "daemon/model/method.h"
#include "daemon/model/moment.h"
#include "daemon/model/run_id.h"
#include "daemon/model/sequence.h"

/// A scheme as its file describes it. docs/files.md explains each key. Every WeightIndex here is
/// one into `lab.weights`.
namespace borda {

/// How far the nominal values of two loads may differ. A weight of 10 N is about 2 % above a
/// kilogram.
inline constexpr Fraction most_inequality = 5 * units::percent;

/// Typed-in air. It has a density, or a temperature, a pressure, and a humidity or a dew point.
struct TypedAir {
  std::optional<Uncertain<Temperature>> temperature;
  std::optional<Uncertain<Pressure>> pressure;
  std::optional<Uncertain<Fraction>> humidity;
  std::optional<Uncertain<Temperature>> dew_point;
  std::optional<Uncertain<Fraction>> co2;
  std::optional<Uncertain<Density>> density;
  bool from_altitude = false;
  AirFormula formula = AirFormula::cipm_2007;
  ClimateValues digits;  ///< To which the stations have rounded their values.

  /// The conditions, where all are known.
  [[nodiscard]] std::optional<Climate> climate() const;
  /// Whether its density is stated, or follows from them.
  [[nodiscard]] bool is_complete() const { return density || climate(); }
};

/// A comparison's place among those from which the errors of some positions are found.
struct Interchange {
  std::size_t group = 0;  ///< The first of those comparisons.
  Positions positions;
  std::optional<std::size_t> repeats;  ///< The comparison that it weighs again, on other positions.
};

struct Comparison {
  Load a;
  Load b;
  CyclePattern cycle;
  int cycles = 0;  ///< To be measured.
  int drift_order = 1;
  std::optional<WeightIndex> sensitivity_weight;

  /// A weighing of q loads is q − 1 comparisons in a row that share their readings. `loads` holds
  /// all q, and `pair` says which of the cycle's pairs this one is.
  std::vector<Load> loads;
  std::size_t pair = 0;

  std::optional<Mass> difference;
  std::shared_ptr<const std::vector<Series>> readings;
  std::optional<std::size_t> stored_row;  ///< Its place in the run that its part names.
  std::optional<Uncertain<Mass>> u;
  std::optional<double> dof;
  std::optional<TypedAir> air;
  std::vector<TypedAir> air_per_reading;  ///< Of typed-in readings, in place of `air`.
  std::set<std::chrono::sys_days> days;   ///< Of typed-in data, as far as they are written.
  bool in_divisions =
      false;  ///< Its readings were typed in so. The reader has scaled them to about mass.
  /// It is one ABBA cycle of a table, and nothing else gives its repeatability, so its own misfit
  /// does.
  bool stands_alone = false;
  std::optional<Positions> positions;
  std::shared_ptr<const ComparatorSpec> comparator;  ///< Where it is not the scheme's.
  std::size_t part = 0;
  std::optional<Pressure> pressure;  ///< That the chamber is brought to first.
  int stated_cycles = 0;  ///< That a typed-in difference is the mean of. Zero if that is not known.
  bool foreseen = false;  ///< Its `difference` only stands in for one that is still to be measured.
  std::optional<Interchange> interchange;
  std::size_t leg = 0;       ///< In a job, the one that measures it.
  bool elsewhere = false;    ///< This is the scheme of one run, and another run measures it.
  std::optional<RunId> run;  ///< That has measured it, where that is not the result's own.
  /// Its place in the scheme as written and in the journal, once others have been left out.
  std::optional<std::size_t> written_row;

  /// As far as they are known beforehand.
  [[nodiscard]] std::optional<Positions> planned_positions() const {
    return interchange ? interchange->positions : positions;
  }
  [[nodiscard]] bool is_repeat() const { return interchange && interchange->repeats; }
  [[nodiscard]] bool to_measure() const {
    return !difference && !readings && !stored_row && !elsewhere;
  }
  /// The number of cycles in its typed-in readings.
  [[nodiscard]] std::size_t typed_cycles() const;
};

/// Comparisons that were made at one time: a decade, or a stored run or one of its parts.
struct Part {
  std::string name;
  std::optional<RunId> run;
  Convection convection;  ///< As that run stated it.
};

struct Solving {
  Estimator estimator = Estimator::gauss_markov;
  bool chained = false;
  bool type_a_from_fit = false;
  std::optional<Recalculation> recalculation;
  int monte_carlo_trials = 0;
  bool tests_each_residual =
      false;  ///< By the rule of RealMass, in place of Borda's own tests of the fit.
};

/// What stands on each position of an exchanger, counted from 1.
using Loading = std::map<int, Load>;

struct PressureProcedure {
  Duration settle{};
  Pressure tolerance;
  std::optional<Duration> leak_wait;  ///< Between groups, while the chamber leaks.
  std::optional<Pressure> finish_at;
};

/// What comes between a loading and its first cycle.
struct Wait {
  Duration fixed{};
  bool until_settled = false;  ///< The loads are weighed until they have stopped drifting.
};

/// How the comparisons are to be measured.
struct Procedure {
  Duration settle{};
  bool has_settle = false;  ///< The scheme or its comparator states it.
  int pre_cycles = 0;
  int centring = 0;
  Wait start_delay;
  Wait reload_delay;
  /// For each loading to settle. By then the 5 K that the watch on loads allows for have shrunk to
  /// a twentieth, with its time constant of 4 h.
  Duration longest_delay = std::chrono::hours(12);
  std::optional<Duration> move_delay;
  /// The weights that an earlier run of the job has left at another comparator, with its name.
  std::map<WeightIndex, std::string> arrivals;
  Duration operator_timeout = std::chrono::hours(96);
  std::optional<Duration> adjust_every;
  Adjusting adjust = Adjusting::none;
  PressureProcedure pressure;
  std::optional<Loading> loading;  ///< In place already.

  /// How long a weight rests after it has come from another comparator. Unless the scheme says, it
  /// is as long as after any change of the loads, and at least 60 times as long as on the pan:
  /// about half an hour for a kilogram comparator. That factor is a rule of thumb, and has no
  /// source.
  [[nodiscard]] Duration rest_after_move() const {
    return move_delay.value_or(std::max(reload_delay.fixed, 60 * settle));
  }
};

/// What one run measures with, and how.
struct Setup {
  std::optional<ComparatorSpec> comparator;
  std::optional<ExchangerSpec> exchanger;
  std::vector<StationSpec> stations;
  Procedure procedure;
};

/// One run of a job: the comparisons of one part on one comparator.
struct Leg {
  Setup setup;
  std::size_t part = 0;
  std::vector<std::size_t>
      after;  ///< The earlier legs that need its comparator or any of its weights.
};

/// What a run puts up with, and for how long.
struct Guards {
  ClimateLimits climate;
  Duration hold = std::chrono::minutes(10);  ///< The climate must be good this long to go on.
  Duration suspend_for = std::chrono::hours(48);
  std::optional<Mass> load_tolerance;
  int most_repeats = 3;  ///< Of disturbed cycles, in one comparison.
  std::optional<Duration> retry_for;
  Duration long_gap = std::chrono::minutes(10);
  bool checks_stations = true;
};

/// The truth of a simulated run. What is absent follows from the comparator's resolution.
struct SimulationSpec {
  std::uint64_t seed = 1;
  /// The runs of a job share their weights and their weather, but each has its own noise. That is
  /// the comparator's `reading_sd` in all but stream 0, which is that of a single run.
  std::uint64_t stream = 0;
  std::map<WeightIndex, Mass> masses;
  std::map<WeightIndex, Volume> volumes;
  Fraction scale_error;
  Mass nonlinearity;
  Mass hysteresis;
  std::map<std::string, Mass> eccentricity;  ///< By place on the pan.
  std::map<int, Mass> position_errors;
  Mass placement_sd;  ///< Of an error of the difference that stays for a whole comparison.
  std::map<WeightIndex, Mass> warmth;  ///< An apparent mass that decays from the weight's loading.
  Duration warmth_time = std::chrono::minutes(30);
  bool draws_errors =
      false;  ///< Certified masses and stated volumes are off by their uncertainties.
  std::optional<int> station_decimals;  ///< In each quantity's usual unit.
  Duration leak_time = std::chrono::hours(8);
  std::optional<Mass> noise;
  std::optional<Mass> drift_per_hour;
  std::optional<Duration> settling;
  Duration move_time = std::chrono::seconds(5);
  Climate climate{20.2 * units::celsius, 1005 * units::hpa, 48 * units::percent};
  Climate swing{0.15 * units::kelvin, 6 * units::hpa, 2 * units::percent, {}};
};

/// How well the unknown weights are to be found.
struct Target {
  enum class Of { mass, conventional, type_a };
  struct Goal {
    Mass uncertainty;
    bool expanded = false;

    /// Before there is a result, the coverage factor is taken to be 2.
    [[nodiscard]] Mass standard() const { return uncertainty / (expanded ? 2 : 1); }
  };

  Of of = Of::mass;
  std::map<WeightIndex, Goal> goals;
  /// The run decides its own numbers of cycles. Each comparison's `cycles` is then its least.
  bool adaptive = false;
  Moment deadline;  ///< From the run's start.
  int most_cycles = 1000;
  /// The stated scatter is at least that of the first cycles. With `cycle: best` those are the
  /// first half of each comparison, since its many comparisons have only three least cycles each.
  bool first_cycles_are_half = false;
};

struct Scheme {
  Lab lab;
  Method method = Method::design;
  std::string name;
  std::vector<std::string> files;  ///< That it was read from.
  Findings remarks;                ///< On how those were read.
  CertificateDetails certificate;
  std::optional<RunId>
      as_found;  ///< That weighed its weights before they were cleaned or adjusted.
  std::optional<ComparatorSpec> comparator;
  std::optional<ExchangerSpec> exchanger;
  std::vector<StationSpec> stations;
  std::optional<PressureControllerSpec> pressure_controller;

  std::map<WeightIndex, Role> roles;  ///< Of every weight that is solved for.
  std::vector<Combination> combinations;
  Convection convection;
  std::vector<ExtraTerm> extra_terms;
  Solving solving;
  std::optional<Target> target;
  Correcting corrections = Correcting::all;
  bool pool_scatter = true;
  std::vector<Part> parts{1};
  std::vector<Leg> legs;  ///< In the order of their start. None if one run measures all.
  std::vector<Comparison> comparisons;
  Comparison usual_comparison;  ///< Without loads: the scheme's own cycle, cycles and air.
  std::vector<Sequence> sequences;
  std::optional<TypedAir> air;        ///< Of the sequences.
  std::vector<Load> load_table;       ///< Of a microbalance.
  bool assesses_measurement = false;  ///< By the first comparison; the others test positions.

  Procedure procedure;
  Guards guards;
  SimulationSpec simulation;
  std::vector<std::string> simulation_defaults;  ///< What a simulated run had to make up.

  [[nodiscard]] Setup setup() const { return {comparator, exchanger, stations, procedure}; }
  void take(Setup chosen);

  [[nodiscard]] MethodTraits traits() const { return traits_of(method); }
  [[nodiscard]] bool corrects_buoyancy() const { return corrections == Correcting::all; }
  [[nodiscard]] bool is_conventional() const { return corrections == Correcting::conventional; }
  /// Whether the air of this comparison is used: to correct the buoyancy, or to allow for it.
  [[nodiscard]] bool uses_air(const Comparison& comparison) const;
  [[nodiscard]] bool is_job() const { return !legs.empty(); }
  [[nodiscard]] bool is_adaptive() const { return target && target->adaptive; }
  /// Whether its result lists parts: it has several, or a stored run.
  [[nodiscard]] bool has_parts() const { return parts.size() > 1 || parts.front().run; }
  /// Whether anything is to be measured.
  [[nodiscard]] bool has_work() const;
  /// Every instrument that its runs use, each once.
  [[nodiscard]] std::vector<const Connection*> connections() const;
  /// A load with the indices that its weights have in `problem_of`.
  [[nodiscard]] Load in_problem(const Load& load) const;
  /// How far a microbalance may read from what the same weights have shown, before it must be
  /// another weight: the guards' `load_tolerance`, or as a rule of thumb 100 steps and 2e-6 of the
  /// load.
  [[nodiscard]] Mass wrong_weight_limit(Mass load) const;
  /// By which users know a comparison. It stays the same when others are left out.
  [[nodiscard]] std::size_t number_of(std::size_t row) const {
    return comparisons[row].written_row.value_or(row) + 1;
  }
  /// That measure the air of a comparison which is to be measured.
  [[nodiscard]] const std::vector<StationSpec>& stations_of(const Comparison& comparison) const {
    return is_job() ? legs[comparison.leg].setup.stations : stations;
  }
  /// Null if none is named.
  [[nodiscard]] const ComparatorSpec* comparator_of(const Comparison& comparison) const;
  /// Whether they are weighed in the same way: the same cycle, part, comparator and load.
  [[nodiscard]] bool are_alike(const Comparison& one, const Comparison& other) const;
  /// What its comparator has accepted at its load.
  [[nodiscard]] AcceptedProcess process_of(const Comparison& comparison) const;
};

/// Why air between these densities will not do for an aerostatic weighing, if it will not.
[[nodiscard]] std::optional<std::string> narrow_range(Density least, Density most);

/// "K1 − T1", or "K1 − (H1 + H2)".
[[nodiscard]] std::string name_of(const Comparison& comparison, const Lab& lab);
/// The same, or all the loads of a weighing that has more: "K1, T1, T2".
[[nodiscard]] std::string name_of_weighing(const Comparison& comparison, const Lab& lab);

/// The scheme's weights, references and loads as a problem for the core, still without data.
/// The problem holds only the weights in `roles`, in that order.
[[nodiscard]] Problem problem_of(const Scheme& scheme);

}  // namespace borda
