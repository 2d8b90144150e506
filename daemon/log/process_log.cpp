#include "daemon/log/process_log.h"

#include <spdlog/pattern_formatter.h>
#include <spdlog/sinks/rotating_file_sink.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <ctime>

#include "daemon/log/error_stream.h"
#include "drivers/text.h"

namespace borda {
namespace {

constexpr std::string_view clear_line = "\r\x1B[K";

/// "2026-12-18 17:00:00 +0100". The offset tells the two 02:30s of an autumn night apart.
std::string local_time(UtcTime time) {
  const std::time_t seconds = std::chrono::system_clock::to_time_t(time);
  std::tm local{};
  localtime_r(&seconds, &local);
  std::array<char, 40> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%Y-%m-%d %H:%M:%S %z", &local)};
}

std::string_view mark_of(Level level) {
  if (level == Level::error) return "ERROR ";
  return level == Level::warning ? "WARNING " : "";
}

std::unique_ptr<spdlog::formatter> verbatim() {
  return std::make_unique<spdlog::pattern_formatter>("%v", spdlog::pattern_time_type::utc, "");
}

/// A line that wraps could not be cleared again.
std::string_view fit_terminal(std::string_view text) {
  winsize size{};
  const bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
  std::size_t end = 0;
  for (int columns = known ? size.ws_col : 80; columns > 1 && end < text.size(); --columns) {
    end += std::max<std::size_t>(utf8_length(text.substr(end)), 1);
  }
  return text.substr(0, end);
}

}  // namespace

struct ProcessLog::State {
  LogOptions options;
  bool terminal = false;
  std::string progress;
  Listener listener;
  std::unique_ptr<spdlog::sinks::rotating_file_sink_st> file;
  bool file_failed = false;
  std::unique_ptr<ErrorStream> console;

  void to_console(std::string_view text) {
    console->write(terminal ? std::string(clear_line) + std::string(text) + progress
                            : std::string(text));
  }

  void to_file(const std::string& line) {
    try {
      // Someone may have deleted the file, or moved it away.
      if (!file || access(options.file.c_str(), F_OK) != 0) {
        file = std::make_unique<spdlog::sinks::rotating_file_sink_st>(
            options.file, options.rotate_at_bytes, options.old_files);
        file->set_formatter(verbatim());
      }
      file->log({"", spdlog::level::info, line});
      file->flush();
      file_failed = false;
    } catch (const spdlog::spdlog_ex& error) {
      if (!std::exchange(file_failed, true)) {
        to_console(fmt::format("WARNING cannot write the log: {}\n", error.what()));
      }
    }
  }
};

ProcessLog::ProcessLog(LogOptions options) : state_(std::make_unique<State>()) {
  state_->terminal = options.progress_line && isatty(STDERR_FILENO) != 0;
  state_->options = std::move(options);
  state_->console = std::make_unique<ErrorStream>(state_->options.wait_for_stderr);
}

ProcessLog::~ProcessLog() {
  if (!state_->progress.empty()) state_->console->write(std::string(clear_line));
}

void ProcessLog::write(const LogLine& entry) {
  const auto& [level, time, text, run] = entry;
  const std::string line =
      fmt::format("{} {}{}\n", local_time(time), mark_of(level), printable(text));
  // spdlog waits before it gives up opening a file, so that is not tried for each reading.
  const bool hopeless = state_->file_failed && !state_->file && level == Level::detail;
  if (!state_->options.file.empty() && !hopeless) state_->to_file(line);
  const bool shows_readings = state_->options.readings_on_stderr && !state_->terminal;
  if (level != Level::detail || shows_readings) state_->to_console(line);
  if (state_->listener) state_->listener(line, run);
}

bool ProcessLog::shows_progress() const {
  return state_->terminal;
}

void ProcessLog::show_progress(std::string_view text) {
  if (!state_->terminal) return;
  state_->progress = fit_terminal(printable(text));
  state_->to_console("");
}

void ProcessLog::tell(std::string_view text) {
  state_->progress.clear();
  state_->to_console(text);
}

void ProcessLog::set_listener(Listener listener) {
  state_->listener = std::move(listener);
}

}  // namespace borda
