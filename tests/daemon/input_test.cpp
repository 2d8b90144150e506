#include <fmt/format.h>
#include <gmock/gmock.h>

#include "daemon/text/quantity_text.h"
#include "tests/support/files.h"
#include "tests/support/schemes.h"

namespace borda::test {
namespace {

using testing::HasSubstr;

TEST(QuantityText, ReadsWhatPeopleType) {
  const std::map<std::string, double> masses_mg{{"0.244 mg", 0.244},
                                                {"5 g + 0.244 mg", 5000.244},
                                                {"1 kg − 0.145 mg", 999999.855},
                                                {"12µg", 0.012},
                                                {"12 ug", 0.012},
                                                {"0,012 g", 12},
                                                {"7950,5 mg", 7950.5},
                                                {"1 000.000 5 g", 1000000.5},
                                                {"010 mg", 10},
                                                {"2e-3 g", 2},
                                                {"1 lb", 453592.37}};
  for (const auto& [text, value] : masses_mg) {
    EXPECT_DOUBLE_EQ(std::get<double>(parse_quantity(text, Dimension::mass)), value) << text;
  }
  EXPECT_EQ(std::get<double>(parse_quantity("1 h 30 min", Dimension::time)), 5400);
  EXPECT_NEAR(std::get<double>(parse_quantity("293.15 K", Dimension::temperature)), 20, 1e-12);
}

TEST(QuantityText, RefusesWhatItWouldHaveToGuess) {
  for (const char* text : {"1,000 g", "1.000,5 g", "5", "5 Mg", "5 g 3 mg", ".nan g", "1e999 g",
                           "5 cm3", "0x10 g", "g", "5 g +"}) {
    EXPECT_TRUE(std::holds_alternative<Misread>(parse_quantity(text, Dimension::mass))) << text;
  }
}

TEST(SchemeFile, TheTestsOwnIsSound) {
  EXPECT_EQ(remarks_on(three_kilograms()), "");
}

TEST(SchemeFile, EachMistakeIsNamedWithItsLine) {
  const std::vector<std::array<const char*, 3>> mistakes{
      {"settle:", "setle:",
       ":31: error: unknown key 'setle' in the scheme. Did you mean 'settle'?"},
      {"cycles: 2", "cycles: 2\ncycles: 3", ":31: error: the key 'cycles' is repeated"},
      {"30 s", "30", ":31: error: settle: '30' lacks a unit"},
      {"settle: 30 s\n", "", "'settle' is missing"},
      {"settle: 30 s", "settle:", ":31: error: 'settle' has no value"},
      {"b: [X]", "b: [Z]", ":33: error: unknown weight 'Z'"},
      {"b: [X]", "b: [R]", ":33: error: 'R' is on both sides"},
      {"b: [X]", "b: [X, Y]", ":33: error: the sides have unequal nominal values"},
      {"1011 g", "505 g", ":33: error: the load R of 1 kg is above the capacity of 'ax', 505 g"},
      {"  - {a: [R], b: [X]}\n  - {a: [R], b: [Y]}\n", "", "leaves undetermined: 'X', 'Y'"},
      {"references: [R]", "references: [X]",
       ":21: error: 'X' is a reference, but has no known mass"},
      {", volume: 126.9 cm3", "", ":21: error: 'X' has no volume"},
      {"126.9 cm3", "126,9 cm3", ":21: error: a comma stands between two digits"},
      {"126.9 cm3", "126.9 mm3", ":21: error: this volume gives 'X' a density"},
      {"1 kg + 0.3 mg", "0.3 mg", ":20: error: the mass of 'R' is far from its nominal value"},
      {"u: 0.02 mg", "U: 0.02 mg", ":20: error: the uncertainty of 'mass' is unclear"},
      {"id: Y", "id: X", ":22: error: the weight 'X' is listed twice"},
      {"3: [Y]", "3: [X]", ":26: error: 'X' is on positions 2 and 3"},
      {"3: [Y]", "5: [Y]", ":26: error: 'table' has no position 5"},
      {"climate: [ptu]\n", "", ":32: error: the air is not known"},
      {"cycles: 2", "cycles: 1", "too few cycles to give a standard deviation"},
      {"cycles: 2", "cycles: 2.5", ":30: error: cycles: 2.5 is not a whole number"},
      {"mt-sics", "mt-sic", ":4: error: 'driver' cannot be 'mt-sic'"},
      {"/dev/station", "/dev/balance", "'ax' and 'ptu' are both on /dev/balance"},
      {"method: design", "method: design\n---\nmethod: design", "a second YAML document"},
      {"method: design", "method: &a [*a]", "this alias is inside its own anchor"},
      {"method: design", "method: \"design", "error: "},
  };
  for (const auto& [from, to, message] : mistakes) {
    EXPECT_THAT(remarks_on(replaced(three_kilograms(), from, to)), HasSubstr(message));
  }
}

TEST(SchemeFile, AllMistakesAreReportedAtOnce) {
  std::string yaml = replaced(three_kilograms(), "30 s", "30");
  yaml = replaced(replaced(yaml, "b: [X]", "b: [Z]"), "1 µg", "1 µ");
  EXPECT_EQ(std::ranges::count(remarks_on(yaml), '\n'), 3);
}

TEST(SchemeFile, AliasesCannotExplode) {
  std::string yaml = "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n";
  for (int i = 1; i < 9; ++i) {
    yaml += fmt::format("a{0}: &a{0} [*a{1}, *a{1}, *a{1}, *a{1}, *a{1}, *a{1}]\n", i, i - 1);
  }
  EXPECT_THAT(remarks_on(yaml), HasSubstr("over a million values"));
}

TEST(SchemeFile, EncodingsAndLineEndsChangeNothing) {
  const std::string latin = replaced(three_kilograms(), "µ", "\xB5");
  std::string wide = "\xFF\xFE";
  std::string dos = "\xEF\xBB\xBF";
  for (const char c : latin) wide += {c, '\0'};
  for (const char c : three_kilograms()) dos += c == '\n' ? std::string("\r\n") : std::string(1, c);
  for (const std::string& bytes : {latin, wide, dos}) {
    EXPECT_EQ(scheme_from(bytes).comparator->model.resolution, 1 * units::ug);
  }
  EXPECT_THAT(remarks_on(latin), HasSubstr(":8: warning: this is not UTF-8"));
}

TEST(SchemeFile, ALabIsFoundBesideItsSchemeAndKeptInTheSnapshot) {
  Sources sources = Sources::from_disk(project_file("config/night.yaml"));
  EXPECT_EQ(read_scheme(sources, Purpose::measure).scheme.lab.weights.size(), 6U);
  EXPECT_EQ(sources.snapshot().named.at("lab.yaml").bytes,
            read_file(project_file("config/lab.yaml")));
}

}  // namespace
}  // namespace borda::test
