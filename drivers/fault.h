#pragma once

#include <stdexcept>
#include <string>

namespace borda {

enum class FaultKind {
  link,              ///< The port cannot be opened, or it went away.
  in_use,            ///< Another program has the port.
  forbidden,         ///< This user may not open the port.
  unfit,             ///< It is no port that can be set up as wanted.
  silence,           ///< No reply in time.
  garbage,           ///< A reply that is not what the protocol allows.
  refused,           ///< The instrument is busy, or cannot do it now.
  restarted,         ///< The instrument lost its state, and with it perhaps its zero.
  wrong_instrument,  ///< Another serial number answered.
  out_of_range,      ///< Overload or underload.
  hardware,          ///< The instrument reports that it is broken.
};

/// Something went wrong with an instrument. The dialogue is out of step until it is reconnected.
class Fault : public std::runtime_error {
 public:
  Fault(FaultKind kind, const std::string& instrument, const std::string& message)
      : std::runtime_error(instrument + ": " + message), kind_(kind), instrument_(instrument) {}

  [[nodiscard]] FaultKind kind() const { return kind_; }

  [[nodiscard]] const std::string& instrument() const { return instrument_; }

 private:
  FaultKind kind_;
  std::string instrument_;
};

}  // namespace borda
