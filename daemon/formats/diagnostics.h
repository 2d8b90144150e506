#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "daemon/model/finding.h"

namespace borda {

struct Location {
  std::string file;
  int line = 0;  ///< From 1; 0 for the file as a whole.
};

/// One mistake in a file. Cause and remedy are sentences without their full stops.
struct Diagnostic {
  enum class Severity { error, warning, note };
  Severity severity;
  Location where;
  std::string cause;
  std::string remedy;
};

[[nodiscard]] std::string_view name_of(Diagnostic::Severity severity);

/// For a finding, which names no folder: "night.yaml, line 12".
[[nodiscard]] std::string in_words(const Location& where);

/// `night.yaml:12: error: cause. Remedy.`
[[nodiscard]] std::string describe(const Diagnostic& diagnostic);

/// Input that is refused, with everything that was found wrong with it.
class InputError : public std::runtime_error {
 public:
  explicit InputError(std::vector<Diagnostic> diagnostics);
  InputError(Location where, std::string cause, std::string remedy);

  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

 private:
  std::vector<Diagnostic> diagnostics_;
};

/// Collects mistakes, so that the user hears of all at once.
///
/// An error means that the text cannot be understood. An objection means that it is understood, but
/// should not be accepted; the reader must go on with the value as it is written. Both refuse new
/// input. The input of a stored run was accepted once, so later checks can only remark on it.
class Diagnostics {
 public:
  enum class Input { fresh, stored };
  explicit Diagnostics(Input input = Input::fresh) : input_(input) {}

  void error(Location where, std::string cause, std::string remedy);
  void objection(Location where, std::string cause, std::string remedy);
  void warning(Location where, std::string cause, std::string remedy);
  /// A warning or a note, by the finding's severity, that the result is to repeat.
  void remark(const FindingKind& kind, Location where, std::string cause, std::string remedy);

  /// All has been read, so every error from now on is an objection. Throws InputError if stored
  /// input has had an error.
  void begin_checks();

  /// Whether an objection refuses this input.
  [[nodiscard]] bool is_strict() const { return input_ == Input::fresh; }

  /// While stored input is being read, its objections are not counted.
  [[nodiscard]] std::size_t error_count() const { return errors_; }

  /// Throws InputError if the input is refused. Otherwise gives the warnings, in file order.
  std::vector<Diagnostic> finish();

  /// Those that did not refuse the input, since it is stored.
  [[nodiscard]] const std::vector<Diagnostic>& objections() const { return objections_; }
  /// So far, in the order in which they were found.
  [[nodiscard]] const std::vector<Diagnostic>& all() const { return all_; }
  /// Of the remarks.
  [[nodiscard]] const Findings& findings() const { return findings_; }

 private:
  void add(std::vector<Diagnostic>& list, Diagnostic diagnostic) const;

  Input input_;
  bool tolerates_errors_ = false;
  std::vector<Diagnostic> all_;
  std::vector<Diagnostic> objections_;
  Findings findings_;
  std::size_t errors_ = 0;
};

/// The least number of letters to add, drop, replace or swap with a neighbour.
[[nodiscard]] std::size_t edit_distance(std::string_view a, std::string_view b);

/// A remedy for a name that is not among `known`: "Did you mean 'x'?", or else the list.
[[nodiscard]] std::string suggest(std::string_view wrong, std::span<const std::string_view> known);

}  // namespace borda
