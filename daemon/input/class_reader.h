#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/weight.h"
#include "daemon/input/field.h"
#include "daemon/input/sources.h"
#include "daemon/input/tables/table_spec.h"

namespace borda {

[[nodiscard]] ColumnSpec tolerance_column();

/// A mass, or a share of `nominal` such as `0.01 %`.
[[nodiscard]] std::optional<Mass> read_tolerance(const Field& field, Mass nominal);

/// The classes that a laboratory adds to those of OIML R 111.
class OwnClasses {
 public:
  /// From the lab's `classes`.
  OwnClasses(const Field& field, const NamedFiles& files);

  /// Gives the weight the class that the field names, of either kind.
  void assign(const Field& field, Weight& weight) const;

 private:
  struct Class {
    std::string name;
    std::vector<std::pair<Mass, Mass>> tolerances;  ///< With their nominal values first.
  };

  void add(const std::string& name, Mass nominal, const Field& tolerance);

  std::map<std::string, Class> classes_;  ///< By what all ways of writing a name have in common.
};

}  // namespace borda
