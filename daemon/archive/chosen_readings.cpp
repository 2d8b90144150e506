#include "daemon/archive/chosen_readings.h"

#include <fmt/format.h>

#include <algorithm>

#include "daemon/engine/load_watch.h"
#include "daemon/model/legs.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

class ReadingChooser {
 public:
  explicit ReadingChooser(Result& result)
      : result_(result),
        comparisons_(result.scheme.comparisons),
        may_lack_(comparisons_.size(), result.partial),
        excluded_cycles_(comparisons_.size()) {}

  Findings choose() && {
    for (const Amendment& amendment : result_.amendments) apply(amendment);
    for (std::size_t row = 0; row < comparisons_.size(); ++row) {
      if (comparisons_[row].elsewhere) left_out_.insert(row);
      if (may_lack_[row]) drop_doubted_cycle(record_of(row).progress);
    }
    for (std::size_t row = 0; row < comparisons_.size(); ++row) {
      if (comparisons_[row].to_measure() && !left_out_.contains(row)) take_what_it_has(row);
    }
    if (!too_short_.empty()) {
      findings_.add(
          finding::cycles_missing,
          fmt::format(
              "The result does not use comparison{} {}, because too few cycles were measured.",
              too_short_.size() > 1 ? "s" : "", list_of(too_short_)));
    }
    if (!comparisons_.empty() && left_out_.size() == comparisons_.size())
      throw IncompleteRun(
          fmt::format("run {} has no comparison with enough cycles to be solved", result_.run->id));
    leave_out(result_.scheme, left_out_);
    std::erase_if(result_.drawn_on, [this](const auto& one) {
      return std::ranges::count(comparisons_, one.first, &Comparison::run) == 0;
    });
    return std::move(findings_);
  }

 private:
  [[nodiscard]] RunRecord& record_of(std::size_t row) const {
    const std::optional<RunId> run = comparisons_[row].run;
    return run ? result_.drawn_on.at(*run).record : result_.run.value();
  }
  [[nodiscard]] int cycles_of(std::size_t row) const {
    return record_of(row).progress.cycle_count(row - comparisons_[row].pair);
  }

  void apply(const Amendment& amendment) {
    using enum Amendment::Action;
    if (amendment.action == finish) may_lack_.assign(may_lack_.size(), true);
    if (!amendment.row) return;
    for (const std::size_t row : rows_of_weighing(result_.scheme, *amendment.row)) {
      // An exclusion is of one run's readings, and does not touch those of a later repeat.
      if (record_of(row).id != amendment.run) continue;
      if (amendment.action == repeat) {
        may_lack_[row] = result_.partial;
      } else if (amendment.attempt) {
        record_of(row).progress.leave_out(*amendment.attempt);
        ++excluded_cycles_[row];
      } else {
        left_out_.insert(row);
      }
    }
  }

  /// The run stopped before a load check could decide on it.
  static void drop_doubted_cycle(Progress& progress) {
    if (const Sighting* doubted = doubted_cycle(progress)) progress.leave_out(doubted->attempt);
  }

  /// One cycle shows no scatter, so something else must give its repeatability.
  [[nodiscard]] bool has_repeatability(std::size_t row) const {
    const Scheme& scheme = result_.scheme;
    const Comparison& own = comparisons_[row];
    if (cycles_of(row) == 0) return false;
    if (cycles_of(row) > 1 || own.u || scheme.process_of(own).within_sd ||
        scheme.solving.type_a_from_fit)
      return true;
    for (std::size_t other = 0; scheme.pool_scatter && other < comparisons_.size(); ++other) {
      if (comparisons_[other].to_measure() && !left_out_.contains(other) &&
          scheme.are_alike(own, comparisons_[other]) && cycles_of(other) > 1)
        return true;
    }
    return false;
  }

  void take_what_it_has(std::size_t row) {
    Comparison& one = comparisons_[row];
    const int cycles = cycles_of(row);
    const bool lacks = cycles + excluded_cycles_[row] < one.cycles;
    if (cycles >= one.cycles || (lacks && !may_lack_[row]))
      return;  // The evaluation refuses the latter.
    if (!has_repeatability(row)) {
      too_short_.push_back(std::to_string(row + 1));
      left_out_.insert(row);
    } else if (lacks) {
      findings_.add(finding::cycles_missing, fmt::format("Comparison {} has {} of its {} cycles.",
                                                         row + 1, cycles, one.cycles));
    }
    one.cycles = cycles;
  }

  Result& result_;
  std::vector<Comparison>& comparisons_;
  std::vector<bool> may_lack_;
  std::vector<int> excluded_cycles_;
  std::set<std::size_t> left_out_;
  std::vector<std::string> too_short_;
  Findings findings_;
};

}  // namespace

Findings choose_readings(Result& result) {
  return ReadingChooser(result).choose();
}

}  // namespace borda
