#pragma once

#include <array>

#include "daemon/model/finding.h"

/// Every kind of finding. Scripts and journals hold these codes: add to them, and change none.
/// docs/findings.md says what each means, and a test holds that page against this list.
namespace borda::finding {

using Scope = FindingKind::Scope;

constexpr FindingKind failure(std::string_view code) {
  return {code, Severity::failure, Scope::solution};
}
constexpr FindingKind warning(std::string_view code, Scope scope = Scope::solution) {
  return {code, Severity::warning, scope};
}
constexpr FindingKind note(std::string_view code, Scope scope = Scope::solution) {
  return {code, Severity::note, scope};
}

// Quality checks that fail.
inline constexpr auto residual_too_large = failure("residual-too-large");
inline constexpr auto f_test_failed = failure("f-test-failed");
inline constexpr auto likely_blunder = failure("likely-blunder");
inline constexpr auto air_in_doubt = failure("air-in-doubt");
inline constexpr auto series_trend = failure("series-trend");
inline constexpr auto series_step = failure("series-step");
inline constexpr auto references_disagree = failure("references-disagree");
inline constexpr auto misfit = failure("misfit");
inline constexpr auto scatter_contradicts = failure("scatter-contradicts");
inline constexpr auto known_value_disagrees = failure("known-value-disagrees");
inline constexpr auto accepted_value_disagrees = failure("accepted-value-disagrees");
inline constexpr auto volume_disagrees = failure("volume-disagrees");
inline constexpr auto line_misfit = failure("line-misfit");
inline constexpr auto part_failed = failure("part-failed");
inline constexpr auto wrong_weight = failure("wrong-weight");
inline constexpr auto load_not_settled = failure("load-not-settled");

// Evidence that something is amiss, which a signer must weigh.
inline constexpr auto station_expired = warning("station-expired", Scope::run);
inline constexpr auto standard_expired = warning("standard-expired");
inline constexpr auto standard_from_draft = warning("standard-from-draft", Scope::run);
inline constexpr auto station_outside_table = warning("station-outside-table", Scope::run);
inline constexpr auto air_outside_formula = warning("air-outside-formula", Scope::assumption);
inline constexpr auto co2_unusual = warning("co2-unusual", Scope::assumption);
inline constexpr auto climate_outside_class = warning("climate-outside-class");
inline constexpr auto air_range_narrow = warning("air-range-narrow");
inline constexpr auto excess_scatter = warning("excess-scatter", Scope::run);
inline constexpr auto station_jumped = warning("station-jumped", Scope::run);
inline constexpr auto station_frozen = warning("station-frozen", Scope::run);
inline constexpr auto stations_disagree = warning("stations-disagree", Scope::run);
inline constexpr auto air_unusual = warning("air-unusual", Scope::run);
inline constexpr auto loads_alike = warning("loads-alike", Scope::run);
inline constexpr auto load_changed = warning("load-changed", Scope::run);
inline constexpr auto longest_delay_reached = warning("longest-delay-reached", Scope::run);
inline constexpr auto blunder_possible = warning("blunder-possible");
inline constexpr auto positions_untested = warning("positions-untested");
inline constexpr auto reproducibility_unknown = warning("reproducibility-unknown");
inline constexpr auto resolution_missing = warning("resolution-missing");
inline constexpr auto buoyancy_neglected = warning("buoyancy-neglected");
inline constexpr auto correction_ignored = warning("correction-ignored");
inline constexpr auto series_unsteady = warning("series-unsteady", Scope::run);
inline constexpr auto known_value_doubtful = warning("known-value-doubtful");
inline constexpr auto mass_volume_correlation_missing = warning("mass-volume-correlation-missing");
inline constexpr auto disturbed_cycle_kept = warning("disturbed-cycle-kept", Scope::run);
inline constexpr auto coarse_steps = warning("coarse-steps", Scope::run);
inline constexpr auto setting_refused = warning("setting-refused", Scope::run);
inline constexpr auto target_missed = warning("target-missed", Scope::run);
inline constexpr auto class_lacks_weight = warning("class-lacks-weight");
inline constexpr auto monte_carlo_disagrees = warning("monte-carlo-disagrees");
inline constexpr auto rows_left_out = warning("rows-left-out", Scope::run);
inline constexpr auto table_in_doubt = warning("table-in-doubt", Scope::run);
inline constexpr auto one_cycle = warning("one-cycle", Scope::run);
inline constexpr auto sensitivity_unstated = warning("sensitivity-unstated", Scope::run);
inline constexpr auto result_changed = warning("result-changed");
inline constexpr auto input_objection = warning("input-objection", Scope::run);
inline constexpr auto amended = warning("amended", Scope::run);
inline constexpr auto partial_result = warning("partial-result", Scope::run);
inline constexpr auto cycles_missing = warning("cycles-missing", Scope::run);
inline constexpr auto weights_missing = warning("weights-missing");
inline constexpr auto as_found_in_doubt = warning("as-found-in-doubt");
inline constexpr auto outside_cmc = warning("outside-cmc");
inline constexpr auto run_failed_alone = warning("run-failed-alone", Scope::assumption);

// What was assumed for want of input, and what else is worth knowing.
inline constexpr auto table_part_unused = note("table-part-unused", Scope::run);
inline constexpr auto readings_in_divisions = note("readings-in-divisions", Scope::run);
inline constexpr auto zone_assumed = note("zone-assumed", Scope::run);
inline constexpr auto mass_exact = note("mass-exact");
inline constexpr auto instability_missing = note("instability-missing");
inline constexpr auto day_unknown = note("day-unknown");
inline constexpr auto volume_exact = note("volume-exact");
inline constexpr auto density_assumed = note("density-assumed");
inline constexpr auto volume_from_masses = note("volume-from-masses", Scope::run);
inline constexpr auto expansion_missing = note("expansion-missing");
inline constexpr auto gravity_gradient_missing = note("gravity-gradient-missing");
inline constexpr auto centre_height_missing = note("centre-height-missing");
inline constexpr auto convection_missing = note("convection-missing");
inline constexpr auto references_independent = note("references-independent");
inline constexpr auto air_exact = note("air-exact", Scope::assumption);
inline constexpr auto air_correlation_assumed = note("air-correlation-assumed", Scope::assumption);
inline constexpr auto air_from_altitude = note("air-from-altitude", Scope::assumption);
inline constexpr auto air_conventional = note("air-conventional", Scope::assumption);
inline constexpr auto air_formula = note("air-formula", Scope::assumption);
inline constexpr auto co2_assumed = note("co2-assumed", Scope::assumption);
inline constexpr auto dew_point_used = note("dew-point-used", Scope::assumption);
inline constexpr auto drift_removed = note("drift-removed", Scope::assumption);
inline constexpr auto repeatability_from_fit = note("repeatability-from-fit", Scope::run);
inline constexpr auto recalculated = note("recalculated", Scope::run);
inline constexpr auto station_coarse = note("station-coarse", Scope::run);
inline constexpr auto load_settled = note("load-settled", Scope::run);
inline constexpr auto slow_move = note("slow-move", Scope::run);
inline constexpr auto scatter_counted_twice = note("scatter-counted-twice");
inline constexpr auto rounding_counted_twice = note("rounding-counted-twice");
inline constexpr auto coverage_factor_shaped = note("coverage-factor-shaped");
inline constexpr auto cmc_applied = note("cmc-applied");
inline constexpr auto taken_as_corrected = note("taken-as-corrected");
inline constexpr auto settling_awaited = note("settling-awaited", Scope::run);
inline constexpr auto settling_allowed = note("settling-allowed", Scope::run);
inline constexpr auto between_comparisons = note("between-comparisons");
inline constexpr auto drift_order_lowered = note("drift-order-lowered", Scope::run);
inline constexpr auto first_scatter_kept = note("first-scatter-kept", Scope::run);
inline constexpr auto scatter_apart = note("scatter-apart", Scope::run);
inline constexpr auto within_cycles_unknown = note("within-cycles-unknown", Scope::assumption);
inline constexpr auto volume_not_inferred = note("volume-not-inferred");
inline constexpr auto weights_undetermined = note("weights-undetermined");
inline constexpr auto differences_only = note("differences-only");
inline constexpr auto no_spare_comparison = note("no-spare-comparison");
inline constexpr auto comparison_unchecked = note("comparison-unchecked");
inline constexpr auto one_series = note("one-series");
inline constexpr auto balance_not_adjusted = note("balance-not-adjusted");
inline constexpr auto no_limits = note("no-limits");
inline constexpr auto setting_unknown = note("setting-unknown", Scope::run);
inline constexpr auto setting_not_restored = note("setting-not-restored", Scope::run);
inline constexpr auto clock_stepped = note("clock-stepped", Scope::run);
inline constexpr auto replayed = note("replayed", Scope::run);
inline constexpr auto journal_note = note("journal-note", Scope::run);

/// Those that are found while a run measures, and so come back from its journal by their codes.
inline constexpr std::array journalled{
    disturbed_cycle_kept,  coarse_steps,    setting_refused, setting_unknown,
    setting_not_restored,  clock_stepped,   replayed,        slow_move,
    load_changed,          loads_alike,     load_settled,    stations_disagree,
    longest_delay_reached, settling_awaited};

}  // namespace borda::finding
