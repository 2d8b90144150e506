#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "drivers/fault.h"
#include "drivers/transport/endpoint.h"

namespace borda {

/// What happens on a port. None of these is called after `lost`, or after the port is destroyed.
struct PortEvents {
  std::function<void()> opened;
  std::function<void(std::string_view bytes)> received;
  /// The port could not be opened, or was closed from the other side.
  std::function<void(FaultKind kind, const std::string& reason)> lost;
};

/// A stream of bytes to an instrument. Destroying it closes it.
class Port {
 public:
  virtual ~Port() = default;
  /// Queues the bytes and returns at once.
  virtual void write(std::string_view bytes) = 0;
};

/// The source of ports: the machine's own, or a simulated laboratory's.
class Ports {
 public:
  virtual ~Ports() = default;
  /// Starts to open a port. `opened` or `lost` follows, perhaps before this returns.
  [[nodiscard]] virtual std::unique_ptr<Port> open(const Endpoint& endpoint, PortEvents events) = 0;
};

}  // namespace borda
