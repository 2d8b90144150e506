#include <gmock/gmock.h>

#include "drivers/mettler/handler_replies.h"
#include "drivers/mettler/sics_replies.h"
#include "drivers/transport/endpoint.h"
#include "drivers/transport/line_framer.h"
#include "drivers/vaisala/text_replies.h"

namespace borda {
namespace {

using namespace units;
using namespace std::string_literals;

TEST(SicsReply, WeightsKeepSignUnitAndStability) {
  const std::vector<std::tuple<const char*, double, bool>> lines{
      {"S S     14.256 g", 14256, true},        {"S D     129.07 g", 129070, false},
      {"S S    4875.2  g", 4875200, true},      {"S S   -0.00002 g", -0.02, true},
      {"S S 1000.000312 g", 1000000.312, true}, {"S S     -1.250 mg", -1.25, true},
      {"S S       12.5 \xB5g", 0.0125, true},   {"S S       12.5 \xE6g", 0.0125, true},
      {"S S       12.5 µg", 0.0125, true},      {"S S   1.000001 kg", 1000001, true}};
  for (const auto& [line, value_mg, stable] : lines) {
    const auto weight = std::get<sics::WeightValue>(sics::parse_weight_reply(line));
    EXPECT_DOUBLE_EQ(weight.value.in(mg), value_mg) << line;
    EXPECT_EQ(weight.stable, stable) << line;
  }
}

TEST(SicsReply, StatusLinesAreRefusals) {
  using enum sics::Refusal;
  const std::map<std::string, sics::Refusal> lines{{"S I", busy},
                                                   {"S +", overload},
                                                   {"S -", underload},
                                                   {"ES", syntax},
                                                   {"ET", transmission},
                                                   {"EL", logic},
                                                   {"S S  Error 10b", hardware},
                                                   {"S S   Error 1t", hardware}};
  for (const auto& [line, refusal] : lines) {
    EXPECT_EQ(std::get<sics::Refusal>(sics::parse_weight_reply(line)), refusal) << line;
  }
}

TEST(SicsReply, ADamagedLineNeverBecomesAMass) {
  std::vector<std::string> lines{"---",           "Err 054",          "S S 12:07.50 lb:oz",
                                 "S S 1e3 g",     "S S 1.0 g extra",  "S S 1.0",
                                 "S S 1,5 g",     "S S nan g",        "S S - 1.0 g",
                                 "T S  100.00 g", "S S 1.0 gS S 2 g", "S S 100. g"};
  const std::string good = "S S 100.00012 g";
  for (std::size_t i = 0; i < good.size(); ++i) {
    lines.push_back(std::string(good).replace(i, 1, "\0"s));
    lines.push_back(std::string(good).replace(i, 1, 1, static_cast<char>(good[i] | 0x80)));
    lines.push_back(good.substr(0, i));
  }
  for (const std::string& line : lines) {
    EXPECT_FALSE(std::holds_alternative<sics::WeightValue>(sics::parse_weight_reply(line))) << line;
  }
}

TEST(SicsReply, TextIsUnquoted) {
  EXPECT_EQ(sics::parse_text_reply(R"(I4 A "B021002593")", "I4"), "B021002593");
  EXPECT_EQ(sics::parse_text_reply(R"(I2 A "a \"b\" 410.0090 g")", "I2"), "a \"b\" 410.0090 g");
  EXPECT_EQ(sics::parse_text_reply(R"(I2 A "B021002593")", "I4"), std::nullopt);
}

TEST(HandlerReply, ErrorsEndInReadyToo) {
  for (const char* line :
       {"ready", "ERROR: In weighing position already. ready",
        "ERROR: In weighing position already.ready",
        "ERROR: In calibration position already. ready", "ERROR: In top position already. ready",
        "ERROR: In top position already. Z -"}) {
    EXPECT_TRUE(std::holds_alternative<handler::Done>(handler::parse_reply(line))) << line;
  }
  EXPECT_FALSE(std::get<handler::Error>(handler::parse_reply("ERROR: other. ready")).fatal);
  for (const char* line : {"FATAL ERROR: Top Position, but light barrier (lift) open!",
                           "FATAL ERROR: Light barriers not connected!"}) {
    EXPECT_TRUE(std::get<handler::Error>(handler::parse_reply(line)).fatal);
  }
}

TEST(HandlerReply, StatusAndNameplate) {
  const auto status = std::get<handler::Status>(handler::parse_reply("2 in top position. ready"));
  EXPECT_EQ(status.position, 2);
  EXPECT_EQ(status.level, handler::Level::top);
  const auto plate = handler::parse_reply("H10005, serial number #0003, software V 1.03.  ready");
  EXPECT_EQ(std::get<handler::Nameplate>(plate).serial_number, "0003");
}

TEST(VaisalaReply, FieldsComeInAnyOrderAndUnit) {
  const auto values = [](const char* line) {
    return std::get<ClimateValues>(vaisala::parse_reading(line));
  };
  const ClimateValues all = values(">P= 1013.2 hPa T= 31.1 'C RH= 38.3 %RH");
  EXPECT_DOUBLE_EQ(all.pressure->in(pa), 101320);
  EXPECT_DOUBLE_EQ(all.temperature->in(celsius), 31.1);
  EXPECT_DOUBLE_EQ(all.humidity->in(percent), 38.3);
  EXPECT_DOUBLE_EQ(values("RH= 21.9 %RH T= 23.9 'C").temperature->in(celsius), 23.9);
  EXPECT_DOUBLE_EQ(values("1013.25 hPa").pressure->in(pa), 101325);
  EXPECT_NEAR(values("T= 74.68'F").temperature->in(celsius), 23.7111, 1e-4);
}

TEST(VaisalaReply, StarsAndDamageAreNoValues) {
  for (const char* line : {"P= ****.* hPa T= 20.1 'C", "T= 20.1", "T= 2?.1 'C", "P= 1013.2 hP",
                           "T= 20.1 'C T= 20.2 'C", "SEND", "1025.410  19.19  57.83 K1510011"}) {
    EXPECT_FALSE(std::holds_alternative<ClimateValues>(vaisala::parse_reading(line))) << line;
  }
}

TEST(LineFramer, CutsAtEitherEndAndIsBounded) {
  LineFramer framer;
  EXPECT_THAT(framer.feed("one\r\r\ntwo\rth"), testing::ElementsAre("one", "two"));
  EXPECT_THAT(framer.feed("ree\n"), testing::ElementsAre("three"));
  EXPECT_EQ(framer.feed(std::string(3000, 'x')).size(), 2U);
  EXPECT_EQ(framer.fragment().size(), 3000U - 2048U);
}

TEST(Endpoint, SettingsAndAddressesAreParsedWhole) {
  EXPECT_EQ(describe(SerialEndpoint{"/dev/a", *parse_serial_settings("4800 7e1")}),
            "/dev/a at 4800 7E1");
  EXPECT_EQ(parse_tcp_endpoint("tcp://[::1]:4001")->host, "::1");
  for (const char* bad : {"9600", "9601 8N1", "9600 8X1", "9600 8N1 x"}) {
    EXPECT_FALSE(parse_serial_settings(bad)) << bad;
  }
  for (const char* bad : {"tcp://host", "tcp://:1", "tcp://host:70000", "tcp://host:1/x"}) {
    EXPECT_FALSE(parse_tcp_endpoint(bad)) << bad;
  }
}

}  // namespace
}  // namespace borda
