#pragma once

#include <cstdint>

namespace borda {

/// A run's number in its database, from 1.
using RunId = std::int64_t;

}  // namespace borda
