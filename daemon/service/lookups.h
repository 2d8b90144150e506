#pragma once

#include <functional>
#include <list>
#include <map>
#include <optional>
#include <string>

#include "drivers/async/background.h"

namespace borda {

/// Texts that take too long to find on the loop's thread. Each is looked up once, in the
/// background.
template <class Key>
class Lookups {
 public:
  /// `arrived` is called whenever one has been found.
  Lookups(Loop& loop, std::function<void()> arrived) : loop_(loop), arrived_(std::move(arrived)) {}

  /// Nothing while it is being looked up. `make_work` is called only if it has never been asked
  /// for. Work that throws gives an empty text.
  std::optional<std::string> get(const Key& key,
                                 const std::function<std::function<std::string()>()>& make_work) {
    jobs_.remove_if(std::mem_fn(&Job<>::done));
    if (!found_.contains(key)) {
      std::function<std::string()> work = make_work();
      found_[key];
      jobs_.emplace_back(look_up(key, in_background(loop_, std::move(work))), arrived_);
    }
    return found_.at(key);
  }
  void set(const Key& key, const std::string& text) { found_[key] = text; }
  void forget(const Key& key) { found_.erase(key); }

 private:
  Task<> look_up(Key key, Task<std::string> working) {
    std::string text;
    try {
      text = co_await working;
    } catch (const std::exception&) {
      // Whoever needs more than this text meets the same error, and reports it.
    }
    found_[key] = text;
  }

  Loop& loop_;
  std::function<void()> arrived_;
  std::map<Key, std::optional<std::string>> found_;
  std::list<Job<>> jobs_;
};

}  // namespace borda
