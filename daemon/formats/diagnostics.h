#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace borda {

struct Location {
  std::string file;
  int line = 0;  ///< From 1; 0 for the file as a whole.
};

/// One mistake in a file. Cause and remedy are sentences without their full stops.
struct Diagnostic {
  enum class Severity { error, warning };
  Severity severity;
  Location where;
  std::string cause;
  std::string remedy;
};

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
class Diagnostics {
 public:
  void error(Location where, std::string cause, std::string remedy);
  void warning(Location where, std::string cause, std::string remedy);

  [[nodiscard]] std::size_t error_count() const { return errors_; }

  /// Throws InputError if there is an error. Otherwise gives the warnings. Both are in file order.
  std::vector<Diagnostic> finish();

 private:
  void add(Diagnostic diagnostic);

  std::vector<Diagnostic> all_;
  std::size_t errors_ = 0;
};

/// A remedy for a name that is not among `known`: "Did you mean 'x'?", or else the list.
[[nodiscard]] std::string suggest(std::string_view wrong, std::span<const std::string_view> known);

}  // namespace borda
