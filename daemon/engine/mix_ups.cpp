#include "daemon/engine/mix_ups.h"

#include <fmt/format.h>

#include "daemon/text/numbers.h"

namespace borda {
namespace {

std::string where_and_what(const Sighting::Seen& one) {
  return one.position == 0 ? one.load : fmt::format("position {} ({})", one.position, one.load);
}

}  // namespace

std::optional<Explanation> find_mix_up(const LoadMatch& loads, const Sighting& now) {
  const LoadMatch::Arrangement own = loads.own_arrangement();
  const bool by_hand = now.loads.front().position == 0;
  if (loads.are_alike()) {
    return Explanation{by_hand ? "the loads read alike, although they differed before. Probably "
                                 "one load has stayed on the pan."
                               : "every position reads alike, although the loads differed before. "
                                 "The exchanger reports its moves, but probably no longer turns.",
                       own, !by_hand};
  }
  std::optional<Explanation> best;
  std::optional<Mass> least;
  const auto is_best_so_far = [&](const LoadMatch::Arrangement& other) {
    if (!loads.looks_like(other) || (least && loads.distance_from(other) >= *least)) return false;
    least = loads.distance_from(other);
    return true;
  };
  for (std::size_t a = 0; a < own.size(); ++a) {
    for (std::size_t b = a + 1; b < own.size(); ++b) {
      LoadMatch::Arrangement other = own;
      std::swap(other[a], other[b]);
      if (!is_best_so_far(other)) continue;
      const Sighting::Seen& first = now.loads[a];
      const Sighting::Seen& second = now.loads[b];
      const std::string which =
          by_hand ? "the loads"
                  : fmt::format("positions {} and {}", first.position, second.position);
      best = {
          fmt::format("{} look exchanged: {} and {} each read as the other did, {} apart.", which,
                      first.load, second.load, format_roughly(abs(first.value - second.value))),
          {a, b}};
    }
  }
  LoadMatch::Arrangement other = own;
  for (std::size_t shift = 1; !by_hand && shift < own.size(); ++shift) {
    std::rotate(other.begin(), other.begin() + 1, other.end());
    if (!is_best_so_far(other)) continue;
    best = {
        fmt::format("the loads look shifted: position {} reads as position {} did, and so on. The "
                    "exchanger may have lost count of its positions.",
                    now.loads[0].position, now.loads[shift].position),
        own, true};
  }
  return best;
}

Explanation describe_changes(const LoadMatch& loads, const Sighting& now,
                             Mass Fingerprint::*limit) {
  const auto [steady, changed] = loads.blame(limit);
  Explanation found{"", changed};
  for (const std::size_t one : changed) {
    const Mass gain = loads.gain(one, steady);
    found.text += fmt::format("{}{} reads {} {}", found.text.empty() ? "" : " and ",
                              where_and_what(now.loads[one]), format_roughly(abs(gain)),
                              gain > Mass{} ? "more" : "less");
  }
  found.text += fmt::format(" than before, compared with {}.", where_and_what(now.loads[steady]));
  if (loads.size() == 2) found.loads = {0, 1};
  return found;
}

}  // namespace borda
