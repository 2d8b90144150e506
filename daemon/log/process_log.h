#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>

#include "daemon/log/log.h"

namespace borda {

struct LogOptions {
  std::string file;
  std::size_t rotate_at_bytes = std::size_t{10} << 20U;
  std::size_t old_files = 9;
  /// For a simulation in virtual time, which would rather wait for standard error than drop lines.
  bool wait_for_stderr = false;
  bool readings_on_stderr = true;  ///< Unless the progress line shows them.
  bool progress_line = false;      ///< On a terminal.
};

/// The log of this process: a rotating file, flushed after each line, and standard error.
class ProcessLog final : public Log {
 public:
  using Listener = std::function<void(const std::string& line, std::optional<RunId> run)>;

  /// A file that cannot be written is reported on standard error, and tried again later.
  explicit ProcessLog(LogOptions options);
  ProcessLog(const ProcessLog&) = delete;
  ProcessLog& operator=(const ProcessLog&) = delete;
  /// Clears the progress line and waits until all is written.
  ~ProcessLog() override;

  void write(const LogLine& entry) override;
  void show_progress(std::string_view text) override;
  [[nodiscard]] bool shows_progress() const override;

  /// Shows text to whoever sits at standard error, in order with the log's lines.
  void tell(std::string_view text);

  /// Hands every later line, as the file has it, to `listener` too.
  void set_listener(Listener listener);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace borda
