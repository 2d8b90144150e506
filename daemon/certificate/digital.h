#pragma once

#include <string>

#include "daemon/certificate/certificate.h"

namespace borda {

/// As a Digital Calibration Certificate, with today's refTypes. docs/dcc.md lists them, and says
/// which are only inferred.
[[nodiscard]] std::string certificate_dcc(const Certificate& certificate);

}  // namespace borda
