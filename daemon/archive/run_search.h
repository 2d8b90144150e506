#pragma once

#include "daemon/store/store.h"

namespace borda {

/// A text that is empty asks for nothing.
struct RunQuery {
  std::string weight;  ///< An id.
  std::string order;  ///< Part of a name, a certificate's number or a customer, in any letter case.
  int most = 0;
};

/// The latest runs that fit, oldest first.
[[nodiscard]] std::vector<RunInfo> find_runs(Store& store, const RunQuery& query);

}  // namespace borda
