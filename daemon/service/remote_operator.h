#pragma once

#include <memory>
#include <optional>
#include <string>

#include "daemon/service/queue.h"

namespace borda {

/// An operator who answers through `borda confirm`.
class RemoteOperator final : public Operator {
 public:
  explicit RemoteOperator(Loop& loop) : confirmed_(loop) {}

  Task<std::string> ask(const Request& request) override {
    const auto answer = std::make_shared<std::optional<std::string>>();
    open_ = answer;  // It lapses by itself if the engine stops waiting.
    wants_reading_ = request.wants_reading;
    while (!*answer) co_await confirmed_.wait();
    co_return answer->value();
  }

  [[nodiscard]] bool is_asked() const {
    const auto answer = open_.lock();
    return answer && !*answer;
  }

  void confirm(const std::string& reading) {
    if (wants_reading_ == reading.empty()) {
      throw NotApplicable(wants_reading_ ? "a reading is wanted. Give it with --reading."
                                         : "no reading is wanted now. See 'borda status'.");
    }
    if (const auto answer = open_.lock()) *answer = reading;
    confirmed_.notify();
  }

 private:
  Signal confirmed_;
  std::weak_ptr<std::optional<std::string>> open_;
  bool wants_reading_ = false;
};

}  // namespace borda
