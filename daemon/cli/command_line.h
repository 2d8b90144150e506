#pragma once

#include "daemon/cli/commands.h"

namespace borda::cli {

/// Parses the arguments, carries the command out and reports whatever goes wrong.
[[nodiscard]] Exit run_command_line(int argc, const char* const* argv) noexcept;

}  // namespace borda::cli
