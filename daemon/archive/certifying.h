#pragma once

#include <functional>
#include <optional>
#include <stop_token>

#include "daemon/certificate/certificate.h"
#include "daemon/formats/diagnostics.h"
#include "daemon/store/store.h"

namespace borda {

/// All that a certificate is made from, so that the daemon can make the same one as its client.
struct CertificateInput {
  std::optional<RunId> run;
  Snapshot typed;  ///< In its place.
  std::optional<SourceFile> details;
  Issuance issuance;
};

struct Certified {
  Result result;
  Snapshot typed;  ///< With the choices that its reading has made.
  Certificate certificate;
  std::vector<Diagnostic> warnings;  ///< On the details.
};

/// `open` is called only if the input needs the database. Throws NotAcceptable for a run that is
/// not finished or is only a part of a job, and whatever reading and evaluating throw.
[[nodiscard]] Certified certify(const CertificateInput& input, const std::function<Store&()>& open,
                                const std::stop_token& stop = {});

}  // namespace borda
