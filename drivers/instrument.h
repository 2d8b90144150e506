#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/quantity.h"
#include "drivers/async/task.h"
#include "drivers/transport/link.h"

/// What the engine may ask of an instrument, whatever its protocol. Every operation ends within a
/// bounded time, and throws Fault when it fails.
namespace borda {

/// Our simulated instruments put this in their identity, so that no run on them passes for real.
inline constexpr std::string_view simulator_mark = "Borda-simulator";

struct InstrumentSettings {
  std::string name;
  std::optional<std::string> serial_number;  ///< Checked at every connection, if given.
  Duration timeout{};                        ///< For one reply or move.
};

/// Throws Fault unless the serial number is the configured one, or none is configured.
void require_serial_number(const InstrumentSettings& settings, const std::string& found);

struct Identity {
  std::string model;  ///< Empty if the instrument would not say, as is the serial number.
  std::string serial_number;

  [[nodiscard]] bool simulated() const { return model.find(simulator_mark) != std::string::npos; }
};

class Instrument {
 public:
  Instrument(Link& link, InstrumentSettings settings)
      : link_(link), settings_(std::move(settings)) {}
  Instrument(const Instrument&) = delete;
  Instrument& operator=(const Instrument&) = delete;
  virtual ~Instrument() = default;

  [[nodiscard]] const std::string& name() const { return settings_.name; }

  /// Opens the link if need be, brings the dialogue into step and checks who is there. Nothing that
  /// was sent or asked before can then pass for a reply. It moves nothing.
  virtual Task<Identity> connect() = 0;

 protected:
  [[nodiscard]] Link& link() const { return link_; }
  [[nodiscard]] const InstrumentSettings& settings() const { return settings_; }

  /// The deadline for a measurement or a move that starts now.
  [[nodiscard]] Instant deadline() const;
  /// The same for a question that needs no physical work, and so no more than 10 s.
  [[nodiscard]] Instant query_deadline() const;

 private:
  Link& link_;
  InstrumentSettings settings_;
};

struct Indication {
  Mass value;
  Mass step;  ///< The value of its last digit.
  Line line;
};

class Comparator : public Instrument {
 public:
  using Instrument::Instrument;

  /// The next stable indication.
  virtual Task<Indication> read() = 0;

  /// Adjusts the sensitivity with the built-in weight. The pan must be empty.
  virtual Task<> adjust() = 0;
};

/// Each move is confirmed by asking the exchanger where it is.
class Exchanger : public Instrument {
 public:
  using Instrument::Instrument;

  enum class Lowered { on_pan, braking };

  /// Clears the pan and brings a position, counted from 1, above it.
  virtual Task<> select(int position) = 0;
  /// Lowers the selected load one level. After `braking`, let it come to rest and lower again.
  virtual Task<Lowered> lower() = 0;
  /// Clears the pan. Safe to ask for in any state.
  virtual Task<> lift() = 0;
};

/// Sets the pressure in an airtight chamber.
class PressureController : public Instrument {
 public:
  using Instrument::Instrument;

  virtual Task<Pressure> pressure() = 0;
  /// Starts towards a pressure, no faster than it is told, and then holds it.
  virtual Task<> control(Pressure target, Pressure per_minute) = 0;
  /// Stops pumping and venting. The chamber stays at the pressure that it has.
  virtual Task<> release() = 0;
};

/// The values in one line from a station, uncorrected.
struct ClimateValues {
  std::optional<Temperature> temperature;
  std::optional<Pressure> pressure;
  std::optional<Fraction> humidity;
};

struct ClimateSample {
  ClimateValues values;
  Line line;
};

class ClimateStation : public Instrument {
 public:
  using Instrument::Instrument;
  virtual Task<ClimateSample> sample() = 0;
};

}  // namespace borda
