#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/evaluation/result.h"
#include "daemon/text/table.h"

/// A result as tables, which every format that people read lays out in its own way.
namespace borda {

struct Cell {
  std::string text;
  std::optional<double> number;  ///< Unrounded, in its column's unit.
  bool failed = false;
};

struct Section {
  std::string name;  ///< Short, as for a worksheet.
  std::string title;
  std::vector<Table::Column> columns;
  std::vector<std::vector<Cell>> rows;
  std::string footnote;
  bool brief = true;        ///< It is part of the result at a glance.
  bool first = false;       ///< It is the method's main result.
  bool verbatim = false;    ///< Lines to be copied, with no heading.
  bool is_summary = false;  ///< The weights' values, of which a workbook has fuller sheets.
  bool is_for_certificate = false;
  bool is_budget = false;  ///< Its columns are those of `budget_table`.
};

/// Those that have rows, in the order in which they should be read: all, or the brief ones.
[[nodiscard]] std::vector<Section> sections_of(const Result& result, bool in_full = true);

/// The weights' uncertainties against the target, or else against their classes.
[[nodiscard]] Section target_section(const Result& result);

/// For a terminal. Defined in result_text.cpp.
[[nodiscard]] std::string section_text(const Section& section);

/// What the result rests on: the weights as they were known, the instruments, and the site's
/// parameters. Defined in provenance.cpp, as are the next five.
[[nodiscard]] std::vector<Section> input_sections(const Result& result);
/// "Run 7: " for what is of one of the runs that a result joins, and otherwise nothing.
[[nodiscard]] std::string prefix_of(const Result& result, const RunRecord& run);
/// The name of the comparator of a run that has a `leg`.
[[nodiscard]] std::string comparator_in(const Result& result, const DrawnRun& run);

/// All that happened in a run beside weighing. It has no rows for typed-in data.
[[nodiscard]] Section events_section(const Result& result);
/// Labels and values that say what the result is of, and where it came from.
[[nodiscard]] std::vector<std::pair<std::string, std::string>> particulars_of(const Result& result);
/// A word in capitals that says why a result must not be signed as it is.
struct Stamp {
  std::string word;
  std::string reason;

  [[nodiscard]] std::string sentence() const { return word + ": " + reason; }
};

/// SIMULATED, PARTIAL and FAILED, in that order, where they apply. Every format shows them.
[[nodiscard]] std::vector<Stamp> stamps_of(const Result& result);
/// The same without FAILED, where the verdict says that.
[[nodiscard]] std::vector<Stamp> stamps_beside_verdict(const Result& result);

/// What only one method has. Each is defined in that method's report.
[[nodiscard]] std::vector<Section> method_sections(const Result& result,
                                                   const DesignResult& design);
[[nodiscard]] std::vector<Section> method_sections(const Result& result,
                                                   const MicrobalanceResult& found);
[[nodiscard]] std::vector<Section> method_sections(const Result& result,
                                                   const AerostaticResult& found);
[[nodiscard]] std::vector<Section> method_sections(const Result& result,
                                                   const AssessmentResult& found);

/// An empty table of budgets, and the rows of one of them. `subject` heads the first column.
[[nodiscard]] Section budget_table(std::string name, std::string title, std::string subject);
void add_budget_rows(Section& section, const std::string& name, const Assessed& value);

[[nodiscard]] std::string_view name_of(Role role);

/// A mass as a certificate states it: "100.000 710 g ± 0.091 mg". Empty for an exact one. Defined
/// in stated_values.cpp, as are the next six.
[[nodiscard]] std::string certificate_text(Mass nominal, const Assessed& correction);
/// The same for a weight that has a unit of its own: "25.000 041 lb ± 0.000 012 lb".
[[nodiscard]] std::string in_own_unit(const Weight& weight, const Assessed& correction);

/// The value alone: "100.000 710 g".
[[nodiscard]] std::string whole_mass_text(Mass nominal, const Rounded& correction);

/// A value and its U for k = 2 in one unit, rounded as a mass is. An exact one has no U.
[[nodiscard]] std::pair<std::string, std::string> rounded_digits(Uncertain<double> value);

/// The deviations of such weights. Those in pounds are in millionths, as NIST's reports give them.
[[nodiscard]] Section own_units_section(const Result& result);

/// What its conformity is judged by: "E2", or "±5 mg" for a tolerance of its own.
[[nodiscard]] std::string requirement_of(const Weight& weight);
/// "meets E2", or why that is not so or is not shown.
[[nodiscard]] std::string conformity_text(const Weight& weight, const Conformity& found);

/// The values as found and as left, and the previous values. Defined in earlier_report.cpp.
[[nodiscard]] std::vector<Section> earlier_sections(const Result& result);

/// Cells, and the decimals to show in them.
namespace cell {

inline constexpr auto left = Table::Align::left;

[[nodiscard]] Cell text(std::string_view words);
[[nodiscard]] Cell count(std::size_t number);
[[nodiscard]] Cell fixed(std::optional<double> number, int decimals);
[[nodiscard]] Cell mg(std::optional<Mass> mass, int decimals);
[[nodiscard]] Cell signed_mg(std::optional<Mass> mass, int decimals);
[[nodiscard]] Cell statistic(const std::optional<Statistic<double>>& one);

/// The decimals that show the smallest of some uncertainties to two figures.
class Decimals {
 public:
  void include(Mass u) {
    if (u > Mass{}) smallest_ = std::min(smallest_.value_or(u), u);
  }
  [[nodiscard]] int get() const;

 private:
  std::optional<Mass> smallest_;
};

}  // namespace cell
}  // namespace borda
