#pragma once

#include "daemon/certificate/certificate.h"
#include "daemon/reports/dcc_elements.h"

/// The results of a certificate's DCC, and what its administrative data share with them.
namespace borda::dcc {

inline constexpr const char* cmc_id = "cmc";

/// A weight's own id need not be a name that XML allows.
[[nodiscard]] std::string item_id(std::size_t index);

/// Nothing for a weight without a class.
void add_class(Element parent, const Weight& weight);
/// Gives its `si:real`.
Element add_nominal(Element data, const Weight& weight);

void add_results(Element list, const Certificate& certificate);

}  // namespace borda::dcc
