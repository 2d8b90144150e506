#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

#include "daemon/engine/operator.h"
#include "drivers/async/loop.h"

namespace borda {

/// A command makes no sense for the run's state, or for any run.
class NotApplicable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct OpenRequest {
  std::int64_t number;  ///< A later request has a higher one.
  Request request;
};

/// An operator who answers through `borda confirm`.
class RemoteOperator final : public Operator {
 public:
  /// All operators of a queue share `last_number`, which outlives them.
  RemoteOperator(Loop& loop, std::int64_t& last_number)
      : confirmed_(loop), last_number_(last_number) {}

  Task<std::string> ask(const Request& request) override {
    const auto asking = std::make_shared<Asking>();
    asking->open = {++last_number_, request};
    open_ = asking;  // It lapses by itself if the engine stops waiting.
    while (!asking->answer) co_await confirmed_.wait();
    if (asking->is_taken_back) throw TakenBack();
    co_return asking->answer.value();
  }

  [[nodiscard]] std::optional<OpenRequest> open_request() const {
    const auto asking = open_.lock();
    if (!asking || asking->answer) return std::nullopt;
    return asking->open;
  }

  /// A request must be open.
  void confirm(const std::string& reading) {
    const auto asking = open_.lock();
    const bool wants_reading = asking->open.request.wants_reading;
    if (wants_reading == reading.empty()) {
      throw NotApplicable(wants_reading
                              ? "the run is waiting for a reading. Give it with --reading."
                              : "the run is not waiting for a reading now. See 'borda status'.");
    }
    asking->answer = reading;
    confirmed_.notify();
  }

  /// The same.
  void take_back() {
    const auto asking = open_.lock();
    if (!asking->open.request.can_go_back)
      throw NotApplicable("only a step of weighing by hand can be taken back.");
    asking->answer = "";
    asking->is_taken_back = true;
    confirmed_.notify();
  }

 private:
  struct Asking {
    OpenRequest open;
    std::optional<std::string> answer;
    bool is_taken_back = false;
  };

  Signal confirmed_;
  std::int64_t& last_number_;
  std::weak_ptr<Asking> open_;
};

}  // namespace borda
