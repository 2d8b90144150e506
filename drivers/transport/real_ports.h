#pragma once

#include "drivers/async/real_loop.h"
#include "drivers/transport/port.h"

namespace borda {

/// This machine's serial ports and TCP connections. A serial port is locked while it is open.
class RealPorts final : public Ports {
 public:
  explicit RealPorts(RealLoop& loop) : loop_(loop) {}
  [[nodiscard]] std::unique_ptr<Port> open(const Endpoint& endpoint, PortEvents events) override;

 private:
  RealLoop& loop_;
};

}  // namespace borda
