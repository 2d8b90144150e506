#include "daemon/formats/cell_format.h"

#include <fmt/core.h>

#include <algorithm>

#include "daemon/text/date_text.h"
#include "drivers/text.h"

namespace borda {

CellFormat::CellFormat(int id, std::string_view code) {
  // Only the first section, which is for positive numbers, is looked at.
  std::string bare;  // Without quoted text, escaped letters, padding and [colours].
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    const char next = code[at];
    if (next == '"' || next == '[') {
      const std::size_t end = std::min(code.find(next == '"' ? '"' : ']', at + 1), code.size());
      if (next == '"') suffix_ += code.substr(at + 1, end - at - 1);
      at = end;
    } else if (next == '\\' || next == '_' || next == '*') {
      const std::size_t length = std::max<std::size_t>(utf8_length(code.substr(at + 1)), 1);
      if (next == '\\') suffix_ += code.substr(at + 1, length);
      at += length;
    } else {
      bare += next;
      if (next == '0' || next == '#') suffix_.clear();
    }
  }
  suffix_ = std::string(trimmed(suffix_));
  bare = lower_case(bare);
  const auto has = [&bare](std::string_view letters) {
    return bare.find_first_of(letters) != std::string::npos;
  };
  // The numbers of the built-in formats are those of ECMA-376, part 1, 18.8.30.
  const auto is_in = [id](int first, int last) { return id >= first && id <= last; };
  if (is_in(9, 10) || has("%")) {
    shown_ = Shown::percentage;
  } else if (is_in(18, 22) || is_in(32, 35) || is_in(45, 47) || has(":")) {
    shown_ = Shown::time;
  } else if (is_in(14, 17) || is_in(27, 36) || is_in(50, 58) || is_in(71, 81) || has("yd") ||
             bare.find("mmm") != std::string::npos) {
    shown_ = Shown::date;
  }
}

Grid::Cell CellFormat::cell_of(double number, std::chrono::sys_days day_zero) const {
  if (shown_ == Shown::percentage)
    return {fmt::format("{:.15g} %", 100 * number), Grid::Cell::Kind::number};
  constexpr double last_day = 2e5;  // In the year 2447.
  if (shown_ == Shown::plain || number < 0 || number > last_day)
    return {fmt::format("{:.15g}", number), Grid::Cell::Kind::number, false, suffix_};
  WrittenTime time = time_of_serial(number, day_zero);
  if (shown_ == Shown::date && time.since_midnight == Duration{}) time.since_midnight.reset();
  return {format_written_time(time)};
}

}  // namespace borda
