#pragma once

#include <memory>
#include <string>

#include "drivers/async/real_loop.h"
#include "drivers/sim/wire.h"

namespace borda::sim {

/// A simulated wire that any program can reach, for as long as this object lives.
class Server {
 public:
  virtual ~Server() = default;
  /// As it is written in a lab file.
  [[nodiscard]] virtual std::string address() const = 0;
};

/// On a new pty. Throws std::system_error.
[[nodiscard]] std::unique_ptr<Server> serve_on_pty(RealLoop& loop, Wire& wire);

/// On a free TCP port of 127.0.0.1. A new client takes the place of the one before.
[[nodiscard]] std::unique_ptr<Server> serve_on_loopback(RealLoop& loop, Wire& wire);

}  // namespace borda::sim
