// Whole runs on each family of comparators and sensors.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/night.h"

namespace borda::test {
namespace {

using namespace std::chrono_literals;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

std::string with_comparator(const std::string& keys) {
  const std::string yaml = replaced(three_kilograms(), "driver: mt-sics", keys);
  return replaced(yaml, "driver: mettler-handler, via: ax",
                  "driver: msl-linear, port: /dev/changer") +
         "adjust_every: 15 min\n";
}

std::string read_by_hand() {
  const std::string yaml =
      replaced(three_kilograms_by_hand(), "driver: mt-sics\n      port: /dev/balance",
               "driver: manual\n      options: {unit: g}");
  return replaced(yaml, "via: ax", "port: /dev/table");
}

TEST(Families, EachComparatorWeighsRightAndIsKnownToBeSimulated) {
  std::string profile = "profile:\n        ";
  for (const char c : read_file(project_file("config/own-profile.yaml")))
    profile += c == '\n' ? std::string("\n        ") : std::string(1, c);
  for (const std::string& keys :
       std::vector<std::string>{"driver: mt-sics\n      stability: average", "driver: mettler-at",
                                "driver: mettler-at\n      options: {built_in_weights: both}",
                                "driver: sartorius-sbi", "driver: radwag", profile}) {
    SCOPED_TRACE(keys);
    Night night(with_comparator(keys));
    ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
    EXPECT_LT(night.worst_error(night.result()), units::ug);
    EXPECT_EQ(night.count("journal WHERE kind = 'simulated' AND instrument = 'ax'"), 1);
    EXPECT_EQ(night.count("events WHERE kind = 'void'"), 0);
    EXPECT_THAT(night.commands, Contains("END"));
  }
}

TEST(Families, TheH10005SetsTheAdjustmentWeightDownWhenTheBalanceAsks) {
  Night night(replaced(three_kilograms(), "1011 g", "10011 g") + "adjust_every: 10 h\n");
  ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
  const auto zero = std::ranges::find(night.commands, "Z");
  ASSERT_NE(zero, night.commands.end());
  EXPECT_THAT(std::vector(zero, zero + 9),
              ElementsAre("Z", "C1", "", "SINK", "", "LIFT", "", "STATUS", "LIFT"));
  EXPECT_LT(night.worst_error(night.result()), units::ug);
}

TEST(Settings, TheOwnersComeBackEvenAfterACrashOrAnAbort) {
  for (const bool aborted : {false, true}) {
    Night night;
    night.at_command("S", 6, [&] { night.kill(); });
    night.at_command("S", 12, [&] { night.halt(aborted ? Halt::abort : Halt::none); });
    EXPECT_EQ(night.see_through().state, aborted ? RunState::aborted : RunState::finished);
    EXPECT_EQ(std::ranges::count(night.commands, "M03"), 1);
    EXPECT_THAT(std::vector(night.commands.end() - 3, night.commands.end()),
                ElementsAre("M03 1", "C0 1 0", "K 1"));
  }
}

TEST(Settings, WhatCannotBeRestoredIsSaidAndDoneByTheResume) {
  Night night;
  night.at_command("S", 6, [&] { night.bench_cable().unplug(2h); });
  EXPECT_TRUE(has_failed(night.see_through().state));
  EXPECT_THAT(night.log.text, HasSubstr("could not be restored with M03 1, C0 1 0"));
  night.loop.run(sleep_for(night.loop, 2h));
  EXPECT_EQ(night.see_through().state, RunState::finished);
  EXPECT_THAT(night.commands, Contains("M03 1"));
}

TEST(ByHand, ASlipIsCaughtAndNeverEntersTheResult) {
  Night night(read_by_hand());
  const std::map<int, std::string> slips{
      {1, "1,000"}, {3, "10.0"}, {5, "1000.0000005"}, {7, "9999 g"}, {9, "1000.000900"}};
  int asked = 0;
  night.mistype = [&](std::string& typed) {
    typed =
        slips.contains(++asked) ? slips.at(asked) : replaced(replaced(typed, " g", ""), ".", ",");
  };
  ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
  for (const char* doubt : {"ambiguous", "too low for X", "not a multiple of 1 µg",
                            "beyond the capacity", "from its last reading"}) {
    EXPECT_THAT(night.log.text, HasSubstr(doubt));
  }
  EXPECT_EQ(asked, 24 + 5);
  EXPECT_EQ(night.count("traffic WHERE raw = '9999 g'"), 1);
  // A person's pace is uneven, and so 0.3 mg an hour of drift does not quite cancel.
  EXPECT_LT(night.worst_error(night.result()), 2 * units::ug);
}

TEST(Climate, FiveDevicesGiveTheAirThatSiliconWasWeighedIn) {
  Night night(
      example("sensors.yaml") +
      "simulation: {noise: 0 mg, air_swing: {temperature: 0 K, pressure: 0 hPa, humidity: 0 %},\n"
      "  air: {temperature: 23 °C, pressure: 950 hPa, humidity: 60 %}}\n");
  ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
  const Result result = night.result();
  // A check value of CIPM-2007.
  EXPECT_NEAR(
      std::get<DesignResult>(result.method).problem.observations[0].air->density.in(units::kg_m3),
      1.1103880232, 1e-7);
  EXPECT_LT(night.worst_error(result), units::ug);
  EXPECT_THAT(result.findings.texts(Severity::warning),
              Contains(HasSubstr("pressure of barometer was outside its table of corrections")));
  EXPECT_THAT(night.log.text, testing::Not(HasSubstr("no reply")));
  EXPECT_GT(
      night.count("readings WHERE instrument = 'right' AND resistance_ohm BETWEEN 10000 AND 12000"),
      100);
  EXPECT_EQ(night.count("traffic WHERE raw = 'MILLIK:LOCAL'"), 2);
}

TEST(Climate, CertificatesAreAppliedAsTheyAreWritten) {
  const std::vector<StationSpec> stations = scheme_from(example("sensors.yaml")).stations;
  // IEC 60751 gives 107.7935 Ω at 20 °C for R0 = 100 Ω. These are the usual coefficients of a
  // thermistor of 10 kΩ at 25 °C, and the polynomial is 0 there.
  EXPECT_NEAR(stations[0]
                  .corrected({.resistance = 1.077935 * 100.0123 * units::ohm})
                  .temperature->in(units::celsius),
              20, 1e-9);
  EXPECT_NEAR(
      stations[1].corrected({.resistance = 10000 * units::ohm}).temperature->in(units::celsius), 25,
      1e-3);
  EXPECT_NEAR(stations[1].corrections.temperature.correction(20 * units::celsius).in(units::kelvin),
              0.01, 1e-12);
  EXPECT_NEAR(stations[2].corrected({.pressure = 1025 * units::hpa}).pressure->in(units::pa),
              102503, 1e-9);
}

TEST(Climate, AnExpiredCertificateIsInTheResult) {
  Night night(replaced(three_kilograms(), "interval: 60 s", "calibrated_until: 2026-12-17"));
  night.see_through();
  EXPECT_THAT(night.result().findings.texts(Severity::warning),
              Contains("The certificate of ptu ran out on 2026-12-17."));
}

TEST(Climate, AConnectionThatWasClosedWhileIdleIsOpenedWithoutAWord) {
  Night night;
  night.after(90s, [&] { night.station_cable().unplug(0s); });
  ASSERT_EQ(night.see_through().state, RunState::finished);
  EXPECT_THAT(night.log.text, testing::Not(HasSubstr("lost")));
}

TEST(Climate, AnIndigoAndItsProbeKeepUpWithANightAtAShortInterval) {
  std::string yaml = replaced(three_kilograms(), "climate_stations:\n", R"(climate_stations:
    indigo: {driver: vaisala-modbus, port: 'tcp://indigo:502', interval: 1 s, options: {model: indigo500}}
    probe: {driver: vaisala-modbus, port: 'tcp://indigo:502', interval: 1 s, options: {model: hmp, address: 241}}
)");
  Night night(replaced(yaml, "climate: [ptu]", "climate: [indigo, probe]"));
  ASSERT_EQ(night.see_through().state, RunState::finished);
  EXPECT_EQ(night.count("journal WHERE kind = 'void'"), 0);
  EXPECT_LT(night.worst_error(night.result()), 1 * units::ug);
}

TEST(Climate, ThreeChannelsOfOneAlmemoAndAnAAndDGiveTheMasses) {
  std::string yaml = replaced(three_kilograms_by_hand(), "climate_stations:\n", R"(climate_stations:
    t: {driver: ahlborn-almemo, port: /dev/almemo, options: {channel: 00, quantity: temperature}}
    h: {driver: ahlborn-almemo, port: /dev/almemo, options: {channel: 10, quantity: humidity}}
    p: {driver: ahlborn-almemo, port: /dev/almemo, options: {channel: 01, quantity: pressure}}
)");
  yaml = replaced(yaml, "driver: mt-sics", "driver: a-and-d");
  Night night(replaced(yaml, "climate: [ptu]", "climate: [t, h, p]"));
  ASSERT_EQ(night.see_through().state, RunState::finished);
  const Result result = night.result();
  EXPECT_LT(night.worst_error(result), 2 * units::ug);
  EXPECT_THAT(findings_in(result, "setting-unknown").at(0).text, HasSubstr("zero tracking"));
}

TEST(InstrumentKeys, MistakesAreNamed) {
  const std::vector<std::array<const char*, 3>> mistakes{
      {"      prt: {r0: 100.0123 ohm, a: 3.9083e-3, b: -5.775e-7}\n", "",
       "needs a 'prt' or a 'thermistor'"},
      {"channel: 2, range: 500000", "chanel: 2", "Did you mean 'channel'?"},
      {"channel: 2, range: 500000", "channel: 1", "'left' and 'right' are both on"},
      {"model: hmp, ", "", "needs the option 'model'"},
      {"measures: [dew_point]", "measures: [co2]", "gives no co2"},
      {"[0.05, -0.002]", "[0, 1]", "corrects by more than 5 K"},
      {"2099-06-30", "2099-06-31", "is not a date"},
      {"driver: vaisala-barometer", "driver: vaisala-barometer\n      options: {columns: [P, SN]}",
       "'P' needs a unit"},
      {"address: 240}", "address: 240, protocol: tcp}", "needs a port like tcp://"},
      {"/dev/serial/by-id/usb-example-if03\n      options: {model: hmp",
       "tcp://gateway.example:502\n      options: {model: hmp", "Add the option 'protocol: tcp'"},
      {"driver: mettler-at\n      port: rfc2217://server.example:2217\n      options: "
       "{built_in_weights: none}",
       "driver: a-and-d\n      port: /dev/balance", "Remove 'adjust_every'"},
      {"references:", "air: {co2: 400 ppm}\nreferences:", "both typed in and measured"},
      {"driver: vaisala-barometer",
       "profile: {name: x, kind: sensor, timeout: 1 s, terminator: CR, sample: {send: P, reply: "
       "'{pressure hPa}'}}",
       "angle brackets"},
      {"driver: vaisala-barometer",
       "profile: {name: x, kind: sensor, timeout: 1 s, terminator: <CR>, sample: {send: P, reply: "
       "{pressure hPa}}}",
       "in quotes"},
      {"driver: vaisala-barometer",
       "profile: {name: x, kind: sensor, timeout: 1 s, terminator: <CR>, sample: {send: P, reply: "
       "'{pressure}'}}",
       "has no unit"}};
  for (const auto& [from, to, message] : mistakes)
    EXPECT_THAT(remarks_on(replaced(example("sensors.yaml"), from, to)), HasSubstr(message));
}

}  // namespace

}  // namespace borda::test
