#pragma once

#include <deque>
#include <list>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "daemon/simulation/simulated_lab.h"
#include "drivers/sim/server.h"

namespace borda {

/// A simulated laboratory in real time that other programs can reach: each serial port becomes a
/// pty, and each TCP port one on 127.0.0.1.
class ServedLab {
 public:
  struct Instrument {
    std::string name;
    std::string driver;
    std::string address;
  };

  /// The scheme's instruments. An exchanger starts with the plan's first loading.
  ServedLab(RealLoop& loop, const Scheme& scheme);
  /// Every instrument that has a port. An exchanger holds the first weights that it can weigh.
  ServedLab(RealLoop& loop, const Lab& lab);

  [[nodiscard]] const std::vector<Instrument>& instruments() const { return instruments_; }
  /// Each weight's true mass minus nominal.
  [[nodiscard]] std::map<std::string, Mass> planted() const;
  /// One line for each exchanger.
  [[nodiscard]] const std::string& what_is_loaded() const { return loaded_; }

  /// Whether the plan asks more of the operator.
  [[nodiscard]] bool has_more_to_load() const { return !requests_.empty(); }
  /// Does the next of that, at this comparator if it is one's name, and says what it was.
  std::string load_next(const std::string& comparator);

 private:
  struct Errand {
    std::string comparator;
    Request request;
  };

  void add(Scheme scheme);
  void serve(const Connection& connection);

  RealLoop& loop_;
  sim::MemoryPorts wires_;
  std::list<Scheme> schemes_;
  std::list<SimulatedLab> labs_;
  std::map<std::string, std::unique_ptr<sim::Server>> servers_;  ///< By the address in the file.
  std::vector<Instrument> instruments_;
  std::map<std::string, std::pair<const Scheme*, SimulatedLab*>> labs_by_comparator_;
  std::deque<Errand> requests_;
  std::string loaded_;
};

}  // namespace borda
