// libFuzzer's entry, for the target that BORDA_FUZZ names. scripts/fuzz builds it.

#include <cstdint>
#include <cstdlib>
#include <stdexcept>

#include "tests/fuzz/targets.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer names it.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const name = std::getenv("BORDA_FUZZ");
  for (const borda::test::FuzzTarget& target : borda::test::fuzz_targets()) {
    if (name == nullptr || target.name != name) continue;
    target.run({reinterpret_cast<const char*>(data), size});
    return 0;
  }
  throw std::invalid_argument("BORDA_FUZZ names no target");
}
