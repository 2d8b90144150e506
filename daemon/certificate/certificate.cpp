#include "daemon/certificate/certificate.h"

#include <fmt/format.h>

#include <algorithm>

#include "daemon/evaluation/standards.h"
#include "daemon/history/acceptance.h"
#include "daemon/model/validity.h"
#include "daemon/reports/report_formats.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

/// The unknown weights and sums, or else the checks.
std::vector<WeightResult> calibrated_by(const Result& result) {
  std::vector<WeightResult> all = result.weights;
  for (const WeightResult& one : result.combinations) {
    if (std::ranges::find(result.scheme.combinations, one.weight.id, &Combination::name)
            ->b.weights.empty())
      all.push_back(one);
  }
  const std::vector<std::string>& named = result.scheme.certificate.weights;
  const bool has_unknown = std::ranges::count(all, Role::unknown, &WeightResult::role) > 0;
  std::erase_if(all, [&](const WeightResult& one) {
    return !is_calibrated(one.role) || (one.role == Role::check && has_unknown &&
                                        std::ranges::count(named, one.weight.id) == 0);
  });
  return all;
}

void add_density(const Scheme& scheme, CertifiedWeight& one) {
  using enum CertifiedWeight::DensityFrom;
  const Weight& weight = one.result.weight;
  const bool is_measured = scheme.traits().finds_volumes;
  one.volume = is_measured ? one.result.volume : weight.volume;
  one.density = weight.density;
  if (one.volume) {
    const Mass mass = weight.nominal + one.result.main_value()->value;
    const Density density = mass / one.volume->value;
    one.density = {density, density * one.volume->u.in(one.volume->value)};
    // No uncertainty will then say where to round it.
    if (one.volume->u == Volume{})
      one.density->value = std::round(10 * density.in(units::kg_m3)) / 10 * units::kg_m3;
  }
  if (one.density)
    one.density_from = is_measured ? measurement : weight.density_assumed ? material : input;
}

/// Gives the ids of those that `name` rests on.
std::vector<std::string> add_standards(const Result& result, const std::string& name,
                                       Certificate& certificate) {
  const Lab& lab = result.scheme.lab;
  std::vector<std::string> ids;
  for (const WeightIndex index : standards_behind(result, name)) {
    const Weight& weight = lab.weights[index];
    const WeightDetails& details = lab.weight_details.at(ids.emplace_back(weight.id));
    const auto says_so = [&](const Finding& one) {
      return one.kind == finding::standard_expired &&
             std::ranges::count(one.subject.weights, weight.id) > 0;
    };
    const StandardUsed used{weight, details, std::ranges::any_of(result.findings.all(), says_so)};
    const auto is_same = [&](const StandardUsed& one) {
      return one.weight.id == weight.id && one.details.certificate == details.certificate &&
             one.had_run_out == used.had_run_out;
    };
    if (std::ranges::none_of(certificate.standards, is_same)) certificate.standards.push_back(used);
  }
  return ids;
}

void add_weights_of(const Result& result, Certificate& certificate) {
  const std::vector<std::string>& named = certificate.details.weights;
  const std::vector<std::string> adjusted =
      certificate.details.adjusted.value_or(std::vector<std::string>{});
  for (const WeightResult& found : calibrated_by(result)) {
    const std::string& id = found.weight.id;
    if (!named.empty() && std::ranges::count(named, id) == 0) continue;
    CertifiedWeight one{.result = found,
                        .standards = add_standards(result, id, certificate),
                        .is_adjusted = std::ranges::count(adjusted, id) > 0};
    if (result.scheme.lab.weight_details.contains(id))
      one.details = result.scheme.lab.weight_details.at(id);
    add_density(result.scheme, one);
    const auto earlier = std::ranges::find_if(
        certificate.weights,
        [&id](const CertifiedWeight& other) { return other.result.weight.id == id; });
    if (earlier == certificate.weights.end()) {
      certificate.weights.push_back(std::move(one));
      continue;
    }
    one.as_found = earlier->result;
    one.standards_as_found = earlier->standards;
    *earlier = std::move(one);
  }
}

void add_comparators(const Result& result, Certificate& certificate) {
  std::set<std::string> names;
  for (const Comparison& one : result.scheme.comparisons) {
    if (const ComparatorSpec* own = result.scheme.comparator_of(one)) names.insert(own->name);
    if (!one.difference) certificate.cycles.emplace(one.cycle.name());
  }
  if (names.empty() && result.scheme.comparator) names.insert(result.scheme.comparator->name);
  for (const std::string& name : names) {
    std::vector<Identity> identities;
    for (const MeasuredBy& measured : result.runs()) {
      if (measured.run.progress.identities().contains(name))
        identities.push_back(measured.run.progress.identities().at(name));
    }
    if (identities.empty()) identities.emplace_back();
    for (const Identity& identity : identities) {
      const auto is_same = [&](const ComparatorUsed& one) {
        return one.name == name && one.identity.serial_number == identity.serial_number;
      };
      if (std::ranges::none_of(certificate.comparators, is_same))
        certificate.comparators.push_back({name, identity});
    }
  }
}

void take_in(const Result& result, Certificate& certificate) {
  if (const auto* balance = std::get_if<MicrobalanceResult>(&result.method)) {
    certificate.errors = balance->solution.errors;
    add_standards(result, "", certificate);
  } else {
    add_weights_of(result, certificate);
  }
  add_comparators(result, certificate);
  certificate.conditions.include(result);
  certificate.simulated = certificate.simulated || result.simulated;
  for (const Finding& one : result.findings.all()) certificate.findings.add(one);
}

void require_substance(const Certificate& certificate) {
  const CertificateDetails& details = certificate.details;
  std::vector<std::string> missing = details.weights;
  if (details.weights.empty() && details.adjusted) missing = *details.adjusted;
  for (const CertifiedWeight& one : certificate.weights) {
    std::erase(missing, one.result.weight.id);
    const WeightResult& found = one.result;
    if (found.certified(found.conventional ? *found.conventional : found.mass.value()).u > Mass{})
      continue;
    throw NotAcceptable(
        fmt::format("{} has no uncertainty, so it cannot be certified. Give the uncertainties of "
                    "the reference and of the comparisons.",
                    found.weight.id));
  }
  if (!missing.empty())
    throw NotAcceptable(
        fmt::format("'certificate' names {}, for which this result has no calibrated value.",
                    list_of(missing)));
  if (certificate.weights.empty() && certificate.errors.empty())
    throw NotAcceptable(
        "this result calibrates no weight, so there is nothing to certify. 'borda solve' shows "
        "what it has.");
}

/// What is sound in a result, but makes a poor certificate.
void add_cautions(Certificate& certificate) {
  const auto caution = [&](std::string_view words, const std::vector<std::string>& ids) {
    if (!ids.empty()) certificate.cautions.push_back(fmt::format("{} {}.", words, list_of(ids)));
  };
  std::vector<std::string> untraced;
  std::vector<std::string> exact;
  for (const auto& [weight, details, had_run_out] : certificate.standards) {
    if (details.certificate.empty()) untraced.push_back(weight.id);
    if (weight.has_value() && weight.known()->u == Mass{}) exact.push_back(weight.id);
  }
  caution("The traceability cannot be stated, because no 'certificate' is given for", untraced);
  caution("The uncertainties are too small, because none is given for the mass of", exact);
  std::vector<std::string> unjudged;
  std::vector<std::string> unshown;
  std::vector<std::string> without_density;
  std::vector<std::string> without_earlier;
  for (const CertifiedWeight& one : certificate.weights) {
    const Weight& weight = one.result.weight;
    if (weight.permissible_error() && !one.result.conformity) unjudged.push_back(weight.id);
    if (one.result.conformity && !one.result.conformity->conforms()) unshown.push_back(weight.id);
    if (weight.accuracy_class == AccuracyClass::e1 && !one.density)
      without_density.push_back(weight.id);
    if (one.is_adjusted && !one.as_found) without_earlier.push_back(weight.id);
  }
  caution("Conformity cannot be judged without a conventional mass, which needs a density for",
          unjudged);
  caution("The certificate does not state that these weights conform:", unshown);
  caution("OIML R 111 asks that a certificate of class E1 give the density, and none is given for",
          without_density);
  caution("There is no value from before the adjustment of", without_earlier);
  const Conditions& conditions = certificate.conditions;
  if (!conditions.temperature && !conditions.air_density)
    certificate.cautions.emplace_back("No ambient conditions are given. Add them under 'air'.");
  if (conditions.days && certificate.details.received > conditions.days->low)
    certificate.cautions.emplace_back("The day under 'received' is after the calibration began.");
  if (conditions.days && certificate.issuance.day &&
      *certificate.issuance.day < conditions.days->high)
    certificate.cautions.emplace_back("The day of the calibration is in the future.");
}

}  // namespace

std::vector<Stamp> Certificate::stamps() const {
  std::vector<Stamp> all;
  if (simulated) all.push_back({"SIMULATED", "no real weight was measured."});
  if (failed) all.push_back({"FAILED", "a quality check did not pass."});
  if (is_draft()) all.push_back({"DRAFT", "this certificate has not been issued."});
  return all;
}

bool Certificate::is_traceable() const {
  return !simulated && std::ranges::none_of(standards, [](const StandardUsed& one) {
    return one.details.certificate.empty();
  });
}

bool Certificate::has(const FindingKind& kind) const {
  return std::ranges::count(findings.all(), kind, &Finding::kind) > 0;
}

Certificate certificate_of(const Result& result, const std::optional<Result>& as_found,
                           const Issuance& issuance) {
  const Scheme& scheme = result.scheme;
  if (!scheme.traits().finds_masses)
    throw NotAcceptable(
        "an assessment is no calibration, and gives no certificate. Use 'borda report'.");
  Certificate certificate{
      .details = scheme.certificate,
      .laboratory = scheme.certificate.laboratory.value_or(scheme.lab.site.laboratory),
      .issuance = issuance,
      .method = scheme.method,
      .corrections = scheme.corrections,
      .failed = !result.passed(),
      .has_cmc = !scheme.lab.site.cmc.empty() && !scheme.traits().of_balance};
  if (result.run) {
    certificate.run = result.run->id;
    certificate.journal_hash = result.run->hash;
  }
  if (as_found && as_found->passed()) take_in(*as_found, certificate);
  take_in(result, certificate);
  require_substance(certificate);

  certificate.lacking = lacking_particulars(certificate.laboratory, certificate.details);
  if (certificate.conditions.lacks_days) certificate.lacking.emplace_back("certificate.measured");
  certificate.cautions = certificate.findings.texts(Severity::failure);
  std::ranges::copy(certificate.findings.texts(Severity::warning),
                    std::back_inserter(certificate.cautions));
  if (as_found && !as_found->passed())
    certificate.cautions.emplace_back(
        "The values as found are left out, because their result has failed.");
  add_cautions(certificate);
  return certificate;
}

std::string common_to(const std::vector<CertifiedWeight>& weights,
                      std::string (*text)(const CertifiedWeight&)) {
  std::set<std::string> texts;
  for (const CertifiedWeight& one : weights) texts.insert(text(one));
  return texts.size() == 1 ? *texts.begin() : "";
}

}  // namespace borda
