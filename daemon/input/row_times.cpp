#include "daemon/input/row_times.h"

namespace borda {

void RowTimes::join(Node& row) {
  const std::string date = row.find("date") != nullptr ? row.find("date")->text : "";
  const std::string clock = row.find("time") != nullptr ? row.find("time")->text : "";
  row.erase("date");
  if (date.empty() && clock.empty()) return;
  const auto of_date = parse_written_time(date);
  const auto of_clock = parse_written_time(clock.empty() ? date : clock);
  const auto* day = std::get_if<WrittenTime>(&of_date);
  std::string text = clock.empty() ? date : clock;
  if (const auto* written = std::get_if<WrittenTime>(&of_clock)) {
    WrittenTime time = *written;
    if (!time.day && date.empty() && day_) {
      const bool is_next = since_midnight_ - time.since_midnight.value() > past_midnight;
      time.day = *day_ + std::chrono::days(is_next ? 1 : 0);
    }
    if (!time.day && day != nullptr) time.day = day->day;
    day_ = time.day;
    since_midnight_ = time.since_midnight.value_or(Duration{});
    // A date that cannot be read stays, for the message.
    text = time.day || date.empty() ? format_written_time(time) : date + " " + clock;
  }
  row["time"] = {Node::Kind::scalar, text, {}, row.line};
}

}  // namespace borda
