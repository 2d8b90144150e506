#include "drivers/async/real_loop.h"

#include <gmock/gmock.h>

#include <latch>

namespace borda::test {
namespace {

TEST(RealLoop, NoOffloadedWorkWaitsForOtherWork) {
  constexpr int count = 12;
  std::latch all_at_work(count);
  int done = 0;
  RealLoop loop;
  for (int i = 0; i < count; ++i)
    loop.offload([&] { all_at_work.arrive_and_wait(); }, [&] { ++done; });
  loop.run_until([&] { return done == count; });
  EXPECT_TRUE(all_at_work.try_wait());
}

}  // namespace
}  // namespace borda::test
