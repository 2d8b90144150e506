#include "daemon/archive/issuing.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "daemon/archive/typed_run.h"
#include "daemon/store/chain.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

/// Those of a balance have no weights, and count as of the same item.
bool share_an_item(const IssuedCertificate& one, const IssuedCertificate& other) {
  return one.weights == other.weights ||
         std::ranges::find_first_of(one.weights, other.weights) != one.weights.end();
}

void check_replacement(const std::vector<IssuedCertificate>& all, bool insists,
                       IssuedCertificate& fresh) {
  if (same_certificate_number(fresh.number, fresh.replaces))
    throw NotAcceptable("an amendment is a new document, and needs a number of its own.");
  for (const IssuedCertificate& one : all) {
    if (same_certificate_number(one.replaces, fresh.replaces))
      throw NotAcceptable(fmt::format(
          "certificate {0} has been replaced already, by {1}. Replace that one: --replaces '{1}'.",
          one.replaces, one.number));
  }
  const IssuedCertificate* old = with_number(all, fresh.replaces);
  fresh.replaces_unknown = old == nullptr;
  if (insists) return;
  if (old == nullptr) {
    throw NotAcceptable(
        fmt::format("no certificate {} has been issued from this database. 'borda certificate "
                    "--list' shows those that have. If it was issued in another way, add --force.",
                    fresh.replaces));
  }
  if (!share_an_item(*old, fresh) ||
      (old->run != fresh.run && old->customer != fresh.customer && old->weights != fresh.weights)) {
    throw NotAcceptable(
        fmt::format("certificate {} is of other weights, for {}. Check its number. If it is the "
                    "right one, add --force.",
                    old->number, old->customer));
  }
}

}  // namespace

void require_issuable(const Certificate& certificate) {
  if (certificate.simulated) throw NotAcceptable("this result is simulated, and cannot be issued.");
  if (certificate.failed) {
    throw NotAcceptable(
        fmt::format("this result has failed a quality check, and cannot be issued. {}",
                    certificate.findings.texts(Severity::failure).at(0)));
  }
  if (!certificate.lacking.empty()) {
    throw NotAcceptable(
        fmt::format("the certificate cannot be issued without: {}. Add them to the scheme, or give "
                    "them with --details.",
                    fmt::join(certificate.lacking, ", ")));
  }
}

CheckedIssue check_issue(Store& store, const IssueWish& wish, const std::stop_token& stop) {
  CheckedIssue checked{.documents = wish.documents};
  // Before the evaluation, so that no amendment can come between the two unseen.
  if (const auto run = store.find(wish.input.run.value_or(0))) checked.entries = run->entries;
  Certified made = certify(
      wish.input, [&store]() -> Store& { return store; }, stop);
  const Certificate& certificate = made.certificate;
  require_issuable(certificate);
  if (certificate.journal_hash != wish.journal_hash)
    throw NotAcceptable("the run has been amended meanwhile. Look at a new draft.");

  IssuedCertificate& fresh =
      checked.certificate = {.number = certificate.details.number,
                             .run = wish.input.run.value_or(0),
                             .day = format_date(certificate.issuance.day.value()),
                             .user = wish.user,
                             .signed_by = certificate.details.signed_by,
                             .customer = certificate.details.customer.name,
                             .replaces = certificate.issuance.replaces,
                             .reason = certificate.issuance.reason,
                             .warnings = certificate.cautions};
  for (const CertifiedWeight& one : certificate.weights)
    fresh.weights.push_back(one.result.weight.id);
  for (const auto& [format, bytes] : wish.documents) fresh.hashes[format] = sha256_of(bytes);
  if (!wish.input.run) {
    checked.typed = typed_run_of(made.result, std::move(made.typed));
    if (const std::optional<RunId> same = find_typed(store, *checked.typed)) {
      checked.typed.reset();
      fresh.run = *same;
      checked.entries = store.find(*same).value().entries;
    }
  }

  const std::vector<IssuedCertificate> all = issued_certificates(store);
  if (const IssuedCertificate* taken = with_number(all, fresh.number)) {
    throw NotAcceptable(
        fmt::format("a number cannot be issued twice. {0} To write its page or its DCC again, use "
                    "--issued '{1}'. To amend it, give a new number and add --replaces '{1}'.",
                    describe(*taken), taken->number));
  }
  for (const IssuedCertificate& one : all) {
    if (same_certificate_number(fresh.number, one.replaces))
      throw NotAcceptable(fmt::format(
          "a number cannot be issued twice, and {} has replaced a certificate {} already.",
          one.number, one.replaces));
  }
  if (!fresh.replaces.empty()) check_replacement(all, wish.insists, fresh);
  for (const IssuedCertificate& one : all) {
    if (one.run == fresh.run && one.replaced_by.empty() &&
        !same_certificate_number(one.number, fresh.replaces) && share_an_item(one, fresh))
      checked.siblings.push_back(one.number);
  }
  return checked;
}

Json record_issue(Store& store, CheckedIssue checked, Timestamp now) {
  IssuedCertificate& certificate = checked.certificate;
  certificate.time = now.utc;
  store.write([&] {
    if (checked.typed) certificate.run = store_typed(store, *checked.typed, now);
    const std::int64_t entries = store.find(certificate.run).value().entries;
    if (!checked.typed && entries != checked.entries)
      throw NotAcceptable(fmt::format("run {} has changed meanwhile. Try again.", certificate.run));
    store.append(certificate.run, entries,
                 certificate_entries(certificate, checked.documents, now));
  });
  Json json = certificate_json(certificate);
  if (!checked.siblings.empty()) json["also_valid"] = checked.siblings;
  return json;
}

}  // namespace borda
