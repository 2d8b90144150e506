#pragma once

#include <cstdint>
#include <deque>
#include <string>

#include "daemon/service/queue.h"
#include "daemon/socket/socket_server.h"
#include "daemon/text/json.h"

namespace borda {

/// Answers the requests of protocol.h. It trusts nothing in them, and opens no file for them.
class Dispatcher {
 public:
  Dispatcher(const Host& host, const ServiceConfig& config, Queue& queue);

  /// Throws nothing: whatever goes wrong goes to the client.
  Task<> answer(std::string request, Peer& peer);

  /// Takes each line of the daemon's log, for `tail`.
  void add_log_line(const std::string& line, std::optional<RunId> run);

 private:
  struct KeptLine {
    std::string text;
    std::optional<RunId> run;
  };

  Task<> dispatch(const Json& request, Peer& peer);
  Task<> submit(const Json& request, Peer& peer);
  Task<> change_history(const Json& request, Peer& peer);
  Task<> amend(const Json& request, Peer& peer);
  Task<> issue(const Json& request, Peer& peer);
  Task<> wait(RunId run, Peer& peer);
  Task<> await_request(std::optional<RunId> run, bool while_active, Peer& peer);
  [[nodiscard]] RunId answer_request(const Json& request, bool goes_back);
  Task<> tail(std::optional<RunId> run, Peer& peer);
  Task<> report_halt(RunId run, Peer& peer);
  [[nodiscard]] bool has_ended(RunId run);

  const Host& host_;
  const ServiceConfig& config_;
  Queue& queue_;
  std::string database_;
  std::deque<KeptLine> log_;  ///< The latest lines.
  std::int64_t lines_logged_ = 0;
  int waiting_ = 0;
  int following_ = 0;
  int issuing_ = 0;
};

}  // namespace borda
