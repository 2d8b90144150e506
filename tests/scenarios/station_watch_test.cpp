// Climate stations that answer politely and wrongly, with no guards set unless a test says so.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/lies.h"

namespace borda::test {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr Climate colder_by_20{-20 * units::kelvin, {}, {}};
constexpr Climate warmer_by_6{6 * units::kelvin, {}, {}};
constexpr Climate lower_by_100{{}, -100 * units::hpa, {}};

std::string with_stations(int count, std::string yaml = three_kilograms()) {
  for (int more = count; more > 1; --more) {
    yaml =
        replaced(yaml, "  weights:",
                 fmt::format("    ptu{0}: {{driver: vaisala, port: /dev/station{0}, interval: 60 "
                             "s, temperature: {{correction: 0 K, u: 0.01 K}}, pressure: "
                             "{{correction: 0 Pa, u: 3 Pa}}}}\n  weights:",
                             more));
    yaml = replaced(yaml, "climate: [ptu", fmt::format("climate: [ptu, ptu{}", more));
  }
  return yaml;
}

/// Long enough to wait for, and short enough to simulate quickly.
std::string briefly(const std::string& yaml) {
  return yaml + "guards: {suspend_for: 2 h}\n";
}

void expect_right_and_warned(Night& night, std::string_view code) {
  ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
  const Result result = night.result();
  EXPECT_LE(night.worst_error(result), 1 * units::ug);
  EXPECT_TRUE(result.passed());
  ASSERT_FALSE(findings_in(result, code).empty()) << night.log.text;
  EXPECT_THAT(findings_in(result, code)[0].text, HasSubstr("only the other stations are used"));
  EXPECT_THAT(night.notices, testing::SizeIs(1)) << "it is never suspended";
}

TEST(Stations, TwoThatAreFarApartAreNeverAveraged) {
  for (const Climate& error : {warmer_by_6, lower_by_100}) {
    Night night(briefly(with_stations(2)));
    put_station_off(night, "ptu2", error);
    EXPECT_THAT(night.see_through().reason,
                HasSubstr("their certificates and the room allow only"));
    EXPECT_EQ(night.count("readings WHERE purpose = 'cycle'"), 0);
    EXPECT_EQ(night.notices.front().alert, Alert::suspended);
    night.lab.tamper_with("ptu2", {});
    ASSERT_EQ(night.see_through().state, RunState::finished);
    EXPECT_LE(night.worst_error(night.result()), 1 * units::ug);
  }
}

TEST(Stations, TheSoundOneIsUsedWhereItIsClearWhichThatIs) {
  for (const Climate& error : {colder_by_20, warmer_by_6, lower_by_100}) {
    Night night(with_stations(2));
    night.after(8min, [&] { put_station_off(night, "ptu", error); });
    expect_right_and_warned(night, "station-jumped");
  }
  {
    Night night(with_stations(3));
    put_station_off(night, "ptu2", warmer_by_6);
    expect_right_and_warned(night, "stations-disagree");
  }
  Night night(replaced(with_stations(2), "lab:\n", "lab:\n  site: {altitude: 60 m}\n"));
  put_station_off(night, "ptu2", lower_by_100);
  expect_right_and_warned(night, "air-unusual");
}

TEST(Stations, AJumpThatBothShowIsTheRooms) {
  Night night(with_stations(2));
  Climate warmer = night.scheme.simulation.climate;
  warmer.temperature += 4 * units::kelvin;
  night.after(8min + 1s, [&] { night.lab.weather().set_mean(warmer); });
  ASSERT_EQ(night.see_through().state, RunState::finished);
  EXPECT_THAT(night.notices, testing::SizeIs(1));
  EXPECT_TRUE(night.result().passed());
}

TEST(Stations, TheOnlyThermometerThatFallsIsNotBelievedEvenAfterARestart) {
  Night night(briefly(three_kilograms()));
  night.after(8min, [&] { put_station_off(night, "ptu", colder_by_20); });
  night.after(30min, [&] { night.kill(); });
  EXPECT_THAT(night.see_through().reason, HasSubstr("the temperature of ptu fell by 20.0"));
  EXPECT_EQ(night.count("readings WHERE purpose = 'cycle' AND NOT voided AND monotonic_s > 9 * 60"),
            0);
  night.lab.tamper_with("ptu", {});
  ASSERT_EQ(night.see_through().state, RunState::finished);
  EXPECT_LE(night.worst_error(night.result()), 1 * units::ug);
  EXPECT_THAT(findings_in(night.result(), "station-jumped"), IsEmpty());
}

TEST(Stations, AGuardOutlastsARestartAndAReboot) {
  for (const bool reboot : {false, true}) {
    Night night(three_kilograms() + "guards: {temperature_per_hour: 0.5 K}\n", reboot);
    Climate warmer = night.scheme.simulation.climate;
    warmer.temperature += 2 * units::kelvin;
    night.after(6min, [&] { night.lab.weather().set_mean(warmer); });
    night.after(20min, [&] { reboot ? night.cut_power() : night.kill(); });
    ASSERT_EQ(night.see_through().state, RunState::finished);
    // The jump leaves the hour's window at 66 min, and the climate must then be good for 10.
    EXPECT_EQ(night.count("readings WHERE purpose = 'cycle' AND monotonic_s BETWEEN 480 AND 4500"),
              0);
  }
}

TEST(Stations, ADoubtFailsTheResultOnlyIfItCouldMatter) {
  // 2 K are 0.009 kg/m³. That is 0.009 mg for 1 cm³ and 0.09 mg for 10, beside a u of 0.02 mg.
  for (const char* volume : {"125.8 cm3", "134.8 cm3"}) {
    Night night(replaced(three_kilograms(), "126.9 cm3", volume));
    night.after(1min + 1s, [&] { put_station_off(night, "ptu", {2 * units::kelvin, {}, {}}); });
    ASSERT_EQ(night.see_through().state, RunState::finished);
    const Result result = night.result();
    EXPECT_THAT(findings_in(result, "station-jumped").at(0).text, HasSubstr("by 0.0088 kg/m³"));
    EXPECT_EQ(findings_in(result, "air-in-doubt").size(), volume[1] == '3' ? 1U : 0U);
  }
}

TEST(Stations, OneThatIsFrozenForHoursIsAWarning) {
  Night night(trial("frozen-station"));
  ASSERT_EQ(night.see_through().state, RunState::finished);
  EXPECT_TRUE(night.result().passed());
  EXPECT_THAT(findings_in(night.result(), "station-frozen"), testing::SizeIs(3));
}

TEST(Stations, AFrozenOneIsLeftOutFromTheMomentThatItFroze) {
  Night night(replaced(with_stations(2), "cycles: 2", "cycles: 30"));
  night.after(1h, [&] { freeze_station(night, "ptu"); });
  expect_right_and_warned(night, "station-frozen");
}

TEST(Stations, ASteadyRoomWithCoarseDigitsIsNotFrozen) {
  Night night(replaced(three_kilograms(), "cycles: 2", "cycles: 45") +
              "  air_swing: {temperature: 0 K, humidity: 0 %}\n");
  ASSERT_EQ(night.see_through().state, RunState::finished);
  EXPECT_GT(night.loop.now() - Instant{}, 6h);
  EXPECT_THAT(findings_in(night.result(), "station-frozen"), IsEmpty());
}

TEST(Stations, AirFarFromTheSitesUsualWaitsUnlessTheCheckIsOff) {
  const std::string in_bogota =
      replaced(three_kilograms(), "lab:\n", "lab:\n  site: {altitude: 2600 m}\n");
  EXPECT_THAT(Night(briefly(in_bogota)).see_through().reason,
              HasSubstr("the usual value at this site is 737.49 hPa"));  // By ISO 2533.
  EXPECT_EQ(Night(in_bogota + "guards: {check_stations: false}\n").see_through().state,
            RunState::finished);
}

}  // namespace
}  // namespace borda::test
