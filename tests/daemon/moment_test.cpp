#include <gmock/gmock.h>

#include "daemon/input/moment_reader.h"

namespace borda::test {
namespace {

using namespace std::chrono;

TEST(Moment, IsTheNextSuchTimeUnlessItHasADay) {
  const UtcTime eve = sys_days(2026y / December / 31) + 17h;
  const auto at = [&](const std::string& text) { return resolve(parse_moment(text).value(), eve); };
  EXPECT_EQ(at("22:00Z"), eve + 5h);
  EXPECT_EQ(at("07:00:30Z"), eve + 14h + 30s);
  EXPECT_EQ(at("17:00Z"), eve + 24h);
  EXPECT_EQ(at("2026-12-31T16:00Z"), eve - 1h);
  EXPECT_EQ(at("2027-01-02T17:00Z"), eve + 48h);
  EXPECT_EQ(at("+1 h 30 min"), eve + 90min);
  for (const char* text : {"25:00", "22", "2027-02-30 10:00", "+5", "22:00 pm"})
    EXPECT_FALSE(parse_moment(text)) << text;
}

}  // namespace
}  // namespace borda::test
