#pragma once

#include <random>
#include <span>

#include "tests/support/night.h"

namespace borda::test {

/// Puts right what a fault has done.
using Repair = std::function<void()>;

/// A fault that leaves every reply well-formed, or that retrying cannot mend.
struct Lie {
  const char* name;
  /// Gives nothing if this night cannot have the fault now.
  std::optional<Repair> (*strike)(Night& night, std::mt19937_64& random);
};

[[nodiscard]] std::span<const Lie> lies();

/// Someone puts each of two loads in the other's place.
void exchange_loads(Night& night, int first, int second);
/// What is on that position weighs this much more from now on.
void add_to_load(Night& night, int position, Mass more);
/// A station reports the air as off by this much.
void put_station_off(Night& night, const std::string& station, Climate error);
/// A station repeats the air of this moment.
void freeze_station(Night& night, const std::string& station);

}  // namespace borda::test
