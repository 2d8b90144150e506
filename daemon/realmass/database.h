#pragma once

#include <string>
#include <vector>

#include "daemon/formats/yaml.h"
#include "daemon/realmass/sheets.h"

namespace borda::realmass {

/// The sheets Data, Balances and Info (RealMass manual, section 4.2).
struct Database {
  struct Weight {
    std::string set;
    std::string own_id;
    std::string id;  ///< With its set in front, where another set has the same.
    double nominal_g = 0;
    double diameter_cm = 0;  ///< As of a cylinder with its volume and centre of gravity.
    /// Its value is its nominal one, which is how RealMass writes "unknown".
    bool may_be_unknown = false;
  };

  Node lab;
  std::vector<Weight> weights;  ///< In the order of the lab's.
  bool has_dew_points = false;

  /// Takes a weight's mass out of the lab.
  void make_unknown(std::size_t weight);
};

[[nodiscard]] Database read_database(const Sheets& sheets);

/// "0.0015 mg", with every digit that a spreadsheet holds.
[[nodiscard]] Node quantity(double number, std::string_view unit);

/// `[1, 2]` from "1_2". Anything else is reported.
[[nodiscard]] Node positions_in(const Row& row, std::size_t column);

}  // namespace borda::realmass
