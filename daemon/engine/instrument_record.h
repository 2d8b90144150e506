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
  InstrumentRecord(Recorder& recorder, const Loop& loop, const Voice& voice)
      : recorder_(recorder), loop_(loop), voice_(voice) {}

  void line(const std::string& instrument, Direction direction, const Line& line);

  /// Throws Fault if the instrument gave another serial number earlier in the run.
  void identity(const std::string& instrument, const Identity& identity);

 private:
  Recorder& recorder_;
  const Loop& loop_;
  const Voice& voice_;
  std::set<std::string> introduced_;
};

}  // namespace borda
