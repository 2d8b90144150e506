#pragma once

#include <set>
#include <string>

#include "daemon/log/log.h"
#include "daemon/store/recorder.h"
#include "drivers/instrument.h"

namespace borda {

/// Puts what instruments say of themselves, and every raw line, into a run's journal.
class InstrumentRecord {
 public:
  InstrumentRecord(Recorder& recorder, const Loop& loop, const Logger& logger)
      : recorder_(recorder), loop_(loop), logger_(logger) {}

  void line(const std::string& instrument, Direction direction, const Line& line);

  /// Throws Fault if the instrument gave another serial number earlier in the run.
  void identity(const std::string& instrument, const Identity& identity);

  /// Something that the result must mention.
  void note(const Finding& found);

  /// Nothing unless the run has taken the instrument over, and not handed it back.
  [[nodiscard]] std::optional<Restoration> to_restore(const std::string& instrument) const;
  /// Durable when it ends, so the settings may be changed then. Throws StorageError.
  Task<> will_change(const std::string& instrument, const Restoration& original);
  void restored(const std::string& instrument);

 private:
  void mark_simulated(const std::string& instrument);

  Recorder& recorder_;
  const Loop& loop_;
  const Logger& logger_;
  std::set<std::string> introduced_;
  std::set<std::string> simulated_;
  std::set<std::string> noted_;
};

}  // namespace borda
