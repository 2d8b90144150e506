#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include "daemon/text/json.h"

namespace borda {

/// No daemon answers, or it went away in the middle.
class NoDaemon : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The daemon refuses a request, and says with which exit status.
class Refused : public std::runtime_error {
 public:
  Refused(const std::string& message, int status) : std::runtime_error(message), status_(status) {}
  [[nodiscard]] int status() const { return status_; }

 private:
  int status_;
};

/// One request to the daemon, and its answer. This blocks: a client has nothing else to do.
class Call {
 public:
  /// Unless `patient`, the daemon must answer within a minute. Throws NoDaemon, which gives the
  /// `remedy` if nobody listens.
  Call(const std::string& socket_path, Json request, bool patient, std::string_view remedy);
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call();

  /// The next line of the answer, without the daemon's versions. Throws NoDaemon or Refused.
  [[nodiscard]] Json next();

  /// What to do, if the daemon has answered and is of another version than this program.
  [[nodiscard]] const std::optional<std::string>& advice() const { return advice_; }

 private:
  int socket_ = -1;
  std::string received_;
  std::optional<std::string> advice_;
};

}  // namespace borda
