#pragma once

#include <string>

#include "daemon/evaluation/result.h"
#include "daemon/input/scheme_reader.h"

namespace borda::test {

/// As the file night.yaml, with any table of config/ that it names.
[[nodiscard]] Snapshot snapshot_of(const std::string& yaml);

/// The same as a run stores it, with what the reader has chosen.
[[nodiscard]] Snapshot stored_snapshot_of(const std::string& yaml,
                                          Purpose purpose = Purpose::check);

/// Reads a scheme as if it were the file night.yaml. Throws InputError.
[[nodiscard]] Scheme scheme_from(const std::string& yaml, Purpose purpose = Purpose::check);
/// All that `borda check` would say of it, one line each.
[[nodiscard]] std::string remarks_on(const std::string& yaml, Purpose purpose = Purpose::check);
[[nodiscard]] Result solved(const std::string& yaml);

[[nodiscard]] const WeightResult& weight_in(const Result& result, std::string_view id);
[[nodiscard]] double correction_mg(const Result& result, std::string_view id);
[[nodiscard]] double u_mg(const Result& result, std::string_view id);

/// Those of the result that have this code.
[[nodiscard]] std::vector<Finding> findings_in(const Result& result, std::string_view code);
/// The codes of its failures and warnings, in order.
[[nodiscard]] std::vector<std::string> alarms_of(const Result& result);

/// A scheme of tests/trials.
[[nodiscard]] std::string trial(const std::string& name);

/// A scheme of config/, with its lab written into it.
[[nodiscard]] std::string example(const std::string& name);

/// Three kilograms on a turntable, in three comparisons of two ABBA cycles. The simulated balance
/// drifts but has no noise. Its line is "/dev/balance", and the station's "/dev/station".
[[nodiscard]] std::string three_kilograms();
/// The same without the turntable.
[[nodiscard]] std::string three_kilograms_by_hand();

}  // namespace borda::test
