#include "daemon/engine/station_pool.h"

#include <algorithm>

#include "drivers/registry.h"

namespace borda {
namespace {

using namespace std::chrono_literals;

template <class Q>
bool jumps(std::optional<Q> before, std::optional<Q> now, Q most) {
  return before && (!now || abs(*now - *before) > most);
}

/// Text has no checksum, so a sudden change may be a damaged digit.
bool is_sudden(const ClimateValues& before, const ClimateValues& now) {
  return jumps(before.temperature, now.temperature, 0.2 * units::kelvin) ||
         jumps(before.pressure, now.pressure, 0.5 * units::hpa) ||
         jumps(before.humidity, now.humidity, 3 * units::percent) ||
         jumps(before.dew_point, now.dew_point, units::kelvin) ||
         jumps(before.co2, now.co2, 50 * units::ppm) ||
         jumps(before.resistance, now.resistance, 8e-4 * before.resistance.value_or(Resistance{}));
}

}  // namespace

Task<StationLine::Turn> StationLine::take_turn() {
  const int ticket = queue_.emplace_back(queue_.empty() ? 0 : queue_.back() + 1);
  const auto give_up = [ticket](StationLine* line) {
    line->queue_.remove(ticket);
    line->freed_.notify();
  };
  Turn turn(this, give_up);
  while (queue_.front() != ticket) co_await freed_.wait();
  co_return turn;
}

StationMonitor::StationMonitor(Loop& loop, std::shared_ptr<StationLine> line,
                               const Connection& connection)
    : loop_(loop),
      line_(std::move(line)),
      station_(make<ClimateStation>(connection, line_->link)),
      used_(connection.settings.used),
      wake_(loop) {
  job_.emplace(run());
}

StationMonitor::~StationMonitor() {
  if (line_->last_speaker == this) line_->link.set_tap({});
}

Task<StationLine::Turn> StationMonitor::take_turn() {
  StationLine::Turn turn = co_await line_->take_turn();
  line_->last_speaker = this;
  line_->link.set_tap(
      [this](const std::string& /*instrument*/, Direction direction, const Line& line) {
        for (const Listener* listener : listeners_) listener->line(direction, line);
      });
  co_return turn;
}

Task<> StationMonitor::take_leave() {
  if (listeners_.size() > 1 || farewell_.empty()) co_return;
  job_.reset();
  try {
    const StationLine::Turn turn = co_await take_turn();
    co_await station_->hand_back(farewell_);
  } catch (const Fault&) {
    // It stays under remote control, which harms no measurement.
  }
  connected_on_ = 0;
  job_.emplace(run());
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
  // A server may have closed a connection that it thought idle.
  if (connected_on_ == 0 || connected_on_ != line_->link.opening()) {
    identity_ = co_await station_->connect();
    farewell_ = co_await station_->read_settings();
    connected_on_ = line_->link.opening();
  }
  ClimateSample sample = co_await station_->sample();
  station_->require_usable(sample);
  if (is_sudden(previous_, sample.values.only(used_))) {
    sample = co_await station_->sample();
    station_->require_usable(sample);
  }
  previous_ = sample.values.only(used_);
  co_return sample;
}

Task<> StationMonitor::run() {
  while (!hurried_) co_await wake_.wait();  // Until the first listener asks.
  hurried_ = false;
  for (int failures = 0;;) {
    const Instant started = loop_.now();
    StationLine::Turn turn = co_await take_turn();
    try {
      const ClimateSample sample = co_await take_sample();
      failures = 0;
      hurried_ = false;
      for (const Listener* listener : listeners_) listener->sample(identity_, sample);
    } catch (const Fault& fault) {
      if (++failures > 1 || fault.kind() == FaultKind::link) line_->link.close();
      for (const Listener* listener : listeners_) listener->fault(fault);
    }
    turn.reset();
    if (failures == 0) {
      co_await pause(started + interval() - loop_.now());
    } else {
      // The pause grows by a second with each failure, up to a minute, which is our choice.
      co_await pause(std::min<Duration>(interval(), std::min(failures - 1, 60) * 1s));
    }
  }
}

std::shared_ptr<StationMonitor> StationPool::acquire(const Connection& connection) {
  const auto is_gone = [](const auto& entry) { return entry.second.expired(); };
  std::erase_if(monitors_, is_gone);
  std::erase_if(lines_, is_gone);
  const std::string address = canonical_address(connection.endpoint);
  std::shared_ptr<StationLine> line = lines_[address].lock();
  if (!line)
    lines_[address] = line = std::make_shared<StationLine>(loop_, ports_, connection.endpoint);

  std::string key = address + "\n" + connection.driver;
  for (const auto& [name, value] : connection.settings.options)
    key.append("\n").append(name).append("=").append(value);
  for (const Channel channel : connection.settings.used) key.append("\n").append(name_of(channel));
  if (connection.settings.gives_all_used) key += "\nall";
  // Some are asked for their serial number only if there is one to check.
  if (connection.settings.serial_number) key += "\nidentified";
  std::shared_ptr<StationMonitor> monitor = monitors_[key].lock();
  if (!monitor)
    monitors_[key] = monitor = std::make_shared<StationMonitor>(loop_, line, connection);
  return monitor;
}

}  // namespace borda
