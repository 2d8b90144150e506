#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <optional>

#include "drivers/async/signal.h"

namespace borda {

/// Does `work` off the loop's thread, and gives its value or throws its exception. The work must
/// own all that it uses, since it goes on even if this task is cancelled.
template <class T>
Task<T> in_background(Loop& loop, std::function<T()> work) {
  struct Shared {
    std::optional<T> value;
    std::exception_ptr error;
    bool done = false;
  };
  const auto shared = std::make_shared<Shared>();
  const auto finished = std::make_shared<Signal>(loop);
  loop.offload(
      [shared, work = std::move(work)] {
        try {
          shared->value.emplace(work());
        } catch (...) {
          shared->error = std::current_exception();
        }
      },
      [shared, waiter = std::weak_ptr(finished)] {
        shared->done = true;
        if (const auto signal = waiter.lock()) signal->notify();
      });
  while (!shared->done) co_await finished->wait();
  if (shared->error) std::rethrow_exception(shared->error);
  co_return std::move(*shared->value);
}

}  // namespace borda
