#include "daemon/engine/station_pool.h"

#include <algorithm>

#include "drivers/catalogue.h"

namespace borda {
namespace {

using namespace std::chrono_literals;

template <class Q>
bool outside(std::optional<Q> value, Q low, Q high) {
  return value && (*value < low || *value > high);
}

/// No room is like this; a line that has lost a digit or a letter of its unit can be.
bool is_impossible(const ClimateValues& values) {
  return outside(values.temperature, 0 * units::celsius, 50 * units::celsius) ||
         outside(values.pressure, 200 * units::hpa, 2000 * units::hpa) ||
         outside(values.humidity, 0 * units::percent, 100 * units::percent);
}

template <class Q>
bool jumps(std::optional<Q> before, std::optional<Q> now, Q most) {
  return before && (!now || abs(*now - *before) > most);
}

/// Text has no checksum, so a sudden change may be a damaged digit.
bool is_sudden(const ClimateValues& before, const ClimateValues& now) {
  return jumps(before.temperature, now.temperature, 0.2 * units::kelvin) ||
         jumps(before.pressure, now.pressure, 0.5 * units::hpa) ||
         jumps(before.humidity, now.humidity, 3 * units::percent);
}

}  // namespace

StationMonitor::StationMonitor(Loop& loop, Ports& ports, const Connection& connection)
    : loop_(loop),
      link_(loop, ports, connection.endpoint),
      station_(find_driver<ClimateStation>(connection.driver)->make(link_, connection.settings)),
      wake_(loop),
      job_(run()) {
  link_.set_tap([this](const std::string& /*instrument*/, Direction direction, const Line& line) {
    for (const Listener* listener : listeners_) listener->line(direction, line);
  });
}

void StationMonitor::add(const Listener& listener) {
  listeners_.push_back(&listener);
}

void StationMonitor::remove(const Listener& listener) {
  listeners_.remove(&listener);
}

void StationMonitor::hurry() {
  hurried_ = true;
  wake_.notify();
}

Duration StationMonitor::interval() const {
  Duration shortest = 1h;
  for (const Listener* listener : listeners_) shortest = std::min(shortest, listener->interval);
  return shortest;
}

Task<> StationMonitor::pause(Duration duration) {
  // Always a real wait, so that failures in a row cannot hold up the loop.
  co_await wake_.wait(loop_.now() + (hurried_ ? Duration{} : duration));
  hurried_ = false;
}

Task<ClimateSample> StationMonitor::take_sample() {
  if (!identity_) identity_ = co_await station_->connect();
  ClimateSample sample = co_await station_->sample();
  if (is_sudden(previous_, sample.values)) sample = co_await station_->sample();
  if (is_impossible(sample.values)) {
    throw link_.bad_reply(FaultKind::garbage, sample.line, "those values are not of a room");
  }
  previous_ = sample.values;
  co_return sample;
}

Task<> StationMonitor::run() {
  while (!hurried_) co_await wake_.wait();  // Until the first listener asks.
  hurried_ = false;
  for (int failures = 0;;) {
    const Instant started = loop_.now();
    try {
      const ClimateSample sample = co_await take_sample();
      failures = 0;
      hurried_ = false;
      for (const Listener* listener : listeners_) listener->sample(*identity_, sample);
    } catch (const Fault& fault) {
      if (++failures > 1 || fault.kind() == FaultKind::link) {
        link_.close();
        identity_.reset();
      }
      for (const Listener* listener : listeners_) listener->fault(fault);
    }
    if (failures == 0) {
      co_await pause(started + interval() - loop_.now());
    } else {
      co_await pause(std::min<Duration>(interval(), std::min(failures - 1, 60) * 1s));
    }
  }
}

std::shared_ptr<StationMonitor> StationPool::acquire(const Connection& connection) {
  std::erase_if(monitors_, [](const auto& entry) { return entry.second.expired(); });
  std::weak_ptr<StationMonitor>& held = monitors_[canonical_address(connection.endpoint)];
  std::shared_ptr<StationMonitor> monitor = held.lock();
  if (!monitor) held = monitor = std::make_shared<StationMonitor>(loop_, ports_, connection);
  return monitor;
}

}  // namespace borda
