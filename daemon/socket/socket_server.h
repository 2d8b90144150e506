#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "drivers/async/real_loop.h"

namespace borda {

/// One client, as the code that answers it sees it.
class Peer {
 public:
  virtual ~Peer() = default;
  /// Queues the bytes and returns at once.
  virtual void send(std::string_view bytes) = 0;
  /// The bytes that the client has not taken yet.
  [[nodiscard]] virtual std::size_t backlog() const = 0;
};

/// Listens on a Unix socket that only its owner and one group can open. Each client sends one line,
/// which a task of its own answers; that task is cancelled if the client goes away.
///
/// No client can hold up the loop. A request must be whole within 10 s and within
/// `largest_request`, an answer must be taken within 10 s, and at most 128 clients are served.
class SocketServer {
 public:
  using Answer = std::function<Task<>(std::string request, Peer& peer)>;

  /// Takes the place of a dead daemon's socket. Throws std::runtime_error if a live one is there,
  /// or anything that is not a socket. An empty `group` leaves the process's own. An error ends
  /// with the `remedy`.
  SocketServer(RealLoop& loop, const std::string& path, const std::string& group,
               std::size_t largest_request, Answer answer, std::string_view remedy);
  ~SocketServer();

 private:
  class State;
  std::shared_ptr<State> state_;
};

}  // namespace borda
