#pragma once

#include "daemon/model/scheme.h"

namespace borda {

/// What tells a weight from others of its id, since many customers have a "1kg". A text that is not
/// known is empty.
struct Ownership {
  std::string customer;
  std::string set;
  std::string serial_number;

  /// Whether both state one of these, and differently.
  [[nodiscard]] bool contradicts(const Ownership& other) const;
  /// "Example customer, set 7, serial number 123"
  [[nodiscard]] std::string text() const;
};

/// The customer is the certificate's, so it means nothing for a weight of the laboratory.
[[nodiscard]] Ownership ownership_of(const Scheme& scheme, const std::string& id);

}  // namespace borda
