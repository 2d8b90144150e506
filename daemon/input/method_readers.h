#pragma once

#include "daemon/input/checks/scheme_checks.h"
#include "daemon/input/names.h"

/// The keys that belong to each method. Each reader is in a file of its method's name.
namespace borda {

/// A scheme in the making. Its lab, instruments, procedure and roles have been read.
struct SchemeDraft {
  const Mapping& keys;
  const WeightNames& names;
  Sources& sources;
  const StoredSchemes& stored;
  Scheme& scheme;
  SchemeOrigins& origins;
  Purpose purpose;

  /// Each gives its weights the role `unknown`, unless they have one.
  void add(Comparison comparison, const Origin& origin) const;
  void use(const Load& load, const Location& where) const;
};

struct MethodReader {
  std::vector<std::string_view> keys;  ///< Beside those that every scheme may have.
  void (*read)(const SchemeDraft& draft);
};

[[nodiscard]] MethodReader design_reader();
[[nodiscard]] MethodReader microbalance_reader();
[[nodiscard]] MethodReader aerostatic_reader();
[[nodiscard]] MethodReader assessment_reader();

/// In place of a comparison's number of cycles, until the target has been read.
inline constexpr int cycles_by_target = -1;

/// `target`, once the comparisons have been read. Defined in target_reader.cpp.
void read_target(const SchemeDraft& draft);
/// Only its goals, for the weights that have a role so far.
[[nodiscard]] Target read_target_goals(const SchemeDraft& draft);

/// The comparisons of a design: listed, from the catalogue, or in parts.
void read_comparisons(const SchemeDraft& draft);

}  // namespace borda
