#include "daemon/plan/sequence_stages.h"

namespace borda {
namespace {

bool given_loading_serves(const Scheme& scheme, const Plan& plan) {
  const auto is_there = [&](const Weighing& one) {
    return one.load.weights.empty() || position_of(one.load, *scheme.procedure.loading) != 0;
  };
  const auto is_served = [&](const Sequence& sequence) {
    return !sequence.readings.empty() || std::ranges::all_of(sequence.weighings, is_there);
  };
  return scheme.procedure.loading && std::ranges::all_of(plan.loadings, &LoadingGroup::in_place) &&
         std::ranges::all_of(scheme.sequences, is_served);
}

Loading fill_exchanger(std::span<const Weighing> to_come, int positions) {
  Loading loading;
  Load placed;
  for (const Weighing& next : to_come) {
    if (next.load.weights.empty() || position_of(next.load, loading) != 0) continue;
    const auto is_placed = [&](WeightIndex index) { return placed.holds(index); };
    if (std::ssize(loading) == positions || std::ranges::any_of(next.load.weights, is_placed))
      break;
    loading.emplace(static_cast<int>(loading.size()) + 1, next.load);
    placed.weights.insert(placed.weights.end(), next.load.weights.begin(), next.load.weights.end());
  }
  return loading;
}

}  // namespace

Stage sequence_stage(const Scheme& scheme, std::size_t index, Plan& plan) {
  const Sequence& sequence = scheme.sequences[index];
  const Duration settle = scheme.procedure.settle;
  Stage stage{.kind = StageKind::sequence, .cycle = static_cast<int>(index) + 1};
  Loading loading;
  if (scheme.exchanger && given_loading_serves(scheme, plan)) loading = *scheme.procedure.loading;

  for (std::size_t i = 0; i < sequence.weighings.size(); ++i) {
    const Weighing& next = sequence.weighings[i];
    const std::span to_come = std::span(sequence.weighings).subspan(i);
    const auto loaded = std::ranges::find_if(
        to_come, [](const Weighing& one) { return !one.load.weights.empty(); });
    if (scheme.exchanger && next.starts_cycle && position_of(loaded->load, loading) == 0) {
      loading = fill_exchanger(to_come, scheme.exchanger->positions);
      plan.loadings.push_back({loading});
      stage.steps.insert(stage.steps.end(),
                         {step::Unload{}, step::Arrange{plan.loadings.size() - 1}});
    }
    if (i == 0 && scheme.procedure.adjust != Adjusting::none) {
      plan.loads.push_back({loaded->load, position_of(loaded->load, loading)});
      stage.steps.insert(stage.steps.end(), {step::Unload{}, step::Settle{settle},
                                             step::Adjust{plan.loads.size() - 1}});
    }
    if (i == 0 && !scheme.stations.empty()) stage.steps.emplace_back(step::Sample{});
    if (next.from_empty) stage.steps.emplace_back(step::Unload{});
    const std::size_t load = plan.loads.size();
    plan.loads.push_back({next.load, position_of(next.load, loading), next.where});
    stage.steps.insert(stage.steps.end(), {step::Place{load}, step::Settle{settle},
                                           step::Read{load, {}, next.starts_cycle}});
  }
  return stage;
}

}  // namespace borda
