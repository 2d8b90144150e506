#pragma once

#include "daemon/service/queue.h"

/// What the source files of the queue share.
namespace borda {

/// A process died while it had this run. Someone who pressed Ctrl-C wanted it to stop.
[[nodiscard]] inline bool was_cut_off(const RunInfo& run) {
  return run.state == RunState::running || run.state == RunState::suspended ||
         run.state == RunState::measured ||
         (run.state == RunState::interrupted && run.header.queued);
}

[[nodiscard]] inline bool wants_to_start(const RunInfo& run) {
  return was_cut_off(run) ||
         (run.state == RunState::queued && (run.header.queued || run.entries > 0));
}

struct Queue::Active {
  Active(const Host& host, const RunInfo& run, std::string taken, std::int64_t& last_request)
      : person(host.loop, last_request),
        session(host, run, person, false),
        resource(std::move(taken)) {}

  RemoteOperator person;
  Session session;
  std::string resource;
  bool continue_after_pause = false;
  std::optional<Job<Outcome>> job;
};

}  // namespace borda
