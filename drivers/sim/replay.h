#pragma once

#include <map>
#include <string>
#include <vector>

#include "drivers/transport/capture.h"

namespace borda::sim {

/// Ports behind which a capture plays the instruments' part.
///
/// A command is looked for in the capture from where the one before it was found. All that followed
/// it there, up to the next command, follows it again after the same delays: late, damaged and
/// unasked bytes, and the loss of the port. A command that is not found gets no answer.
class ReplayPorts final : public Ports {
 public:
  ReplayPorts(Loop& loop, const std::vector<WireEvent>& capture);

  [[nodiscard]] bool has(const std::string& address) const { return tapes_.contains(address); }
  [[nodiscard]] std::unique_ptr<Port> open(const Endpoint& endpoint, PortEvents events) override;

 private:
  struct Tape {
    std::vector<WireEvent> events;
    std::size_t next = 0;
  };
  class Player;

  Loop& loop_;
  std::map<std::string, Tape> tapes_;
};

}  // namespace borda::sim
