#pragma once

#include <memory>
#include <optional>
#include <string>

#include "daemon/engine/instrument_record.h"
#include "daemon/model/scheme.h"
#include "drivers/instrument.h"

namespace borda {

/// A run's comparator, exchanger and pressure controller, with their links.
class Bench {
 public:
  Bench(const Scheme& scheme, Loop& loop, Ports& ports, InstrumentRecord& record);

  /// Null if it is read by hand.
  [[nodiscard]] Comparator* comparator() const { return comparator_.get(); }
  /// Null if loads are placed by hand.
  [[nodiscard]] Exchanger* exchanger() const { return exchanger_.get(); }

  /// Null if there is none.
  [[nodiscard]] PressureController* pressure_controller() const { return controller_.get(); }

  /// Brings each into step, checks who they are, asks where the exchanger is and sets them up for
  /// the run. Throws Fault and StorageError.
  Task<> connect();
  /// Closes the ports, so that the next `connect` opens them afresh.
  void disconnect();

  /// Does what can be done to get the load off the pan, whatever state the dialogue is in.
  /// Gives the reason if it cannot. It moves nothing on a port where a stranger has answered.
  Task<std::optional<std::string>> clear_pan();
  /// The same for ending the controller's work.
  Task<std::optional<std::string>> release_pressure();

  /// The same for the settings that the run has changed, of which it tells in the result.
  /// `in_step` says that nothing has gone wrong since the last exchange.
  Task<> hand_back(bool in_step);

 private:
  Task<> connect(Instrument& instrument);
  Task<> take_over(Instrument& instrument);
  Task<> hand_back(Instrument& instrument, bool in_step);

  InstrumentRecord& record_;
  Link comparator_link_;
  std::optional<Link> exchanger_link_;  ///< If it has one of its own.
  std::unique_ptr<Comparator> comparator_;
  std::unique_ptr<Exchanger> exchanger_;
  std::optional<Link> controller_link_;
  std::unique_ptr<PressureController> controller_;
};

}  // namespace borda
