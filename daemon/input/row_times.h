#pragma once

#include "daemon/formats/yaml.h"
#include "daemon/text/date_text.h"

namespace borda {

/// A time on a clock that has passed midnight seems to be so much earlier than the one before.
inline constexpr Duration past_midnight = std::chrono::hours(12);

/// Makes one `time` of the `date` and the `time` of each of a table's rows in turn. A row without a
/// date has that of the row before, or the next once midnight has passed.
class RowTimes {
 public:
  void join(Node& row);

 private:
  std::optional<std::chrono::sys_days> day_;
  Duration since_midnight_{};
};

}  // namespace borda
