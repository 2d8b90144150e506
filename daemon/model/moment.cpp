#include "daemon/model/moment.h"

#include <ctime>

namespace borda {

UtcTime resolve(const Moment& moment, UtcTime now) {
  if (const auto* delay = std::get_if<Duration>(&moment)) return now + *delay;
  const auto& [day, since_midnight, utc] = std::get<ClockTime>(moment);
  const std::time_t seconds = std::chrono::system_clock::to_time_t(now);
  std::tm fields{};
  (utc ? gmtime_r : localtime_r)(&seconds, &fields);
  if (day) {
    fields.tm_year = static_cast<int>(day->year()) - 1900;
    fields.tm_mon = static_cast<int>(static_cast<unsigned>(day->month())) - 1;
    fields.tm_mday = static_cast<int>(static_cast<unsigned>(day->day()));
  }
  const std::chrono::hh_mm_ss clock(since_midnight);
  fields.tm_hour = static_cast<int>(clock.hours().count());
  fields.tm_min = static_cast<int>(clock.minutes().count());
  fields.tm_sec = static_cast<int>(clock.seconds().count());
  fields.tm_isdst = -1;

  const auto days_later = [&fields, in_utc = utc](int days) {
    std::tm then = fields;
    then.tm_mday += days;
    return UtcTime(std::chrono::seconds(in_utc ? timegm(&then) : std::mktime(&then)));
  };
  return day || days_later(0) > now ? days_later(0) : days_later(1);
}

}  // namespace borda
