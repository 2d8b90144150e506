#pragma once

#include "daemon/input/comparison_reader.h"
#include "daemon/input/method_readers.h"

/// The key `job`, which stands in place of a design's roles and comparisons. What Borda chooses for
/// it is stored with the input, so a stored job is never planned again.
namespace borda {

/// `field` is the value of `job`.
[[nodiscard]] Mapping job_keys(const Field& field);

/// Adds the roles and the comparisons, for the weights in the draft's `origins.of_job`. Until
/// `choose_job_cycles`, each has two cycles unless the scheme says. Throws InputError.
void read_job(const SchemeDraft& draft, ComparisonDefaults defaults);

/// For a job that has passed its checks.
void choose_job_cycles(const Mapping& keys, Sources& sources, Scheme& scheme);

}  // namespace borda
