// The drivers against scripted replies.

#include <gmock/gmock.h>

#include <deque>

#include "tests/drivers/dialogue.h"

namespace borda {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;

TEST_F(Dialogue, ALateReplyNeverAnswersTheNextCommand) {
  const auto balance = connected<Comparator>("mt-sics");
  EXPECT_THAT(fault_of([&] { loop.run(balance->read()); }),
              HasSubstr("no reply to 'S' within 60 s"));
  replies["@"] = "S S 1.000 g\r\nI4 A \"7\"\r\n";
  replies["S"] = "S S 2.000 g\r\n";
  loop.run(balance->connect());
  EXPECT_EQ(loop.run(balance->read()).value, 2 * units::g);
}

TEST_F(Dialogue, ALineBegunBeforeTheRequestIsNoAnswer) {
  const auto balance = connected<Comparator>("mt-sics");
  wire.say("S S 9.000 g\r\nS S 1");
  loop.run(sleep_for(loop, 1s));
  replies["S"] = ".000 g\r\nS S 2.000 g\r\n";
  EXPECT_EQ(loop.run(balance->read()).value, 2 * units::g);
}

TEST_F(Dialogue, SilenceIsToldFromAWrongParity) {
  replies.clear();
  EXPECT_THAT(fault_of([&] { connected<Comparator>("mt-sics"); }),
              HasSubstr("on /dev/it at 9600 8N1. Check the power"));
  replies["I4"] = "\xC9\xB4\xA0\x41\xA0\x22\xB7\x22\x8D\x0A";
  EXPECT_THAT(fault_of([&] { connected<Comparator>("mt-sics"); }),
              AllOf(HasSubstr("\\xA0"), HasSubstr("wrong parity")));
}

TEST_F(Dialogue, LinesMayEndInCrAloneAndAStreamIsPassedOver) {
  replies = {{"@", "00.12 g\rS D 100.13 g\rI4 A \"7\"\r"}, {"S", "S S 2.000 g\r"}};
  EXPECT_EQ(loop.run(connected<Comparator>("mt-sics", "7")->read()).value, 2 * units::g);
}

TEST_F(Dialogue, XonAndXoffBetweenLinesArePassedOverButNotInANumber) {
  replies = {{"@", "\x11I4 A \"7\"\r\n"}, {"S", "\x13\x11S S 2.000 g\r\n"}};
  const auto balance = connected<Comparator>("mt-sics", "7");
  EXPECT_EQ(loop.run(balance->read()).value, 2 * units::g);
  replies["S"] = "S S 2\x11.000 g\r\n";
  EXPECT_NE(fault_of([&] { loop.run(balance->read()); }), "no fault");
}

TEST_F(Dialogue, TheWaitForStabilityIsBounded) {
  replies["S"] = "S D 2.000 g\r\n";
  const auto balance = connected<Comparator>("mt-sics");
  const Instant start = loop.now();
  EXPECT_NE(fault_of([&] { loop.run(balance->read()); }), "no fault");
  EXPECT_EQ(loop.now() - start, 60s);
}

TEST_F(Dialogue, ARejectedLineIsQuoted) {
  replies["S"] = "S S 12:07.50 lb:oz\r\n";
  const auto balance = connected<Comparator>("mt-sics");
  EXPECT_THAT(fault_of([&] { loop.run(balance->read()); }), HasSubstr("'S S 12:07.50 lb:oz'"));
}

TEST_F(Dialogue, AMoveIsBelievedOnlyAfterStatus) {
  replies = {
      {"IDENTIFY", "ES\r\n"}, {"STATUS", "1 in top position. ready\r\n"}, {"MOVE2", "ready\r\n"}};
  const auto table = connected<Exchanger>("mettler-handler");
  EXPECT_THAT(fault_of([&] { loop.run(table->select(2)); }), HasSubstr("reports position 1"));
  EXPECT_THAT(heard, ElementsAre("IDENTIFY", "STATUS", "MOVE2", "STATUS"));
}

TEST_F(Dialogue, AStationsSerialNumberIsCheckedThroughItsEcho) {
  replies = {{"S", "S\r\n>"},
             {"?", "?\r\nPTB330 / 1.01\r\nSerial number  : A1234567\r\n>"},
             {"SEND", "SEND\r\n1013.25 hPa\r\n>"}};
  EXPECT_THAT(fault_of([&] { connected<ClimateStation>("vaisala", "B1"); }),
              HasSubstr("'A1234567'"));
  const auto station = connected<ClimateStation>("vaisala", "A1234567");
  EXPECT_EQ(loop.run(station->sample()).values.pressure, 101325 * units::pa);
}

TEST_F(Dialogue, SicsSettingsAreReadSwitchedOffAndPutBack) {
  replies.insert({{"M03", "M03 A 1\r\n"},
                  {"M03 0", "M03 A\r\n"},
                  {"M03 1", "M03 A\r\n"},
                  {"C0", "C0 A 2 1 \"   100.000 g\"\r\n"},
                  {"C0 0 1", "C0 A\r\n"},
                  {"C0 1 1", "C0 A\r\n"},
                  {"K 2", "K A\r\n"},
                  {"K 1", "K A\r\n"}});
  const auto balance = connected<Comparator>("mt-sics");
  const Restoration original = loop.run(balance->read_settings());
  loop.run(balance->take_over(original));
  loop.run(balance->hand_back(original));
  EXPECT_THAT(heard, ElementsAre("@", "I2", "M03", "C0", "M03 0", "C0 0 1", "K 2", "M03 1",
                                 "C0 1 1", "K 1"));
  EXPECT_THAT(balance->take_remarks(), ElementsAre());
}

TEST_F(Dialogue, ADoorThatStaysInBetweenIsAFault) {
  options["doors"] = "right";
  replies.insert({{"WS 1", "WS A\r\n"}, {"WS", "WS A 9\r\n"}});
  const auto balance = connected<Comparator>("mt-sics");
  EXPECT_THAT(fault_of([&] { loop.run(balance->set_doors(true)); }), HasSubstr("did not open"));
  replies["WS"] = "WS A 1\r\n";
  EXPECT_EQ(fault_of([&] { loop.run(balance->set_doors(true)); }), "no fault");
}

TEST_F(Dialogue, AnAverageWaitsUntilItsReadingsAgree) {
  std::deque<const char*> values{"1.000009", "1.000003", "1.000002", "1.000001"};
  link.set_tap([&](const std::string&, Direction way, const Line& line) {
    if (way != Direction::sent || line.bytes != "SI") return;
    replies["SI"] = std::string("S D ") + values.at(0) + " g\r\n";
    values.pop_front();
  });
  const auto balance = from_lab<Comparator>(
      "comparators", "driver: mt-sics, stability: {readings: 3, spread: 2 ug}");
  const Indication mean = loop.run(balance->read());
  EXPECT_NEAR(mean.value.in(units::mg), 1000.002, 1e-9);
  EXPECT_EQ(mean.line.bytes, "S D 1.000003 g | S D 1.000002 g | S D 1.000001 g");
}

TEST_F(Dialogue, AnAtCountsItsWeightsFromNoneAndSetsThemAgainAfterAdjusting) {
  options["built_in_weights"] = "first";
  replies = {{"X", "ES\r\n"},
             {"IDX", "AT106-1\r\n"},
             {"RG ?", "RG C\r\n"},
             {"S", "S   0.012345 g\r\n"},
             {"CA", "CB BEGIN\r\nCB END\r\n"},
             {"AD 0", "EL\r\n"}};
  const auto balance = connected<Comparator>("mettler-at", "AT106-1");
  loop.run(balance->take_over({}));
  EXPECT_THAT(balance->take_remarks(),
              ElementsAre(testing::FieldsAre(Remark::Kind::refused, HasSubstr("automatic door")),
                          testing::FieldsAre(Remark::Kind::left_changed, HasSubstr("stay off"))));
  heard.clear();
  loop.run(balance->adjust());
  EXPECT_THAT(heard, ElementsAre("%CMR", "S", "T", "CA", "%CMR", "%CMS", "%CMS", "RG ?", "RG F"));
  replies["S"] = "S   10.012345 g\r\n";
  EXPECT_THAT(fault_of([&] { loop.run(balance->adjust()); }), HasSubstr("below 1 g"));
}

TEST_F(Dialogue, AStreamingSartoriusIsListenedToAndNeverAskedToPrint) {
  replies = {{"\x1Bx1_", "MSE1203S\r\n"}, {"\x1Bx2_", "0031902345\r\n"}};
  Timer tick(loop);
  std::string line = "N     +    0.026    ";
  const std::function<void()> stream = [&] {
    wire.say(line + "\r\n");
    tick.set_after(100ms, stream);
  };
  stream();
  const auto balance = connected<Comparator>("sartorius-sbi", "0031902345");
  Timer settle(loop);
  settle.set_after(3s, [&] { line = "-   0.0280 g  "; });
  EXPECT_NEAR(loop.run(balance->read()).value.in(units::mg), -28, 1e-9);
  EXPECT_THAT(heard, ElementsAre("\x1Bx1_", "\x1Bx2_"));
  EXPECT_THAT(fault_of([&] { loop.run(balance->adjust()); }), HasSubstr("did not begin to adjust"));
}

TEST_F(Dialogue, ASartoriusInStandbyIsNotTakenForOneThatMoves) {
  replies = {{"\x1Bx1_", "MSE1203S\r\n"}, {"\x1BP", "Stat       OFF      \r\n"}};
  const auto balance = connected<Comparator>("sartorius-sbi");
  EXPECT_THAT(fault_of([&] { loop.run(balance->read_now()); }), HasSubstr("in standby"));
  replies["\x1Bx2_"] = replies["\x1BP"];
  EXPECT_THAT(fault_of([&] { connected<Comparator>("sartorius-sbi", "1"); }),
              HasSubstr("in standby"));
}

TEST_F(Dialogue, ARadwagsWeightCountsOnlyAfterItsAcknowledgement) {
  replies = {{"NB", "NB A \"1234567\"\r\n"},
             {"IC1", "IC1 E\r\n"},
             {"A 0", "A I\r\n"},
             {"IC", "IC A\r\nIC E\r\n"},
             {"S", "S           1.0 g  \r\nS A\r\nS    -      8.5 g  \r\n"}};
  const auto balance = connected<Comparator>("radwag", "1234567");
  EXPECT_EQ(loop.run(balance->read()).value, -8.5 * units::g);
  loop.run(balance->take_over({}));
  EXPECT_THAT(balance->take_remarks(),
              ElementsAre(testing::FieldsAre(Remark::Kind::refused,
                                             "it refused to switch its automatic adjustment off."),
                          testing::FieldsAre(Remark::Kind::refused,
                                             "it refused to switch its auto-zero off.")));
  EXPECT_THAT(fault_of([&] { loop.run(balance->adjust()); }), HasSubstr("'IC E'"));
}

TEST_F(Dialogue, ARadwagsAutoZeroIsSwitchedOffInEitherDialectAndThatIsSaid) {
  replies = {{"NB", "NB A \"1234567\"\r\n"},
             {"IC1", "IC1 OK\r\n"},
             {"IC0", "IC0 OK\r\n"},
             {"A 0", "A OK\r\n"},
             {"K1", "K1 OK\r\n"},
             {"K0", "K0 OK\r\n"}};
  const auto balance = connected<Comparator>("radwag");
  const Restoration original = loop.run(balance->read_settings());
  loop.run(balance->take_over(original));
  loop.run(balance->hand_back(original));
  EXPECT_THAT(heard, ElementsAre("NB", "IC1", "A 0", "K1", "IC0", "K0"));
  const auto left_off = testing::FieldsAre(Remark::Kind::left_changed, HasSubstr("auto-zero"));
  EXPECT_THAT(balance->take_remarks(), ElementsAre(left_off));

  replies["A 0"] = "ES\r\n";
  loop.run(balance->take_over({}));
  EXPECT_EQ(heard.back(), "A0");
  EXPECT_THAT(balance->take_remarks(), ElementsAre(left_off));
  replies["A0"] = "ES\r\n";
  loop.run(balance->take_over({}));
  EXPECT_THAT(balance->take_remarks(),
              ElementsAre(testing::FieldsAre(Remark::Kind::refused, HasSubstr("auto-zero"))));
}

TEST_F(Dialogue, TheIthxProfileReadsItsDriversLines) {
  replies = {{"*SRTC2", "019.4\r"}, {"*SRH2", "057.0\r"}, {"*SRTC", "Serial Time Out\r\r"}};
  const ClimateValues values = sampled("driver: omega-ithx, options: {probe: 2}");
  EXPECT_EQ(values.temperature, 19.4 * units::celsius);
  EXPECT_EQ(values.humidity, 57 * units::percent);
  EXPECT_THAT(fault_of([&] { sampled("driver: omega-ithx"); }), HasSubstr("'Serial Time Out'"));
}

TEST_F(Dialogue, TheFlukeProfileTakesOnlyANewSampleWithItsUnit) {
  replies = {{"MEAS? 1", "1,1,25.629,C,29.32,%,2003,9,16,11,2,38\r"}};
  EXPECT_EQ(sampled("driver: fluke-1620a").temperature, 25.629 * units::celsius);
  replies = {{"MEAS? 1", "1,1,68.000,F,29.32,%,2003,9,16,11,2,38\r"}};
  EXPECT_EQ(sampled("driver: fluke-1620a").temperature, 20 * units::celsius);
  for (const char* line : {"0,1,25.629,C,29.32,%,2003,9,16,11,2,38\r", "25.576,29.30\r",
                           "25.582,29.32,26.341,37.96\r"}) {
    replies = {{"MEAS? 1", line}};
    EXPECT_NE(fault_of([&] { sampled("driver: fluke-1620a"); }), "no fault") << line;
  }
}

TEST_F(Dialogue, StarsMatterOnlyInAValueThatIsUsed) {
  replies = {{"SEND", "SEND\r\nP= 1013.2 hPa T= ***.* 'C RH= 138.3 %RH\r\n>"}};
  for (const char* keys : {"driver: vaisala, measures: [pressure]", "driver: vaisala-barometer"})
    EXPECT_EQ(sampled(keys).pressure, 101320 * units::pa);
  EXPECT_THAT(fault_of([&] { sampled("driver: vaisala"); }), HasSubstr("no temperature"));
  EXPECT_THAT(fault_of([&] { sampled("driver: vaisala, measures: [humidity]"); }),
              HasSubstr("impossible in a room"));
}

TEST_F(Dialogue, AStationThatLacksWhatIsUsedIsOfNoUse) {
  replies = {{"SEND", "Td= 9.3 'C\r\n"}};
  EXPECT_THAT(fault_of([&] { sampled("driver: vaisala"); }), HasSubstr("under 'measures'"));
  EXPECT_THAT(fault_of([&] { sampled("driver: vaisala, measures: [dew_point, temperature]"); }),
              HasSubstr("lacks a value: its temperature"));
}

TEST_F(Dialogue, UnlabelledColumnsNameBothRemediesAtOnce) {
  replies = {{"SEND", "1025.410  19.19  57.83 K1510011\r\n"}};
  EXPECT_THAT(
      fault_of([&] { sampled("driver: vaisala"); }),
      AllOf(HasSubstr(R"(FORM 6.3 "P=" P " " U6 3.3 "T=" T " " U3 3.2 "RH=" RH " " U4 #r #n)"),
            HasSubstr("columns: [P hPa, T °C, RH, SN]"), Not(HasSubstr("baud"))));
  EXPECT_EQ(sampled("driver: vaisala, options: {columns: [P hPa, T °C, RH, SN]}").temperature,
            19.19 * units::celsius);
}

TEST_F(Dialogue, ASlowListingWithoutASerialNumberIsHeardOut) {
  Timer tick(loop);
  int left = 20;
  const std::function<void()> list = [&] {
    wire.say("Output format  : \"P=\" P \" \" U3 #r #n\r\n");
    if (--left > 0) tick.set_after(100ms, list);
  };
  list();
  replies = {{"SEND", "P= 1013.2 hPa\r\n"}};
  connected<ClimateStation>("vaisala");
  EXPECT_EQ(left, 0);
}

TEST_F(Dialogue, TheLinearChangerIsLeftToStartAndLiftsBeforeItTravels) {
  replies = {{"START", "started\r\n"},
             {"ArduinoID", "6E 75 6E 6B 77 6F 00 10 12\r\n"},
             {"STATUS", "ready to go\r\n"},
             {"MOVE TO 3U", "IDLE 3U\r\n"},
             {"MOVE TO 3W", "IDLE 3W\r\n"}};
  const auto changer = from_lab<Exchanger>("exchangers", "driver: msl-linear, positions: 5");
  EXPECT_GE(loop.now(), Instant(20s));
  EXPECT_EQ(identity.serial_number, "6E 75 6E 6B 77 6F 00 10 12");
  replies["STATUS"] = "IDLE 3U\r\n";
  loop.run(changer->select(3));
  replies["STATUS"] = "IDLE 3W\r\n";
  loop.run(changer->lower());
  heard.clear();
  EXPECT_THAT(fault_of([&] { loop.run(changer->select(1)); }),
              HasSubstr("reports position 3, down"));
  EXPECT_THAT(heard, ElementsAre("STATUS", "MOVE TO 3U", "STATUS"));
}

/// As K0472 has it: full headers, short words, and seven decimals in the unit of the moment.
std::map<std::string, std::string> pace_replies() {
  return {{"*IDN?", "*IDN GE Druck,Pace5000 User Interface,58784,01.05.04\n"},
          {":UNIT:PRES?", ":UNIT:PRES MBAR\n"},
          {":SOUR:PRES:SLEW:MODE?", ":SOUR:PRES:SLEW:MODE LIN\n"},
          {":SOUR:PRES:SLEW?", ":SOUR:PRES:SLEW 0.0016667\n"},
          {":SOUR:PRES?", ":SOUR:PRES:LEV:IMM:AMPL 750.0000000\n"},
          {":OUTP:STAT?", ":OUTP:STAT 1\n"},
          {":SENS:PRES?", ":SENS:PRES:INL 1000.5, 1\n:SENS:PRES 0.0090000\n"}};
}

TEST_F(Dialogue, APaceIsControlledAtASlowRateAndNeverStartedOnAClampedSetPoint) {
  replies = pace_replies();
  const auto pace = connected<PressureController>("druck-pace", "58784");
  loop.run(pace->control(750 * units::hpa, 0.1 * units::hpa));
  EXPECT_THAT(heard, testing::IsSupersetOf({":SOUR:PRES:SLEW 0.0016667", ":OUTP:STAT 1"}));
  heard.clear();
  EXPECT_THAT(fault_of([&] { loop.run(pace->control(749.5 * units::hpa, 0.1 * units::hpa)); }),
              HasSubstr("not accepted the setting 749.5"));
  EXPECT_EQ(heard.back(), ":SOUR:PRES?");
}

TEST_F(Dialogue, APaceIsReadInTheUnitThatItHasNow) {
  replies = pace_replies();
  const auto pace = connected<PressureController>("druck-pace");
  replies[":UNIT:PRES?"] = ":UNIT:PRES MPA\n";
  EXPECT_NEAR(loop.run(pace->pressure()).in(units::pa), 9000, 1e-9);
  replies[":UNIT:PRES?"] = ":UNIT:PRES USER1\n";
  EXPECT_THAT(fault_of([&] { loop.run(pace->pressure()); }), HasSubstr("set its unit to mbar"));
}

TEST_F(Dialogue, APaceTellsItsSerialNumberInEitherWay) {
  replies = pace_replies();
  EXPECT_THAT(fault_of([&] { connected<PressureController>("druck-pace", "1"); }),
              HasSubstr("'58784' answered"));
  replies.erase("*IDN?");
  replies[":INST:SN?"] = ":INST:SN 58784\n";
  EXPECT_EQ(fault_of([&] { connected<PressureController>("druck-pace", "58784"); }), "no fault");
}

TEST_F(Dialogue, ASilentPaceNamesItsTerminator) {
  replies = pace_replies();
  wire.set_framing({"\r"});
  EXPECT_THAT(fault_of([&] { connected<PressureController>("druck-pace"); }),
              HasSubstr("option 'terminator'"));
  link.close();
  options["terminator"] = "cr";
  EXPECT_EQ(fault_of([&] { connected<PressureController>("druck-pace"); }), "no fault");
}

}  // namespace
}  // namespace borda
