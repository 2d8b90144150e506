#pragma once

#include "daemon/engine/operator.h"
#include "daemon/log/process_log.h"
#include "drivers/async/loop.h"

namespace borda::cli {

/// Waits for the next line on standard input, and gives it. Nothing at the input's end.
///
/// The input is polled, since making it non-blocking would change it for the shell too.
Task<std::optional<std::string>> next_input_line(Loop& loop);

/// What follows the words of a request at a terminal.
[[nodiscard]] std::string how_to_answer(bool wants_reading, bool can_go_back);
/// Whether a line that is typed there asks to go back.
[[nodiscard]] bool means_back(std::string_view line);

/// The operator at the terminal, who confirms with Enter.
class ConsoleOperator final : public Operator {
 public:
  ConsoleOperator(Loop& loop, ProcessLog& log) : loop_(loop), log_(log) {}
  Task<std::string> ask(const Request& request) override;

 private:
  Loop& loop_;
  ProcessLog& log_;
};

}  // namespace borda::cli
