#pragma once

#include <functional>
#include <list>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "daemon/input/lab.h"
#include "drivers/async/signal.h"
#include "drivers/instrument.h"

namespace borda {

/// Samples one climate station for as long as any run listens, beside whatever else goes on.
/// It never gives up: each listener decides how long it can do without.
class StationMonitor {
 public:
  struct Listener {
    Duration interval;
    std::function<void(Direction, const Line&)> line;
    std::function<void(const Identity&, const ClimateSample&)> sample;
    std::function<void(const Fault&)> fault;
  };

  StationMonitor(Loop& loop, Ports& ports, const Connection& connection);

  /// The listener must be removed before it is destroyed.
  void add(const Listener& listener);
  void remove(const Listener& listener);

  /// Takes the next sample, or makes the next try, now.
  void hurry();

 private:
  Task<> run();
  Task<ClimateSample> take_sample();
  Task<> pause(Duration duration);
  [[nodiscard]] Duration interval() const;

  Loop& loop_;
  Link link_;
  std::unique_ptr<ClimateStation> station_;
  std::list<const Listener*> listeners_;
  std::optional<Identity> identity_;  ///< While connected.
  ClimateValues previous_;
  bool hurried_ = false;
  Signal wake_;
  Job<> job_;
};

/// Lets runs share a station: there is one monitor for each port, while somebody holds it.
class StationPool {
 public:
  StationPool(Loop& loop, Ports& ports) : loop_(loop), ports_(ports) {}

  [[nodiscard]] std::shared_ptr<StationMonitor> acquire(const Connection& connection);

 private:
  Loop& loop_;
  Ports& ports_;
  std::map<std::string, std::weak_ptr<StationMonitor>> monitors_;
};

}  // namespace borda
