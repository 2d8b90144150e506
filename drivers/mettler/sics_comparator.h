#pragma once

#include "drivers/instrument.h"

namespace borda {

/// A Mettler Toledo comparator that speaks MT-SICS. It sends `@`, `I4`, `I2`, `S` and `C3`, and
/// changes no stored setting.
class SicsComparator final : public Comparator {
 public:
  SicsComparator(Link& link, InstrumentSettings settings);
  ~SicsComparator() override;

  Task<Identity> connect() override;
  Task<Indication> read() override;
  Task<> adjust() override;

 private:
  /// The text that answers `command` under `id`; nothing if it is refused or stays unanswered.
  Task<std::optional<std::string>> ask_text(std::string_view command, std::string_view id);
  void require_no_restart() const;

  bool restarted_ = false;
};

}  // namespace borda
