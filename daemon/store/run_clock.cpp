#include "daemon/store/run_clock.h"

#include <algorithm>

namespace borda {

void RunClock::apply(const Entry& entry) {
  if (entry.kind == EntryKind::session && (!latest_ || entry.label != boot_)) {
    const Duration by_now =
        latest_ ? age(*latest_) + std::max(entry.time.utc - latest_->utc, Duration{}) : Duration{};
    origin_ = entry.time.monotonic - by_now;
    boot_ = entry.label;
  }
  // Other kinds may be written between sessions, and so on the clock of another boot.
  if (entry.kind == EntryKind::session || entry.kind == EntryKind::received ||
      entry.kind == EntryKind::done)
    latest_ = entry.time;
}

}  // namespace borda
