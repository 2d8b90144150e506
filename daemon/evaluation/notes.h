#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "daemon/evaluation/run_record.h"
#include "daemon/model/scheme.h"

namespace borda {

/// Sentences that a result must carry: each assumption that was made for want of input, and each
/// thing that a signatory should know. A sentence is kept once.
class Notes {
 public:
  void add(std::string_view sentence);
  [[nodiscard]] const std::vector<std::string>& all() const { return all_; }

 private:
  std::vector<std::string> all_;
};

/// "K1, K2", and beyond eight names "... and 3 more".
[[nodiscard]] std::string list_of(const std::vector<std::string>& names);

/// What the lab file leaves unsaid of the scheme's weights.
void note_exact_values(const Scheme& scheme, Notes& notes);
/// The same, and what a comparison needs beyond that.
void note_weight_assumptions(const Scheme& scheme, Notes& notes);
/// Certificates that had run out or do not cover the air, and a humidity that was not used.
void note_stations(const Scheme& scheme, const RunRecord& record, Notes& notes);
void note_climate_for_class(const Scheme& scheme, const Climate& climate, Notes& notes);

}  // namespace borda
