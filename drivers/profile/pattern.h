#pragma once

#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace borda {

/// The text is no pattern. The message says why.
class BadPattern : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// `<CR>`, `<LF>`, `<ESC>`, `<STX>`, `<ETX>`, `<TAB>` and `<1B>` become the bytes that they name.
[[nodiscard]] std::string with_control_bytes(std::string_view text);

/// A line with slots, such as `T= {temperature °C} RH= {humidity} {unit}`. Unlike a regular
/// expression it can be filled in as well as matched, so one profile serves the simulator too.
///
/// - `{mass}`, a climate channel and `{number}` are numbers. The unit of the first two is written
///   in the slot, or read by a `{unit}` that follows.
/// - `{position}` is digits. `{model}`, `{serial_number}` and `{*}` are any printable text.
/// - A blank stands for any number of blanks. All else stands for itself.
class Pattern {
 public:
  struct Value {
    std::string text;
    std::string unit;
  };
  using Values = std::map<std::string, Value, std::less<>>;

  /// Throws BadPattern.
  explicit Pattern(std::string_view text);

  /// By the slots' names. The whole line must match.
  [[nodiscard]] std::optional<Values> match(std::string_view line) const;
  /// A slot that has no value is left empty, or 0.
  [[nodiscard]] std::string fill(const Values& values) const;
  /// Each slot's name, with the unit that the pattern fixes for it, if any.
  [[nodiscard]] const Values& slots() const { return slots_; }

 private:
  enum class Kind { literal, blanks, number, digits, unit, text };
  struct Part {
    Kind kind;
    std::string text;  ///< A literal's bytes, or the name of the slot.
  };
  struct Attempt;

  void add_slot(std::string_view inside);

  std::vector<Part> parts_;
  Values slots_;
};

}  // namespace borda
