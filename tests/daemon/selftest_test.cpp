#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "daemon/selftest/published_cases.h"

namespace borda::selftest {
namespace {

bool case_holds_for(const char* result) {
  const Json expected =
      Json::parse(R"({"source": "A guide", "tolerance": {"default": 0.1, "u_mg": 0.01},
    "printed": {"weights": [{"id": "X", "mass_mg": 1.0, "u_mg": 0.5}]}})");
  return compare_case("case", expected, Json::parse(result)).holds();
}

TEST(Selftest, FailsOnAFigureThatIsWrongOrMissing) {
  EXPECT_TRUE(
      case_holds_for(R"({"weights": [{"id": "R"}, {"id": "X", "mass_mg": 1.09, "u_mg": 0.5}]})"));
  EXPECT_FALSE(case_holds_for(R"({"weights": [{"id": "X", "mass_mg": 1.11, "u_mg": 0.5}]})"));
  EXPECT_FALSE(case_holds_for(R"({"weights": [{"id": "X", "mass_mg": 1.0, "u_mg": 0.52}]})"));
  EXPECT_FALSE(case_holds_for(R"({"weights": [{"id": "X", "mass_mg": 1.0}]})"));
  EXPECT_FALSE(case_holds_for(R"({"weights": [{"id": "Y", "mass_mg": 1.0, "u_mg": 0.5}]})"));
}

}  // namespace
}  // namespace borda::selftest
