#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/engine/load_match.h"

/// What has probably happened to loads that do not fit their fingerprints, in words.
namespace borda {

struct Explanation {
  std::string text;
  std::vector<std::size_t> loads;  ///< That it concerns.
  bool of_exchanger = false;
};

/// Of the ways in which loads get mixed up, the one that fits best, if any fits.
[[nodiscard]] std::optional<Explanation> find_mix_up(const LoadMatch& loads, const Sighting& now);

/// Which loads have changed by more than that limit, and by how much.
[[nodiscard]] Explanation describe_changes(const LoadMatch& loads, const Sighting& now,
                                           Mass Fingerprint::*limit);

}  // namespace borda
