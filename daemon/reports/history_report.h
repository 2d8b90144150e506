#pragma once

#include <string>

#include "daemon/history/history.h"

namespace borda {

/// With `in_full`, every value and a chart of characters; otherwise one line for each weight.
[[nodiscard]] std::string history_text(const History& history, bool in_full);
[[nodiscard]] std::string history_json(const History& history);
[[nodiscard]] std::string history_html(const History& history);

}  // namespace borda
