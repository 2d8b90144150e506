#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/time.h"
#include "daemon/model/run_id.h"
#include "drivers/async/loop.h"

namespace borda {

enum class Level {
  detail,  ///< Each reading. A terminal shows these in its progress line only.
  info,
  warning,
  error,
};

struct LogLine {
  Level level;
  UtcTime time;
  std::string text;
  std::optional<RunId> run;  ///< That it is about.
};

/// Where events are told, one line each. The log is for watching; the journal is the record.
class Log {
 public:
  virtual ~Log() = default;
  virtual void write(const LogLine& entry) = 0;
  /// Replaces the one line that says how far the work is, where there is a terminal to show it.
  virtual void show_progress(std::string_view /*text*/) {}
  [[nodiscard]] virtual bool shows_progress() const { return false; }
};

/// A log that dates its lines by a loop and begins each with the same words.
class Logger {
 public:
  Logger(Log& log, const Loop& loop, std::string prefix, std::optional<RunId> run = std::nullopt)
      : log_(log), loop_(loop), prefix_(std::move(prefix)), run_(run) {}

  void write(Level level, std::string_view text) const {
    log_.write({level, loop_.utc(), prefix_ + std::string(text), run_});
  }
  void info(std::string_view text) const { write(Level::info, text); }
  void warning(std::string_view text) const { write(Level::warning, text); }
  void show_progress(std::string_view text) const { log_.show_progress(text); }
  [[nodiscard]] bool shows_progress() const { return log_.shows_progress(); }

 private:
  Log& log_;
  const Loop& loop_;
  std::string prefix_;
  std::optional<RunId> run_;
};

}  // namespace borda
