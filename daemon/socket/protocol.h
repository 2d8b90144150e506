#pragma once

#include <cstddef>
#include <string>

#include "daemon/model/snapshot.h"
#include "daemon/service/queue.h"
#include "daemon/text/json.h"

/// What daemon and client say to each other on the socket.
///
/// The client sends one line of JSON, `{"command": ...}`. The daemon answers with one line and
/// closes; to `tail` it sends a line for each line of its log. A refusal is
/// `{"error": text, "status": exit status}`. This is private to one version of the program.
namespace borda::protocol {

inline constexpr std::size_t largest_request = std::size_t{4} << 20U;

/// Files go as hexadecimal, since they need not be UTF-8.
[[nodiscard]] Json to_json(const Snapshot& snapshot);
/// Throws std::exception if it is malformed.
[[nodiscard]] Snapshot to_snapshot(const Json& json);

/// A run as `runs` and `status` print it with --json.
[[nodiscard]] Json to_json(const RunInfo& run);
[[nodiscard]] Json to_json(const RunStatus& status);

}  // namespace borda::protocol
