#include "daemon/store/recorder.h"

#include <fmt/core.h>

#include "daemon/model/finding_kinds.h"

namespace borda {
namespace {

using namespace std::chrono_literals;

Duration offset_of(const Timestamp& time) {
  return time.utc.time_since_epoch() - time.monotonic.time_since_epoch();
}

}  // namespace

Recorder::Recorder(Store& store, RunId run, Loop& loop, Durability durability,
                   std::function<void(const Entry&)> seen)
    : store_(store),
      run_(run),
      loop_(loop),
      durability_(durability),
      seen_(std::move(seen)),
      clock_offset_(offset_of(loop.timestamp())),
      late_flush_(loop) {
  store.read(run, [&](const Entry& entry, std::string_view /*hash*/) {
    ++stored_;
    progress_.apply(entry);
    if (seen_) seen_(entry);
  });
}

void Recorder::note_clock_step(const Timestamp& time) {
  const Duration step = offset_of(time) - std::exchange(clock_offset_, offset_of(time));
  // Our choice: less than a second is NTP's ordinary slewing, and no report shows it.
  if (std::chrono::abs(step) < 1s) return;
  waiting_.push_back(note_entry(
      time,
      {finding::clock_stepped,
       fmt::format(
           "The computer's clock was changed by {:+.0f} s during the run. That does not affect the "
           "results, because Borda times the weighing with a clock that is never changed.",
           in_seconds(step))}));
}

void Recorder::add(Entry entry) {
  // While the disk is away for hours, the chatter of the wires must not fill the memory too.
  constexpr std::size_t most_waiting = 20'000;
  const bool chatter = entry.kind == EntryKind::sent || entry.kind == EntryKind::received ||
                       entry.kind == EntryKind::climate;
  if (chatter && waiting_.size() >= most_waiting) return;

  note_clock_step(loop_.timestamp());
  progress_.apply(entry);
  if (seen_) seen_(entry);
  waiting_.push_back(std::move(entry));
  if (!late_flush_.pending()) late_flush_.set_after(1s, [this] { offer(); });
}

bool Recorder::is_due() const {
  // Our choice: enough entries to make the cost of a commit small.
  constexpr std::size_t batch = 2000;
  return durability_ == Durability::each_commit || waiting_.size() >= batch;
}

Task<> Recorder::commit() {
  if (is_due()) co_await flush(loop_, 5s);
}

Task<> Recorder::flush(Loop& loop, Duration patience) {
  const Instant deadline = loop.now() + patience;
  for (;;) {
    try {
      write();
      co_return;
    } catch (const StorageError& error) {
      if (!error.locked() || loop.now() >= deadline) throw;
    }
    co_await sleep_for(loop, 50ms);
  }
}

void Recorder::write() {
  if (waiting_.empty()) return;
  store_.append(run_, stored_, waiting_);
  stored_ += std::ssize(waiting_);
  waiting_.clear();
  late_flush_.cancel();
}

void Recorder::offer() noexcept {
  try {
    if (is_due()) write();
  } catch (const std::exception&) {
    // The entries wait on.
  }
}

}  // namespace borda
