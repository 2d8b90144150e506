#include "daemon/plan/plan.h"

#include "daemon/plan/sequence_stages.h"

#include <algorithm>
#include <array>

namespace borda {
namespace {

class Compiler {
 public:
  explicit Compiler(const Scheme& scheme) : scheme_(scheme), procedure_(scheme.procedure) {}

  Plan compile() && {
    if (scheme_.exchanger) {
      plan_.loadings = work_out_loadings(scheme_);
      for (std::size_t i = 0; i < plan_.loadings.size(); ++i) add_loading(i);
    } else {
      add_by_hand();
    }
    if (plan_.stages.empty()) add_delay(procedure_.start_delay.fixed, std::nullopt);
    for (std::size_t index = 0; index < scheme_.sequences.size(); ++index) {
      if (scheme_.sequences[index].readings.empty()) add(sequence_stage(scheme_, index, plan_));
    }
    if (const auto last = procedure_.pressure.finish_at) {
      add({StageKind::pressure, {}, {}, 0, {step::Unload{}, step::Pressurise{*last, {}}}});
    }
    Stage finish{StageKind::finish, {}, {}, 0, {step::Unload{}}};
    if (scheme_.pressure_controller) finish.steps.emplace_back(step::Release{});
    add(std::move(finish));
    return std::move(plan_);
  }

 private:
  void add(Stage stage) {
    if (since_adjustment_) since_adjustment_->add(stage);
    plan_.stages.push_back(std::move(stage));
  }

  std::size_t add_load(const Load& load, int position) {
    plan_.loads.push_back({load, position});
    return plan_.loads.size() - 1;
  }

  void add_weighing(Stage& stage, std::size_t load, std::optional<Side> side) const {
    stage.steps.insert(stage.steps.end(), {step::Place{load}, step::Settle{procedure_.settle},
                                           step::Read{load, side}});
  }

  void add_delay(Duration duration, std::optional<std::size_t> loading) {
    if (duration > Duration{}) add({StageKind::delay, loading, {}, 0, {step::Delay{duration}}});
  }

  /// The operator is still there for the load check, and need not be for anything after it.
  void add_loading(std::size_t index) {
    const LoadingGroup& group = plan_.loadings[index];
    if (!group.in_place) add(loading_stage(index));

    std::map<int, std::size_t> loads;
    Stage check{StageKind::load_check, index};
    for (const auto& [position, load] : group.loading) {
      add_weighing(check, loads[position] = add_load(load, position), std::nullopt);
    }
    check.steps.emplace_back(step::Unload{});
    add(std::move(check));

    for (const auto& [position, load] : loads) {
      if (procedure_.centring == 0) break;
      Stage centring{StageKind::centring, index};
      for (int i = 0; i < procedure_.centring; ++i) {
        centring.steps.insert(centring.steps.end(),
                              {step::Place{load}, step::Settle{procedure_.settle}});
      }
      centring.steps.emplace_back(step::Unload{});
      add(std::move(centring));
    }
    const Duration rest =
        arrivals_in(plan_, index, scheme_).empty() ? Duration{} : procedure_.rest_after_move();
    const Wait wait = index == 0 ? procedure_.start_delay : procedure_.reload_delay;
    add_delay(std::max(rest, wait.fixed), index);
    if (wait.until_settled) add_settling(index, loads);

    for (const std::size_t comparison : group.comparisons) {
      add_comparison(comparison, index,
                     [&](const Load& load) { return loads.at(position_of(load, group.loading)); });
    }
    if (scheme_.is_adaptive()) add({StageKind::decision, index});
  }

  /// `loads` are those of `Plan::loads`, by position.
  void add_settling(std::size_t loading, const std::map<int, std::size_t>& loads) {
    Stage round{StageKind::settling_round, loading};
    std::size_t side = 0;
    for (const auto& [position, load] : loads) add_weighing(round, load, Side{side++});
    add_weighing(round, loads.begin()->second, Side{0});
    for (std::size_t done = 0;
         done < least_settling_rounds || done * (side + 1) < least_settling_readings; ++done) {
      ++round.cycle;
      add(round);
    }
    add({StageKind::settling, loading});
  }

  void add_by_hand() {
    const bool fetches = !procedure_.arrivals.empty();
    if (fetches) add({StageKind::fetch, {}, {}, 0, {step::Fetch{}}});
    add_delay(
        std::max(procedure_.start_delay.fixed, fetches ? procedure_.rest_after_move() : Duration{}),
        std::nullopt);
    for (std::size_t index = 0; index < scheme_.comparisons.size(); ++index) {
      const Comparison& comparison = scheme_.comparisons[index];
      if (!comparison.to_measure() || comparison.pair > 0) continue;
      add_comparison(index, std::nullopt, [this](const Load& load) { return add_load(load, 0); });
    }
    if (scheme_.is_adaptive()) add({StageKind::decision});
  }

  void add_adjustment_if_due(std::optional<std::size_t> loading, std::size_t load) {
    if (!procedure_.adjust_every) return;
    if (since_adjustment_ &&
        since_adjustment_->duration(assumed_pace(scheme_)) < *procedure_.adjust_every) {
      return;
    }
    add(adjustment_stage(loading, load, procedure_.settle));
    since_adjustment_ = Workload{};
  }

  void add_pressure(Pressure target, std::optional<std::size_t> loading) {
    const PressureProcedure& pressure = procedure_.pressure;
    if (std::exchange(pressure_, target) == target)
      return add_delay(pressure.leak_wait.value_or(Duration{}), loading);
    if (!pressure.leak_wait) holds_pressure_ = plan_.stages.size();
    add({StageKind::pressure,
         loading,
         {},
         0,
         {step::Unload{}, step::Pressurise{target, pressure.settle}}});
  }

  void add_comparison(std::size_t index, std::optional<std::size_t> loading,
                      const std::function<std::size_t(const Load&)>& place) {
    const Comparison& comparison = scheme_.comparisons[index];
    if (comparison.pressure) add_pressure(*comparison.pressure, loading);
    const std::vector<Side> order = comparison.cycle.order();
    std::map<std::string, std::size_t> loads;
    for (const Side side : order) {
      Load load = comparison.loads[side.load];
      if (side.with_sensitivity_weight) load.weights.push_back(*comparison.sensitivity_weight);
      if (!loads.contains(name_of(side))) loads[name_of(side)] = place(load);
    }
    add_adjustment_if_due(loading, loads.at("A"));
    const auto add_cycles = [&](StageKind kind, int count) {
      for (int cycle = 1; cycle <= count; ++cycle) {
        Stage stage{kind, loading, index, cycle};
        stage.relies_on = holds_pressure_;
        for (const Side side : order) add_weighing(stage, loads.at(name_of(side)), side);
        if (comparison.cycle.is_one_series() && cycle > 1) {
          stage.shared_steps = stage.steps.size() / order.size();
        }
        add(std::move(stage));
      }
    };
    add_cycles(StageKind::pre_cycle, procedure_.pre_cycles);
    add_cycles(StageKind::cycle, comparison.cycles);
  }

  const Scheme& scheme_;
  const Procedure& procedure_;
  Plan plan_;
  std::optional<Workload> since_adjustment_;
  std::optional<Pressure> pressure_;
  std::optional<std::size_t> holds_pressure_;
};

}  // namespace

std::string_view name_of(StageKind kind) {
  constexpr std::array<std::string_view, 15> names{
      "loading",   "load check",  "centring", "delay",          "adjustment",
      "pre-cycle", "cycle",       "finish",   "test",           "pressure",
      "decision",  "spare cycle", "fetch",    "settling round", "settling"};
  return names.at(static_cast<std::size_t>(kind));
}

int Stage::cycle_count() const {
  if (kind == StageKind::cycle) return 1;
  return static_cast<int>(std::ranges::count_if(steps, [](const Step& one) {
    const auto* read = std::get_if<step::Read>(&one);
    return read != nullptr && read->starts_cycle;
  }));
}

Plan make_plan(const Scheme& scheme) {
  return Compiler(scheme).compile();
}

std::map<WeightIndex, std::string> arrivals_in(const Plan& plan, std::size_t loading,
                                               const Scheme& scheme) {
  const auto first_loading_of = [&plan](WeightIndex weight) {
    const auto holds_it = [weight](const LoadingGroup& group) {
      return std::ranges::any_of(group.loading,
                                 [weight](const auto& one) { return one.second.holds(weight); });
    };
    return static_cast<std::size_t>(std::ranges::find_if(plan.loadings, holds_it) -
                                    plan.loadings.begin());
  };
  std::map<WeightIndex, std::string> arrivals = scheme.procedure.arrivals;
  std::erase_if(arrivals, [&](const auto& one) { return first_loading_of(one.first) != loading; });
  return arrivals;
}

Stage loading_stage(std::size_t loading) {
  return {StageKind::loading, loading, {}, 0, {step::Unload{}, step::Arrange{loading}}};
}

const Stage& load_check_stage(const Plan& plan, std::size_t loading) {
  return *std::ranges::find_if(plan.stages, [&](const Stage& stage) {
    return stage.kind == StageKind::load_check && stage.loading == loading;
  });
}

Stage further_cycle(const Plan& plan, std::size_t comparison, int number) {
  Stage stage = *std::ranges::find_if(plan.stages, [&](const Stage& one) {
    return one.kind == StageKind::cycle && one.comparison == comparison && one.cycle == 2;
  });
  stage.cycle = number;
  return stage;
}

Stage adjustment_stage(std::optional<std::size_t> loading, std::size_t load, Duration settle) {
  return {StageKind::adjustment,
          loading,
          {},
          0,
          {step::Unload{}, step::Settle{settle}, step::Adjust{load}}};
}

Pace assumed_pace(const Scheme& scheme) {
  const auto stated = scheme.exchanger ? scheme.exchanger->move_time : std::nullopt;
  return {stated.value_or(std::chrono::seconds(20))};
}

void Workload::add(const Stage& stage) {
  for (std::size_t i = stage.shared_steps; i < stage.steps.size(); ++i) {
    const Step& next = stage.steps[i];
    if (std::holds_alternative<step::Place>(next)) ++places;
    if (std::holds_alternative<step::Read>(next)) ++readings;
    if (std::holds_alternative<step::Adjust>(next)) ++adjustments;
    if (const auto* settle = std::get_if<step::Settle>(&next)) waiting += settle->duration;
    if (const auto* change = std::get_if<step::Pressurise>(&next)) waiting += change->settle;
    if (const auto* delay = std::get_if<step::Delay>(&next)) waiting += delay->duration;
  }
}

Workload workload_of(std::span<const Stage> stages) {
  Workload workload;
  for (const Stage& stage : stages) workload.add(stage);
  return workload;
}

}  // namespace borda
