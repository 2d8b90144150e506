#include "drivers/async/real_loop.h"

#include <gmock/gmock.h>

#include <latch>
#include <thread>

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

TEST(RealLoop, DoesTheWorkOfAVirtualLoopOffItsOwnThread) {
  RealLoop host;
  VirtualLoop guest({});
  bool back = false;
  bool done = false;
  std::thread::id worker;
  guest.offload_to(host, [&] { back = true; });
  guest.offload([&] { worker = std::this_thread::get_id(); }, [&] { done = true; });
  EXPECT_TRUE(guest.work_is_away());
  host.run_until([&] { return back; });
  EXPECT_TRUE(done);
  EXPECT_FALSE(guest.work_is_away());
  EXPECT_NE(worker, std::this_thread::get_id());
}

}  // namespace
}  // namespace borda::test
