#include "daemon/model/track.h"

#include <algorithm>
#include <cmath>

namespace borda {
namespace {

using Samples = std::vector<Track::Sample>;

/// Cuts a file where its clock goes back. Samples of the same time give their mean.
void add_rising_pieces(Samples file, std::vector<Samples>& pieces) {
  std::ptrdiff_t rises = 0;
  for (std::size_t i = 1; i < file.size(); ++i)
    rises += int{file[i].time > file[i - 1].time} - int{file[i].time < file[i - 1].time};
  if (rises < 0) std::ranges::reverse(file);
  double alike = 0;
  for (std::size_t i = 0; i < file.size(); ++i) {
    if (i == 0 || file[i].time < file[i - 1].time) pieces.emplace_back();
    if (i == 0 || file[i].time != file[i - 1].time) {
      pieces.back().push_back(file[i]);
      alike = 0;
    }
    double& mean = pieces.back().back().value.value;
    mean += (file[i].value.value - mean) / ++alike;
  }
}

}  // namespace

Track::Track(std::vector<Samples> files, std::optional<Duration> longest_gap) {
  using namespace std::chrono_literals;
  std::vector<Samples> all;
  for (Samples& file : files) add_rising_pieces(std::move(file), all);
  std::ranges::stable_sort(all, {}, [](const Samples& piece) { return piece.front().time; });
  for (Samples& piece : all) {
    if (pieces_.empty() || pieces_.back().back().time >= piece.front().time) pieces_.emplace_back();
    pieces_.back().insert(pieces_.back().end(), piece.begin(), piece.end());
    // What follows is to continue the piece that reaches furthest.
    if (pieces_.size() > 1 && pieces_.back().back().time < pieces_.end()[-2].back().time)
      std::swap(pieces_.back(), pieces_.end()[-2]);
  }
  std::vector<Duration> intervals;
  for (const Samples& piece : pieces_) {
    for (std::size_t i = 1; i < piece.size(); ++i)
      intervals.push_back(piece[i].time - piece[i - 1].time);
  }
  std::ranges::sort(intervals);
  const Duration usual = intervals.empty() ? Duration{} : intervals[(intervals.size() - 1) / 2];
  // Rules of thumb: a few lost samples are bridged, but never more than two hours of weather.
  longest_gap_ = longest_gap.value_or(std::clamp<Duration>(4 * usual, 5min, 2h));
}

std::variant<Uncertain<double>, Track::Uncovered, Track::Ambiguous> Track::at(Duration time) const {
  std::optional<Uncertain<double>> found;
  Uncovered nearest;
  for (const Samples& piece : pieces_) {
    const auto after = std::ranges::lower_bound(piece, time, {}, &Sample::time);
    const bool is_hit = after != piece.end() && after->time == time;
    const auto before = is_hit || after == piece.begin() ? after : std::prev(after);
    if (after != piece.end())
      nearest.after = std::min(nearest.after.value_or(after->time), after->time);
    if (before->time > time) continue;
    nearest.before = std::max(nearest.before.value_or(before->time), before->time);
    if (after == piece.end() || after->time - before->time > longest_gap_) continue;
    const double share =
        is_hit ? 0 : in_seconds(time - before->time) / in_seconds(after->time - before->time);
    const Uncertain<double> value{std::lerp(before->value.value, after->value.value, share),
                                  std::max(before->value.u, after->value.u)};
    if (found && found->value != value.value) return Ambiguous{};
    found = value;
  }
  if (found) return *found;
  return nearest;
}

double Track::digit(double unit) const {
  constexpr double finest = 1e-4;  // Below that, rounding is of no account in any of the units.
  double digit = 1;
  bool changes = false;
  for (const Samples& piece : pieces_) {
    for (const Sample& sample : piece) {
      const double change = (sample.value.value - pieces_[0][0].value.value) / unit;
      changes = changes || change != 0;
      while (digit > finest / 2 && std::abs(std::remainder(change, digit)) > 1e-3 * finest)
        digit /= 10;
    }
  }
  return changes && digit > finest / 2 ? digit * unit : 0;
}

}  // namespace borda
