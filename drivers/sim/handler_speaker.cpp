// The protocol of Mettler's handlers, from the handler's side.

#include <fmt/core.h>

#include "drivers/sim/speakers.h"
#include "drivers/text.h"

namespace borda::sim {
namespace {

using handler::Level;

/// While it moves it hears nothing. It also plays the balance's part in the adjustment dialogue,
/// since that follows its moves.
class HandlerSpeaker final : public Speaker {
 public:
  HandlerSpeaker(Turntable& turntable, const Connection& connection, Wire& wire)
      : table_(turntable),
        wire_(wire),
        serial_number_(connection.settings.serial_number.value_or("0001")) {
    wire.attach([this](std::string_view command) { return handle(command); });
  }

 private:
  bool handle(std::string_view command) {
    std::string words(command);
    std::erase(words, ' ');
    std::string_view place = words;
    const TurntableSettings& settings = table_.settings();
    const bool is_move = consume(place, "MOVE") && place.size() == 1 && place[0] >= '1' &&
                         place[0] - '0' <= settings.positions;
    const bool starts_adjustment = words == "C1" && settings.has_braking_level;
    if (!is_move && !starts_adjustment && words != "IDENTIFY" && words != "STATUS" &&
        words != "SINK" && words != "LIFT")
      return false;
    if (table_.is_moving()) return true;

    const auto [position, level] = table_.state();
    if (words == "IDENTIFY") adjusting_ = false;  // It follows the balance's `@`.
    if (starts_adjustment) {
      adjusting_ = level == Level::weighing;
      wire_.say(adjusting_ ? "C1 B\r\nC1 \"       0.00000 g\"\r\nC1 \"      10.00000 g\"\r\n"
                           : "C1 I\r\n");
    } else if (is_move) {
      move(place[0] - '0', Level::top);
    } else if (words == "SINK" &&
               level != (settings.has_braking_level ? Level::calibration : Level::weighing)) {
      move(position, settings.has_braking_level ? static_cast<Level>(static_cast<int>(level) + 1)
                                                : Level::weighing);
    } else if (words == "LIFT" && level != Level::top) {
      move(position, level == Level::calibration ? Level::weighing : Level::top);
    } else if (words == "SINK" || words == "LIFT") {
      wire_.say(fmt::format("ERROR: In {} position already. ready\r\n", name_of(level)));
    } else if (words == "STATUS") {
      wire_.say(fmt::format("{} in {} position. ready\r\n", position, name_of(level)));
    } else {
      wire_.say(fmt::format("{}, serial number #{}, software V {}.  ready\r\n",
                            settings.has_braking_level ? "H10005" : "H1006", serial_number_,
                            simulator_mark));
    }
    return true;
  }

  void move(int position, Level level) {
    table_.move({position, level}, [this, level] {
      wire_.say("ready\r\n");
      if (!adjusting_) return;
      adjusting_ = level == Level::calibration;
      wire_.say(adjusting_ ? "C1 \"       0.00000 g\"\r\n" : "C1 A\r\n");
    });
  }

  Turntable& table_;
  Wire& wire_;
  std::string serial_number_;
  bool adjusting_ = false;
};

}  // namespace

std::unique_ptr<Speaker> speak_for(Turntable& turntable, const Connection& connection, Loop& loop,
                                   Wire& wire) {
  if (connection.profile)
    return speak_by_profile({.turntable = &turntable}, connection, loop, wire);
  return std::make_unique<HandlerSpeaker>(turntable, connection, wire);
}

}  // namespace borda::sim
