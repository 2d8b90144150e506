#pragma once

#include <cstddef>
#include <string>

#include "daemon/archive/issuing.h"
#include "daemon/model/snapshot.h"
#include "daemon/service/queue.h"
#include "daemon/text/json.h"

/// What daemon and client say to each other on the socket.
///
/// The client sends one line of JSON, `{"command": ...}`. The daemon answers with one line and
/// closes; to `tail` it sends a line for each line of its log. A refusal is
/// `{"error": text, "status": exit status}`. A request that has a `database` is refused unless that
/// is the daemon's.
///
/// An upgrade leaves the old daemon running, so both sides say who they are. A request has
/// `protocol`, and each line of an answer has `protocol` and the program's `version`. 0.1.0 sent
/// neither, and its protocol counts as 1. A daemon serves every protocol up to its own.
namespace borda::protocol {

/// Raise it whenever an older daemon would misunderstand a request, or ignore a part of it. Those
/// from 0.2.0 on then refuse it. 0.1.0 does not look, so ask it for its `status` first.
inline constexpr int current = 2;

inline constexpr std::size_t largest_request = std::size_t{4} << 20U;

/// A line of an answer, with its line end.
[[nodiscard]] std::string answer_line(Json answer);
[[nodiscard]] std::string refusal_line(const std::string& reason, int status);

/// What to do about a daemon of that version, which is not the client's.
[[nodiscard]] std::string restart_advice(std::string_view daemon_version);

/// A run as `runs` and `status` print it with --json.
[[nodiscard]] Json to_json(const RunInfo& run);
[[nodiscard]] Json to_json(const RunStatus& status);
/// Its time in words and in Unix seconds, if the run has a reading.
void add_last_reading(const RunInfo& run, Json& json);

/// What a user wishes to amend, and back. The latter throws std::exception if it is malformed.
[[nodiscard]] Json to_json(const Amendment& wish);
[[nodiscard]] Amendment to_amendment(const Json& json);
[[nodiscard]] Json to_json(RunId run, const RecordedAmendment& recorded);

/// The same for a certificate that a user wishes to issue.
[[nodiscard]] Json to_json(const IssueWish& wish);
[[nodiscard]] IssueWish to_issue_wish(const Json& json);

}  // namespace borda::protocol
