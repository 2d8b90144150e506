#pragma once

#include <functional>
#include <memory>

#include "drivers/async/loop.h"

namespace boost::asio {
class io_context;
}

namespace borda {

/// The loop of the real world, on Boost.Asio.
class RealLoop final : public Loop {
 public:
  RealLoop();
  ~RealLoop() override;

  [[nodiscard]] Instant now() const override;
  [[nodiscard]] UtcTime utc() const override;

  void offload(std::function<void()> work, std::function<void()> done) override;

  /// From now on SIGINT and SIGTERM call `action`, from the loop.
  void on_termination(std::function<void()> action);

  [[nodiscard]] boost::asio::io_context& io();

 private:
  void wait(std::optional<Instant> deadline) override;

  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace borda
