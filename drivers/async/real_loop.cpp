#include "drivers/async/real_loop.h"

#include <csignal>
#include <list>
#include <optional>
#include <thread>
#include <utility>

#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>

namespace borda {

namespace asio = boost::asio;

struct RealLoop::State {
  asio::io_context io{1};
  asio::executor_work_guard<asio::io_context::executor_type> keep_running{io.get_executor()};
  asio::steady_timer alarm{io};
  std::optional<Instant> alarm_time;
  asio::signal_set signals{io};
  std::function<void()> on_signal;
  std::list<std::jthread> workers;  // Last, so that they are joined first.

  void await_signal() {
    signals.async_wait([this](const boost::system::error_code& error, int /*number*/) {
      if (error) return;
      await_signal();
      on_signal();
    });
  }
};

RealLoop::RealLoop() : state_(std::make_unique<State>()) {}
RealLoop::~RealLoop() = default;

Instant RealLoop::now() const {
  return std::chrono::floor<Duration>(std::chrono::steady_clock::now());
}

UtcTime RealLoop::utc() const {
  return std::chrono::floor<Duration>(std::chrono::system_clock::now());
}

asio::io_context& RealLoop::io() {
  return state_->io;
}

void RealLoop::offload(std::function<void()> work, std::function<void()> done) {
  State& state = *state_;
  const auto worker = state.workers.emplace(state.workers.end());
  *worker =
      std::jthread([&state, worker, work = std::move(work), done = std::move(done)]() mutable {
        std::exchange(work, nullptr)();  // What it holds is freed on this thread too.
        asio::post(state.io, [&state, worker, done = std::move(done)] {
          state.workers.erase(worker);
          done();
        });
      });
}

void RealLoop::on_termination(std::function<void()> action) {
  const bool first = !state_->on_signal;
  state_->on_signal = std::move(action);
  if (!first) return;
  state_->signals.add(SIGINT);
  state_->signals.add(SIGTERM);
  state_->await_signal();
}

void RealLoop::wait(std::optional<Instant> deadline) {
  if (deadline && *deadline <= now()) {
    // Bounded, so that a chattering port cannot starve the timers.
    constexpr int most_handlers = 64;
    for (int handled = 0; handled < most_handlers; ++handled) {
      if (state_->io.poll_one() == 0) break;
    }
    return;
  }
  if (deadline && deadline != state_->alarm_time) {
    state_->alarm_time = deadline;
    state_->alarm.expires_at(*deadline);
    state_->alarm.async_wait([](const boost::system::error_code& /*error*/) {});
  }
  state_->io.run_one();
}

}  // namespace borda
