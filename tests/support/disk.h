#pragma once

#include <map>
#include <string>

namespace borda::test {

/// Stands between SQLite and its files while it exists. There can be one at a time.
class Disk {
 public:
  Disk();
  Disk(const Disk&) = delete;
  Disk& operator=(const Disk&) = delete;
  ~Disk();

  bool full = false;        ///< Every write fails.
  bool sync_fails = false;  ///< Writes succeed, and then the wait for them reports an error.
  /// Whether to keep what `after_power_cut` needs. Set it before the database is made.
  bool remembers = false;

  /// What each file would hold if the power went now: only what has been synchronised.
  [[nodiscard]] const std::map<std::string, std::string>& after_power_cut() const {
    return durable_;
  }

 private:
  struct Hooks;
  std::map<std::string, std::string> durable_;
};

}  // namespace borda::test
