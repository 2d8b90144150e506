// The drivers against scripted replies.

#include <gmock/gmock.h>

#include "drivers/catalogue.h"
#include "drivers/sim/wire.h"

namespace borda {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;

class Dialogue : public testing::Test {
 public:
  Dialogue() {
    wire.attach([this](std::string_view command) {
      heard.emplace_back(command);
      if (replies.contains(heard.back())) wire.say(replies[heard.back()]);
      return true;
    });
  }
  template <class Kind>
  std::unique_ptr<Kind> connected(std::string_view driver, std::optional<std::string> serial = {}) {
    auto instrument = find_driver<Kind>(driver)->make(link, {"it", std::move(serial), 60s});
    loop.run(instrument->connect());
    return instrument;
  }
  template <class Work>
  static std::string fault_of(Work work) {
    try {
      work();
    } catch (const Fault& fault) {
      return fault.what();
    }
    return "no fault";
  }

  VirtualLoop loop{UtcTime{}};
  sim::MemoryPorts ports{loop};
  sim::Wire& wire = ports.wire("/dev/it");
  Link link{loop, ports, SerialEndpoint{"/dev/it", {}}};
  std::vector<std::string> heard;
  std::map<std::string, std::string> replies{{"@", "I4 A \"7\"\r\n"}, {"I2", "ES\r\n"}};
};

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

}  // namespace
}  // namespace borda
