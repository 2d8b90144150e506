#include "tests/support/random_night.h"

#include <fmt/format.h>

#include "tests/support/lies.h"
#include "tests/support/mishaps.h"
#include "tests/support/random_schemes.h"

namespace borda::test {
namespace {

using namespace std::chrono_literals;

/// Three faults in four come while it weighs, however long its start delay is.
Duration any_time(const Night& night, const Workload& work, std::mt19937_64& random) {
  const Duration delay = night.scheme.procedure.start_delay.fixed;
  const Duration weighing = work.duration({.place = 15s}) - delay;
  const auto share = [&](Duration whole) {
    return from_seconds(std::uniform_real_distribution<double>(0, in_seconds(whole))(random));
  };
  return delay > 0s && random() % 4 == 0 ? share(delay) : delay + share(weighing);
}

void judge(Night& night, RandomNight& outcome) {
  const Result result = night.result();
  outcome.passed = result.passed();
  outcome.flaws = night.flaws();
  outcome.covered = true;
  for (const auto& [index, role] : night.scheme.roles) {
    if (role == Role::reference) continue;
    const Assessed& found = weight_in(result, night.scheme.lab.weights[index].id).mass.value();
    const Mass error = abs(found.value - night.lab.planted_correction(index));
    outcome.error = std::max(outcome.error, error);
    outcome.covered = outcome.covered && error <= found.expanded_u();
  }
  for (const Finding& one : result.findings.all()) {
    const std::string code(one.kind.code);
    if (one.kind.severity == Severity::note) continue;
    outcome.log += fmt::format("{}: {}\n", code, one.text);
    if (code != "positions-untested" && code != "reproducibility-unknown")
      outcome.warnings.push_back(code);
  }
}

}  // namespace

RandomNight random_night(std::uint64_t seed, bool faulty) {
  std::mt19937_64 random(seed);
  const RandomScheme drawn = random_scheme(random);
  Night night(drawn.yaml);
  RandomNight outcome{.kind = drawn.kind, .sd = drawn.sd, .limit = 5 * drawn.sd + drawn.rounding};
  Workload work;
  for (const Stage& stage : make_plan(night.scheme).stages) work.add(stage);

  std::vector<Repair> repairs;
  const auto note = [&](const char* name) {
    outcome.faults.emplace_back(name);
    night.log.text += fmt::format("*** {}\n", name);
  };
  for (int i = 0; faulty && i < 2; ++i) {
    night.after(any_time(night, work, random), [&] {
      const Mishap& mishap = passing_mishaps()[random() % passing_mishaps().size()];
      note(mishap.name);
      mishap.strike(night, random() % 4 == 0 ? night.station_cable() : night.bench_cable());
    });
    night.after(any_time(night, work, random), [&] {
      for (;;) {
        const Lie& lie = lies()[random() % lies().size()];
        std::optional<Repair> repair = lie.strike(night, random);
        if (!repair) continue;
        repairs.push_back(std::move(*repair));
        return note(lie.name);
      }
    });
  }

  Outcome end = night.see_through();
  while (end.state != RunState::finished && outcome.stops.size() < 8) {
    if (end.state != RunState::paused) {
      outcome.stops.push_back(end.reason);
      night.loop.run(sleep_for(night.loop, 1h));
      if (outcome.stops.size() > 1 || random() % 3 != 0) {
        night.log.text += "*** repaired\n";
        for (const Repair& repair : std::exchange(repairs, {})) repair();
      }
    }
    end = night.see_through();
  }
  outcome.log = drawn.yaml + night.log.text;
  outcome.finished = end.state == RunState::finished;
  outcome.suspended = std::ranges::count(night.notices, Alert::suspended, &Notice::alert) > 0;
  outcome.asked = std::ranges::any_of(night.requests, &Request::on_exchanger);
  outcome.readings = work.readings;
  outcome.extra_readings =
      static_cast<int>(night.count("readings WHERE purpose <> 'climate'")) - work.readings;
  if (outcome.finished) judge(night, outcome);
  return outcome;
}

}  // namespace borda::test
