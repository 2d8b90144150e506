#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "daemon/model/run_id.h"

/// Every remark on a result is a finding. Code goes by its kind and subject, and never by its text.
namespace borda {

/// A warning leaves the verdict as it is, but a signer must look at it.
enum class Severity { note, warning, failure };

[[nodiscard]] std::string_view name_of(Severity severity);

/// finding_kinds.h lists them.
struct FindingKind {
  /// What becomes of the finding when its run is a part of another result.
  enum class Scope {
    solution,    ///< It is left behind, since the other result solves and judges anew.
    assumption,  ///< It comes along, and stands once however many runs have it.
    run,         ///< It comes along, and names its run.
  };
  std::string_view code;
  Severity severity;
  Scope scope;
  friend bool operator==(const FindingKind&, const FindingKind&) = default;
};

/// What a finding is about. Parts and comparisons count from 0, in the result that has the finding.
struct Subject {
  std::optional<RunId> run;
  std::optional<std::size_t> part;
  std::vector<std::size_t> comparisons;
  std::vector<std::string> weights;  ///< Their ids, or the names of combinations.
  std::string instrument;
};

struct Finding {
  FindingKind kind;
  std::string text;  ///< One or more whole sentences.
  Subject subject;
};

/// The findings of one result, in the order in which they were made.
class Findings {
 public:
  /// One that says the same as an earlier one is not kept, but widens that one's subject.
  void add(Finding finding);
  void add(const FindingKind& kind, std::string text, Subject subject = {}) {
    add({kind, std::move(text), std::move(subject)});
  }

  [[nodiscard]] const std::vector<Finding>& all() const { return all_; }
  [[nodiscard]] std::vector<Finding>& all() { return all_; }

  [[nodiscard]] bool has(Severity severity) const;
  [[nodiscard]] std::vector<std::string> texts(Severity severity) const;

 private:
  std::vector<Finding> all_;
};

}  // namespace borda
