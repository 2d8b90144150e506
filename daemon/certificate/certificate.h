#pragma once

#include <chrono>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "daemon/certificate/conditions.h"
#include "daemon/reports/sections.h"

/// What a certificate says, in whatever form it is written. docs/certificates.md describes it.
namespace borda {

/// A weight, or a sum of weights, that a certificate is for.
struct CertifiedWeight {
  enum class DensityFrom { nowhere, material, input, measurement };

  WeightResult result;
  WeightDetails details;
  DensityFrom density_from = DensityFrom::nowhere;
  std::optional<Uncertain<Density>> density;
  std::optional<Uncertain<Volume>> volume;  ///< Where that is what was stated or measured.
  std::vector<std::string> standards;       ///< Their ids.
  std::optional<WeightResult> as_found;
  std::vector<std::string> standards_as_found;
  bool is_adjusted = false;
};

struct StandardUsed {
  Weight weight;
  WeightDetails details;
  bool had_run_out = false;
};

struct ComparatorUsed {
  std::string name;
  Identity identity;
};

/// What a certificate is for beyond its result.
struct Issuance {
  std::optional<std::chrono::sys_days> day;  ///< Absent for a draft.
  std::string replaces;
  std::string reason;
};

struct Certificate {
  CertificateDetails details;
  Party laboratory;
  Issuance issuance;
  Method method = Method::design;
  Correcting corrections = Correcting::all;
  bool simulated = false;
  bool failed = false;
  bool has_cmc = false;

  std::vector<CertifiedWeight> weights;
  std::vector<ErrorOfIndication> errors;  ///< Of a balance, in place of `weights`.
  std::vector<StandardUsed> standards;
  std::vector<ComparatorUsed> comparators;
  std::set<std::string> cycles;  ///< The names of their kinds.
  Conditions conditions;
  Findings findings;  ///< Of the measurement.
  std::optional<RunId> run;
  std::string journal_hash;

  std::vector<std::string> lacking;   ///< The keys without which it cannot be issued.
  std::vector<std::string> cautions;  ///< What the signer must look at, in whole sentences.

  [[nodiscard]] bool is_draft() const { return !issuance.day; }
  /// SIMULATED, FAILED and DRAFT, where they apply.
  [[nodiscard]] std::vector<Stamp> stamps() const;
  /// It is real, and each of its standards has a certificate.
  [[nodiscard]] bool is_traceable() const;
  [[nodiscard]] bool has(const FindingKind& kind) const;
};

/// `as_found` is the result that has weighed the weights as they came, if there is one. Those that
/// were not weighed again are certified by it. Throws NotAcceptable if there is nothing to certify.
[[nodiscard]] Certificate certificate_of(const Result& result,
                                         const std::optional<Result>& as_found,
                                         const Issuance& issuance);

/// The one text that all of the weights have, such as their set. Empty if they differ.
[[nodiscard]] std::string common_to(const std::vector<CertifiedWeight>& weights,
                                    std::string (*text)(const CertifiedWeight&));

}  // namespace borda
