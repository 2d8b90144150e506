// What a profile can declare, against scripted replies.

#include <gmock/gmock.h>

#include <deque>

#include "tests/drivers/dialogue.h"
#include "tests/support/files.h"
#include "tests/support/schemes.h"

namespace borda {
namespace {

using namespace std::chrono_literals;
using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;

std::string sensor_with(const std::string& keys) {
  return "profile: {name: x, kind: sensor, timeout: 5 s, " + keys + "}";
}

TEST_F(Dialogue, AReplyThatSilenceEndsIsBelievedOnlyIfItWasNotCutShort) {
  std::deque<const char*> temperatures{"01", "019.4", "019.4", "019.5"};
  replies = {{"*SRH", "057.0"}};
  link.set_tap([&](const std::string&, Direction way, const Line& line) {
    if (way != Direction::sent || line.bytes != "*SRTC") return;
    replies["*SRTC"] = temperatures.at(0);
    temperatures.pop_front();
  });
  const auto station = from_lab<ClimateStation>("climate_stations", "driver: omega-ithx");
  EXPECT_EQ(loop.run(station->sample()).values.temperature, 19.4 * units::celsius);
  heard.clear();
  EXPECT_EQ(loop.run(station->sample()).values.temperature, 19.5 * units::celsius);
  EXPECT_THAT(heard, ElementsAre("*SRTC", "*SRH"));
}

TEST_F(Dialogue, RepliesEndByTheirLengthAndCommandsNeedNoTerminator) {
  wire.set_framing({"", {}, 1ms});
  replies = {{"P", "+1013.25"}, {"T", "20.5"}};
  const ClimateValues values = sampled(sensor_with(
      "terminator: none, reply_terminator: none, reply_length: 8, sample: [{send: P, reply: "
      "'{pressure hPa}'}, {send: T, reply: '{temperature °C}', reply_length: 4}]"));
  EXPECT_EQ(values.pressure, 101325 * units::pa);
  EXPECT_EQ(values.temperature, 20.5 * units::celsius);
}

// In the manner of a Druck DPI 740. By hand, "#PR?:" sums to 318 and "!PR=987.2:" to 578.
TEST_F(Dialogue, AChecksumIsSentAndAWrongOneIsNamedAtOnce) {
  const std::string keys = sensor_with(
      "terminator: <CR>, checksum: {of: sum, modulo: 100, as: decimal}, "
      "sample: {send: '#PR?:{checksum}', reply: '!PR={pressure hPa}:{checksum}'}");
  replies = {{"#PR?:18", "!PR=987.2:78\r\n"}};
  EXPECT_EQ(sampled(keys).pressure, 98720 * units::pa);
  replies["#PR?:18"] = "!PR=937.2:78\r\n";
  EXPECT_THAT(fault_of([&] { sampled(keys); }), HasSubstr("checksum is wrong"));
  EXPECT_LT(loop.now(), Instant(1s));
}

TEST_F(Dialogue, AQuantityThatIsOnlyReadIfNeededIsNotAskedOtherwise) {
  replies = {{"DP?", "9.25\r\n"}, {"Tx?", "2.05e1\r\n"}};
  EXPECT_EQ(sampled("driver: mbw-dew-point").channels(), Channels{Channel::dew_point});
  EXPECT_THAT(heard, ElementsAre("DP?"));
  EXPECT_EQ(sampled("driver: mbw-dew-point, measures: [dew_point, temperature]").temperature,
            20.5 * units::celsius);
}

TEST_F(Dialogue, AProfilesRegisterMapGivesScaledIntegersWithTheirDigit) {
  wire.set_framing({"", {}, 1ms});
  const std::string keys = sensor_with(
      "modbus: {protocol: rtu, address: 1, registers: input, health: {at: 0x10, is: 0}, values: "
      "{temperature: {at: 0x31, type: int16, scale: 0.1, unit: °F, missing: -9999}}}");
  const auto in_rtu = [](const std::string& body) {
    return modbus::to_bytes({1, body}, modbus::Protocol::rtu);
  };
  const std::string temperature = in_rtu("\x04\0\x31\0\x01"s);
  replies = {{in_rtu("\x04\0\x10\0\x01"s), in_rtu("\x04\x02\0\0"s)},
             {temperature, in_rtu("\x04\x02\x02\xA8")}};
  const ClimateSample sample =
      loop.run(from_lab<ClimateStation>("climate_stations", keys)->sample());
  EXPECT_NEAR(sample.values.temperature.value().in(units::celsius), 20, 1e-12);
  EXPECT_NEAR(sample.digits.temperature.value().in(units::kelvin), 0.1 / 1.8, 1e-12);
  replies[temperature] = in_rtu("\x04\x02\xD8\xF1");
  EXPECT_THAT(fault_of([&] { sampled(keys); }), HasSubstr("no temperature"));
}

TEST(ProfileKeys, MistakesAreNamed) {
  const auto map_with = [](const std::string& value, const std::string& more = "") {
    return sensor_with("modbus: {protocol: rtu, address: 1, values: {pressure: {" + value + "}}" +
                       more + "}");
  };
  const std::string sample = ", sample: {send: P, reply: '{pressure hPa}'}";
  const std::vector<std::pair<std::string, const char*>> mistakes{
      {"driver: paroscientific", "needs the option 'unit'"},
      {map_with("at: 42, type: float32, unit: hPa"), "word_order"},
      {map_with("at: 002A, type: int16, unit: hPa"), "0x002A"},
      {map_with("at: 0030, type: int16, unit: hPa"), "leading zeros"},
      {map_with("at: 42, type: int16, unit: °C"), "does not fit"},
      {map_with("at: 42, type: int16"), "unit"},
      {map_with("at: 42, type: int16, unit: hPa", "}, terminator: <CR>, units: {"),
       "no meaning beside 'modbus'"},
      {sensor_with("terminator: <CR>, reply_terminator: none" + sample), "nothing ends a reply"},
      {sensor_with("terminator: <CR>, reply_silence: 3 s" + sample),
       "too short to receive a reply twice"},
      {sensor_with("terminator: <CR>, units: {mb: milibar}" + sample),
       "not a unit that Borda knows"},
      {sensor_with("terminator: <CR>, checksum: {of: sum, add: 32, as: byte}" + sample),
       "fit into a byte"},
      {sensor_with("terminator: <CR>, sample: {send: P, reply: '{pressure hPa}{checksum}'}"),
       "key 'checksum'"}};
  for (const auto& [keys, message] : mistakes) {
    EXPECT_THAT(test::remarks_on(
                    test::replaced(test::example("sensors.yaml"), "barometer:\n",
                                   "other: {port: /dev/other, " + keys + "}\n    barometer:\n")),
                HasSubstr(message))
        << keys;
  }
}

}  // namespace
}  // namespace borda
