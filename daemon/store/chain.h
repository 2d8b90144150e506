#pragma once

#include <span>
#include <string>
#include <string_view>

#include "daemon/store/sqlite.h"

namespace borda {

/// The next link of a hash chain: SHA-256 of the link before and of the values, each as a letter
/// for its type (n, i, r, t, b), its length in 8 bytes and its bytes. Numbers are 8 bytes, reals in
/// IEEE 754, all big-endian. Both links are 32 raw bytes; the first has an empty one before it.
[[nodiscard]] std::string next_hash(std::string_view previous, std::span<const sql::Value> values);

/// In hexadecimal, as `sha256sum` prints it.
[[nodiscard]] std::string sha256_of(std::string_view bytes);
/// The same of a file. Throws std::runtime_error.
[[nodiscard]] std::string sha256_of_file(const std::string& path);

[[nodiscard]] std::string to_hex(std::string_view bytes);

}  // namespace borda
