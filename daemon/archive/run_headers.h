#pragma once

#include "daemon/model/scheme.h"
#include "daemon/store/store.h"

namespace borda {

/// What a new run of a scheme is filed under.
[[nodiscard]] RunHeader header_for(const Scheme& scheme, UtcTime now, bool virtual_time);

/// The same for each leg of a job, as `Store::create_runs` takes them.
[[nodiscard]] std::vector<RunHeader> headers_for_legs(const Scheme& scheme, UtcTime now,
                                                      bool virtual_time);

/// All of a filing that follows from the scheme alone.
[[nodiscard]] Filing filing_of(const Scheme& scheme);

}  // namespace borda
