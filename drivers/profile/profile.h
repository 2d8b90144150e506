#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/time.h"
#include "drivers/climate_values.h"
#include "drivers/profile/pattern.h"
#include "drivers/transport/endpoint.h"
#include "drivers/weight_reply.h"

namespace borda {

/// One command, and the lines that may answer it.
struct Exchange {
  std::optional<Pattern> send;   ///< Absent where the instrument speaks unasked.
  std::vector<Pattern> replies;  ///< None for a command that is not answered.
  std::vector<Pattern> not_yet;  ///< It is asked again, until the deadline.
  std::vector<Pattern> down;     ///< Of an exchanger's status, whose `replies` mean a clear pan.
  std::optional<Duration> timeout;
  Duration pause{};  ///< Afterwards.
};

/// An instrument's protocol as a declaration. docs/profiles.md explains each part.
struct Profile {
  enum class Kind { comparator, exchanger, sensor };  // In the order of InstrumentKind.

  std::string name;
  Kind kind = Kind::sensor;
  std::map<std::string, std::string> options;  ///< As they were filled in.
  SerialSettings serial;
  Duration timeout{};
  std::string terminator;
  std::string reply_terminator;
  Duration open_delay{};
  std::vector<std::pair<Pattern, Refusal>> errors;
  std::vector<Pattern> restarts;

  std::vector<Exchange> start;  ///< After the port is opened.
  std::vector<Exchange> finish;
  std::optional<Exchange> identify;

  std::vector<Exchange> sample;
  Exchange read;
  std::optional<Exchange> read_now;
  std::vector<Exchange> adjust;
  Exchange select;
  Exchange lower;
  Exchange lift;
  Exchange status;

  /// What a sensor gives.
  [[nodiscard]] Channels channels() const {
    Channels given;
    ClimateValues::for_each([&](Channel channel, auto /*member*/) {
      for (const Exchange& one : sample) {
        if (!one.replies.empty() && one.replies.front().slots().contains(name_of(channel)))
          given.insert(channel);
      }
    });
    return given;
  }
};

}  // namespace borda
