#include <gmock/gmock.h>

#include <filesystem>

#include "tests/fuzz/targets.h"
#include "tests/support/files.h"

namespace borda::test {
namespace {

TEST(FuzzCorpus, EveryInputAndItsBeginningsKeepsThePromises) {
  for (const FuzzTarget& target : fuzz_targets()) {
    int inputs = 0;
    for (const auto& file : std::filesystem::directory_iterator(
             project_file("tests/fuzz/corpus/" + std::string(target.name)))) {
      const std::string bytes = read_file(file.path());
      const std::size_t step = 1 + bytes.size() / 1000;
      for (std::size_t size = bytes.size() % step; size <= bytes.size(); size += step)
        EXPECT_NO_THROW(target.run(bytes.substr(0, size))) << file.path();
      ++inputs;
    }
    EXPECT_GT(inputs, 3);
  }
}

}  // namespace

}  // namespace borda::test
