#pragma once

#include <vector>

#include "daemon/service/queue.h"
#include "daemon/socket/socket_server.h"

namespace borda {

/// Answers `status`, for the daemon or for a run in the foreground. Provisional results can be
/// large, so they are put in on another thread.
Task<> answer_status(const Host& host, std::vector<RunStatus> runs, bool is_idle, Peer& peer);

/// Where a process that measures in the foreground answers `status`, and nothing else.
[[nodiscard]] inline std::string foreground_socket(const std::string& database) {
  return real_path(database) + ".sock";
}

}  // namespace borda
