#include "daemon/cli/console.h"

#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <cerrno>

#include "drivers/async/signal.h"
#include "drivers/text.h"

namespace borda::cli {
namespace {

/// A background job that touches its terminal is stopped, and the climate record with it.
bool is_in_background() {
  const pid_t foreground = tcgetpgrp(STDIN_FILENO);
  return foreground > 0 && foreground != getpgrp();
}

}  // namespace

Task<std::optional<std::string>> next_input_line(Loop& loop) {
  // Bounded, so that an endless input without a line end cannot hold up the loop.
  constexpr int most_bytes = 4096;
  for (std::string line;;) {
    pollfd input{STDIN_FILENO, POLLIN, 0};
    for (int i = 0; i < most_bytes && !is_in_background() && poll(&input, 1, 0) > 0; ++i) {
      char byte = 0;
      const ssize_t size = read(STDIN_FILENO, &byte, 1);
      if (size == 0 || (size < 0 && errno != EINTR && errno != EAGAIN)) co_return std::nullopt;
      if (byte == '\n') co_return line;
      if (size > 0 && byte != '\r' && line.size() < 200) line += byte;
    }
    co_await sleep_for(loop, std::chrono::milliseconds(20));
  }
}

std::string how_to_answer(bool wants_reading, bool can_go_back) {
  if (wants_reading) return can_go_back ? "\nOr type b to go back.\n" : "\n";
  return can_go_back ? "\nPress Enter when that is done, or type b to go back.\n"
                     : "\nPress Enter when that is done.\n";
}

bool means_back(std::string_view line) {
  const std::string word = lower_case(trimmed(line));
  return word == "b" || word == "back" || word == "u" || word == "undo";
}

Task<std::string> ConsoleOperator::ask(const Request& request) {
  // An Enter pressed twice must not confirm what has not been asked yet.
  if (!is_in_background()) tcflush(STDIN_FILENO, TCIFLUSH);
  log_.tell("\n" + request.text + how_to_answer(request.wants_reading, request.can_go_back));
  std::optional<std::string> line = co_await next_input_line(loop_);
  while (line && means_back(*line)) {
    if (request.can_go_back) throw TakenBack();
    log_.tell("Nothing can be taken back here." + how_to_answer(request.wants_reading, false));
    line = co_await next_input_line(loop_);
  }
  if (line) co_return *line;
  throw OperatorGone(
      "the operator is needed, and standard input has ended. Resume the run at a terminal, or "
      "use 'borda submit' and 'borda confirm'");
}

}  // namespace borda::cli
