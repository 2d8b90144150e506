#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "drivers/async/loop.h"
#include "drivers/transport/line_framer.h"
#include "drivers/transport/port.h"

namespace borda::sim {

/// The instruments' end of one cable. Several devices may share it.
class Wire {
 public:
  /// Takes a command without its terminator, and says whether it was this device's.
  using Device = std::function<bool(std::string_view command)>;

  void attach(Device device) { devices_.push_back(std::move(device)); }

  /// What to say to a command that is nobody's.
  void set_refusal(std::string bytes) { refusal_ = std::move(bytes); }

  void set_framing(Framing framing) { framer_.set_framing(std::move(framing)); }
  /// Where the devices' words go. Without a listener they are lost, as on a pulled cable.
  void set_listener(std::function<void(std::string_view bytes)> listener);

  void receive(std::string_view bytes);
  void say(std::string_view bytes) const;

 private:
  std::vector<Device> devices_;
  std::string refusal_;
  std::function<void(std::string_view)> listener_;
  LineFramer framer_;
};

/// What speaks a protocol on a wire, for as long as it lives.
class Speaker {
 public:
  Speaker() = default;
  Speaker(const Speaker&) = delete;
  Speaker& operator=(const Speaker&) = delete;
  virtual ~Speaker() = default;
};

/// Ports that lead to simulated wires, in this process and in the loop's time.
class MemoryPorts final : public Ports {
 public:
  explicit MemoryPorts(Loop& loop) : loop_(loop) {}

  /// The wire at an address, which exists from the first time that it is asked for.
  Wire& wire(const std::string& address) { return wires_[address]; }

  [[nodiscard]] std::unique_ptr<Port> open(const Endpoint& endpoint, PortEvents events) override;

 private:
  Loop& loop_;
  std::map<std::string, Wire> wires_;
};

}  // namespace borda::sim
