#pragma once

#include <map>
#include <set>
#include <vector>

#include "daemon/input/lab_reader.h"
#include "daemon/input/scheme_reader.h"
#include "daemon/model/scheme.h"

/// The mistakes that show only when the parts of a scheme are put together. Each check ignores
/// the parts that are already known to be wrong.
namespace borda {

/// Where the parts of a scheme stand in their files.
struct SchemeOrigins {
  LabReading lab;  ///< Without the lab itself, which has moved into the scheme.
  Origin comparator;
  std::vector<Origin> comparisons;
  std::vector<WeightIndex> of_job;                    ///< The weights that a `job` is to calibrate.
  std::map<WeightIndex, Location> roles;              ///< Where each weight is first named.
  std::set<WeightIndex> listed;                       ///< Under a role, and so not only in a load.
  std::vector<std::vector<ExtraTerm>> terms_of_runs;  ///< Of each stored run that is a part.
  bool design_is_whole = true;  ///< No comparison or role was lost to a mistake.
  bool lacks_data = false;      ///< As it is written, it is a scheme to measure.
};

/// `comparator` may be null.
void check_capacity(const Load& load, const ComparatorSpec* comparator, const Lab& lab,
                    const Location& where, Diagnostics& diagnostics);

/// For loads whose nominal values differ: whether that is so little that it can be meant, as for a
/// force weight against metric standards.
void check_unequal_loads(const Scheme& scheme, const Comparison& comparison, const Location& where,
                         Diagnostics& diagnostics);

/// Nominal values, capacity, certificates, volumes, and whether every weight is determined.
void check_design(const Scheme& scheme, const SchemeOrigins& origins, const Mapping& keys);

/// That each comparison has, or will get, a difference, an uncertainty and its air.
void check_data(const Scheme& scheme, const SchemeOrigins& origins, const Mapping& keys,
                Purpose purpose);

/// That the instruments and the procedure can measure what is to be measured.
void check_measuring(const Scheme& scheme, const SchemeOrigins& origins, const Mapping& keys,
                     Purpose purpose);

}  // namespace borda
