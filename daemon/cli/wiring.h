#pragma once

#include <fstream>
#include <memory>
#include <optional>

#include "daemon/cli/commands.h"
#include "drivers/async/real_loop.h"
#include "drivers/registry.h"
#include "drivers/transport/capture.h"

namespace borda::cli {

/// The clock and the ports that a command works with: the machine's own, with every byte copied to
/// the file of --capture if there is one; or, in virtual time, the capture of --replay.
class Wiring {
 public:
  /// With --replay, the capture must know some of the `needed` ports. Throws InputError and
  /// UsageError.
  Wiring(const Options& options, const std::vector<const Connection*>& needed);

  [[nodiscard]] RealLoop& real_loop() { return real_loop_; }
  [[nodiscard]] Loop& loop() {
    return virtual_loop_ ? static_cast<Loop&>(*virtual_loop_) : real_loop_;
  }
  [[nodiscard]] Ports& ports() { return capturing_ ? *capturing_ : *ports_; }

 private:
  void record(const WireEvent& event);

  RealLoop real_loop_;
  std::optional<VirtualLoop> virtual_loop_;
  std::ofstream capture_;
  std::unique_ptr<Ports> ports_;
  std::optional<CapturingPorts> capturing_;
};

}  // namespace borda::cli
