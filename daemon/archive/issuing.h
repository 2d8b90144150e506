#pragma once

#include "daemon/archive/certifying.h"
#include "daemon/history/acceptance.h"
#include "daemon/store/issued.h"

/// Putting a certificate on the record. The check only reads, and may take long; the act is quick.
/// No other certificate may be issued between the two.
namespace borda {

struct IssueWish {
  CertificateInput input;
  std::string journal_hash;  ///< Of the result that the documents were written from.
  Documents documents;
  std::string user;
  bool insists = false;  ///< On replacing a certificate that is unknown, or is of other weights.
};

struct CheckedIssue {
  IssuedCertificate certificate;
  Documents documents;
  std::optional<TypedRun> typed;      ///< To be stored first, if the certificate has no run yet.
  std::int64_t entries = 0;           ///< That its run had.
  std::vector<std::string> siblings;  ///< Valid certificates of the same run and weights.
};

/// Throws NotAcceptable if it is simulated, has failed or lacks anything.
void require_issuable(const Certificate& certificate);

/// Throws as `certify` and that do, and NotAcceptable if the record forbids it.
[[nodiscard]] CheckedIssue check_issue(Store& store, const IssueWish& wish,
                                       const std::stop_token& stop = {});

/// All of it or nothing. Gives the certificate, and any `siblings`, as the command prints them.
[[nodiscard]] Json record_issue(Store& store, CheckedIssue checked, Timestamp now);

}  // namespace borda
