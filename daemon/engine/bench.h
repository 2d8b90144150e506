#pragma once

#include <memory>
#include <optional>
#include <string>

#include "daemon/engine/instrument_record.h"
#include "daemon/input/scheme.h"
#include "drivers/instrument.h"

namespace borda {

/// A run's comparator and exchanger, with their links.
class Bench {
 public:
  Bench(const Scheme& scheme, Loop& loop, Ports& ports, InstrumentRecord& record);

  [[nodiscard]] Comparator& comparator() const { return *comparator_; }
  /// Null if loads are placed by hand.
  [[nodiscard]] Exchanger* exchanger() const { return exchanger_.get(); }

  /// Brings both into step, checks who they are and asks where the exchanger is. Throws Fault.
  Task<> connect();
  /// Closes the ports, so that the next `connect` opens them afresh.
  void disconnect();

  /// Does what can be done to get the load off the pan, whatever state the dialogue is in.
  /// Gives the reason if it cannot. It moves nothing on a port where a stranger has answered.
  Task<std::optional<std::string>> clear_pan();

 private:
  Task<> connect(Instrument& instrument);

  InstrumentRecord& record_;
  Link comparator_link_;
  std::optional<Link> exchanger_link_;  ///< If it has one of its own.
  std::unique_ptr<Comparator> comparator_;
  std::unique_ptr<Exchanger> exchanger_;
};

}  // namespace borda
