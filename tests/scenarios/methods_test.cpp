// The methods other than a design, measured on the examples of config/.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "core/microbalance.h"
#include "daemon/reports/result_report.h"
#include "tests/support/mishaps.h"

namespace borda::test {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

#ifdef __SANITIZE_ADDRESS__
constexpr int seeds = 2;
constexpr int sweep_points = 4;
#else
constexpr int seeds = 25;
constexpr int sweep_points = 1000;
#endif

/// Each result's distance from the planted truth, in its own standard uncertainties.
using Scores = std::vector<double>;

Scores microbalance_scores(const Night& night, const Result& result) {
  const SimulationSpec& truth = night.scheme.simulation;
  Scores scores;
  for (const auto& [load, error] : std::get<MicrobalanceResult>(result.method).solution.errors) {
    const double share = load.in(*night.scheme.comparator->capacity);
    const Mass planted = load * truth.scale_error + 4 * share * (1 - share) * truth.nonlinearity;
    scores.push_back((error.value - planted).in(error.type_a_u()));
  }
  for (const auto& [index, role] : night.scheme.roles) {
    const Weight& weight = night.scheme.lab.weights[index];
    const Assessed& found = weight_in(result, weight.id).conventional.value();
    const Mass planted = conventional_correction(night.lab.planted_correction(index),
                                                 weight.nominal, night.lab.planted_volume(index));
    if (role == Role::unknown) scores.push_back((found.value - planted).in(found.type_a_u()));
  }
  return scores;
}

Scores aerostatic_scores(const Night& night, const Result& result) {
  const WeightResult& found = weight_in(result, "V");
  // The reference and the sensors are just as stated, so only the weighing can excuse an error.
  const Mass u = found.mass->type_a_u();
  return {(found.mass->value - night.lab.planted_correction(5)).in(u),
          ((found.volume->value - 127.345 * units::cm3) * units::kg_m3).in(u)};
}

/// An assessment states few uncertainties; these follow from its noise of one step.
Scores assessment_scores(const Night& night, const Result& result) {
  const auto& found = std::get<AssessmentResult>(result.method);
  const SimulationSpec& truth = night.scheme.simulation;
  const Mass noise = 1.04 * night.scheme.comparator->model.resolution;
  Scores scores;
  for (const auto& one : found.eccentricity)
    scores.push_back((one.value - truth.eccentricity.at(one.where)).in(noise));
  for (const auto& one : found.hysteresis)
    scores.push_back((one.value - truth.hysteresis).in(1.6 * noise));
  for (std::size_t i = 0; i < found.linearity.size(); ++i) {
    const Mass load = 100.0 * static_cast<double>(i + 1) * units::g;
    const double share = load.in(1010 * units::g);
    const Mass planted = load * truth.scale_error + 4 * share * (1 - share) * truth.nonlinearity;
    scores.push_back((found.linearity[i].value - planted).in(1.23 * noise));
  }
  for (const auto& one : found.repeatability)
    scores.push_back((one.statistics.sd_about_drift->in(noise)-1) / 0.25);
  for (std::size_t i = 0; i < found.positions.size(); ++i) {
    const auto error = truth.position_errors.find(static_cast<int>(i) + 2);
    const Mass planted = error == truth.position_errors.end() ? Mass{} : error->second;
    scores.push_back((found.positions[i].value - planted).in(*found.positions[i].detail));
  }
  return scores;
}

struct Example {
  const char* name;
  std::string yaml;
  Scores (*scores)(const Night&, const Result&);
  std::string shortened;  ///< For the sweeps, if it is to be swept.
};

std::string with_controller(const char* instead) {
  const std::string yaml =
      replaced(example("aerostatic.yaml"), "interval: 10 s", "interval: 120 s");
  return replaced(yaml, "controller: pace", instead);
}

std::string brief(std::string yaml) {
  yaml = replaced(replaced(yaml, "cycles: 10", "cycles: 2"), "settle: 45 min", "settle: 3 min");
  return replaced(
      replaced(yaml, "1050 hPa, 950 hPa, 850 hPa, 750 hPa, 650 hPa", "1000 hPa, 850 hPa"),
      "finish_at: 1000", "finish_at: 900");
}

std::vector<Example> examples() {
  const std::string on_table = replaced(example("microbalance-5g.yaml"), "  weights:",
                                        "  exchangers: {table: {driver: mettler-handler, via: "
                                        "micro5, positions: 4}}\n  weights:") +
                               "exchanger: table\n";
  const auto one_series = [](const std::string& yaml) {
    return replaced(yaml, "interval: 30 s", "interval: 30 min") + "series: 1\n";
  };
  return {
      {"Microbalance2g", example("microbalance-2g.yaml"), microbalance_scores},
      {"Microbalance5g", example("microbalance-5g.yaml"), microbalance_scores,
       one_series(example("microbalance-5g.yaml"))},
      {"Microbalance20g", example("microbalance-20g.yaml"), microbalance_scores},
      {"MicrobalanceWithExchanger", on_table, microbalance_scores, one_series(on_table)},
      {"AerostaticByController", with_controller("controller: pace"), aerostatic_scores,
       brief(with_controller("controller: pace"))},
      {"AerostaticByOperator", with_controller(""), aerostatic_scores, brief(with_controller(""))},
      {"AerostaticByLeak",
       replaced(
           replaced(with_controller("leak_wait: 1 h"), "1050 hPa, 950 hPa, 850 hPa, 750 hPa, ", ""),
           "groups: 2", "groups: 10"),
       aerostatic_scores},
      {"Assessment", example("assessment.yaml"), assessment_scores, example("assessment.yaml")},
      {"Positions", replaced(example("positions.yaml"), "interval: 10 s", "interval: 120 s"),
       assessment_scores}};
}

class Methods : public testing::TestWithParam<Example> {};

TEST_P(Methods, RecoverWhatWasPlantedOverManySeeds) {
  Scores all;
  int false_alarms = 0;
  for (int seed = 1; seed <= seeds; ++seed) {
    const std::string& yaml = GetParam().yaml;
    Night night(
        yaml.find("simulation: {") != std::string::npos
            ? replaced(yaml, "simulation: {", fmt::format("simulation: {{seed: {}, ", seed))
            : replaced(yaml, "simulation:\n", fmt::format("simulation:\n  seed: {}\n", seed)));
    ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
    const Result result = night.result();
    for (const Entry& entry : result.run->progress.voided()) {
      EXPECT_EQ(entry.label, void_cause::disturbed) << result_text(result);
      ++false_alarms;
    }
    const Scores scores = GetParam().scores(night, result);
    all.insert(all.end(), scores.begin(), scores.end());
  }
  // Of up to 2500 cycles, chance makes one in 10 000 look disturbed.
  EXPECT_LE(false_alarms, 3);
  // Neither too small an uncertainty nor a uselessly large one.
  const double rms = std::sqrt(std::inner_product(all.begin(), all.end(), all.begin(), 0.0) /
                               static_cast<double>(all.size()));
  EXPECT_THAT(all, testing::Each(testing::DoubleNear(0, 4)));
  if (seeds > 2) {
    EXPECT_THAT(rms, testing::AllOf(testing::Gt(0.3), testing::Lt(1.15)));
  }
}

class MethodSweeps : public testing::TestWithParam<Example> {};

/// At each command in turn, a crash or the next kind of fault.
TEST_P(MethodSweeps, AnInterruptionAnywhereCostsOneCycleOrTestPoint) {
  const auto run_with = [](int nth, const Mishap* mishap) {
    Night night(GetParam().shortened);
    int seen = 0;
    const auto count = night.cables.on_command;
    night.cables.on_command = [&](const std::string& address, const std::string& command) {
      count(address, command);
      if (++seen == nth) mishap->strike(night, night.cables.at(address));
    };
    EXPECT_EQ(night.see_through().state, RunState::finished) << night.log.text;
    if (testing::Test::HasFailure()) return 0;
    const Result result = night.result();
    EXPECT_EQ(night.flaws(), "");
    EXPECT_LE(result.run->progress.voided().size(), 1U);
    EXPECT_THAT(GetParam().scores(night, result), testing::Each(testing::DoubleNear(0, 5)));
    EXPECT_FALSE(night.lab.balance().loaded() || night.lab.is_pumping());
    return seen;
  };
  const int commands = run_with(0, nullptr);
  ASSERT_GT(commands, 100);
  const std::span<const Mishap> mishaps = passing_mishaps();
  for (int nth = 1; nth <= commands && !HasFailure(); nth += 1 + commands / sweep_points) {
    const Mishap& mishap =
        nth % 2 == 0 ? mishaps.back() : mishaps[static_cast<std::size_t>(nth / 2) % mishaps.size()];
    SCOPED_TRACE(fmt::format("{} at command {}", mishap.name, nth));
    run_with(nth, &mishap);
  }
}

std::vector<Example> swept_examples() {
  std::vector<Example> swept = examples();
  std::erase_if(swept, [](const Example& one) { return one.shortened.empty(); });
  return swept;
}

INSTANTIATE_TEST_SUITE_P(, Methods, testing::ValuesIn(examples()),
                         [](const auto& test) { return test.param.name; });
INSTANTIATE_TEST_SUITE_P(, MethodSweeps, testing::ValuesIn(swept_examples()),
                         [](const auto& test) { return test.param.name; });

TEST(Microbalance, ALiveRunOfThePublishedReadingsGivesThePublishedErrors) {
  const std::string file = project_file("tests/published/sim-microbalance-5g.yaml");
  Sources sources = Sources::from_disk(file);
  std::vector<Mass> readings;
  for (const Sequence& one : read_scheme(sources, Purpose::solve).scheme.sequences) {
    readings.insert(readings.end(), one.readings.begin(), one.readings.end());
  }
  Night night(
      replaced(replaced(read_file(file), "readings: sim-microbalance-5g.csv", "settle: 20 s"),
               "{capacity", "{driver: mt-sics, port: /dev/balance, capacity"));
  night.lab.balance().play_back(readings);
  ASSERT_EQ(night.see_through().state, RunState::finished) << night.log.text;
  EXPECT_EQ(std::ranges::count(night.commands, "S"), 3 * 31 * 3);
  EXPECT_EQ(std::ranges::count(night.commands, "C3"), 3 * 11);

  // SIM MWG7/cg-04, appendix A1.
  const std::array errors_ug{0.1482, 0.7523, 1.3056, 1.678,  2.1241,
                             1.3732, 2.089,  1.7807, 2.4103, 2.1981};
  const Result result = night.result();
  const MicrobalanceSolution& solution = std::get<MicrobalanceResult>(result.method).solution;
  for (std::size_t i = 0; i < errors_ug.size(); ++i)
    EXPECT_NEAR(solution.errors.at(i).error.value.in(units::ug), errors_ug.at(i), 0.002);
  EXPECT_NEAR(weight_in(result, "m2").conventional->value.in(units::mg), -0.6046715, 2e-6);
  EXPECT_TRUE(result.passed());
}

TEST(Microbalance, GeneratedTablesKeepTheGuidesRules) {
  for (const char* name :
       {"microbalance-2g.yaml", "microbalance-5g.yaml", "microbalance-20g.yaml"}) {
    for (const bool listed : {true, false}) {
      const Scheme scheme =
          scheme_from(listed ? example(name) : replaced(example(name), "unknowns:", "# "));
      const std::vector<Load>& table = scheme.load_table;
      ASSERT_EQ(table.size(), 31U);
      EXPECT_EQ(scheme.roles.at(table[0].weights.at(0)), Role::reference);
      EXPECT_TRUE(same_weights(table[0], table[30]));
      const Mass range = nominal_of(table[0], scheme.lab.weights);
      std::set<std::vector<WeightIndex>> different;
      std::map<WeightIndex, int> uses;
      for (std::size_t row = 1; row < 30; ++row) {
        EXPECT_NEAR(nominal_of(table[row], scheme.lab.weights).in(range)*10,
                    static_cast<int>(row / 3 + 1), 1e-9);
        EXPECT_TRUE(different.insert(table[row].weights).second);
        for (const WeightIndex index : table[row].weights) ++uses[index];
      }
      EXPECT_THAT(uses, testing::Each(testing::Pair(testing::_, testing::Ge(2))));
    }
  }
}

TEST(Microbalance, SaysWhichWeightIsLacking) {
  EXPECT_THAT(remarks_on(replaced(example("microbalance-5g.yaml"), "0.5, 0.5*,", "0.5,")),
              HasSubstr("Add a weight of 500 mg."));
}

TEST(Microbalance, PromptsNameTheWeightsAndAWrongOneIsCaughtAtOnce) {
  Night night(example("microbalance-5g.yaml"));
  night.slip = [&](Request& request) {
    if (night.requests.size() == 3) request.wanted[0].weights = {9};  // 1 g for 500 mg.
  };
  ASSERT_EQ(night.see_through().state, RunState::finished);
  EXPECT_EQ(night.requests.at(1).text, "Remove R5, so that the pan is empty.");
  EXPECT_EQ(night.requests.at(2).text, "Add 0.5. That leaves 0.5 on the pan.");
  EXPECT_THAT(night.requests.at(3).text,
              testing::StartsWith("wrong load: the reading is 500 mg too high for 0.5."));
  EXPECT_EQ(std::ranges::count(night.commands, "C3"), 3 * 11 + 1);
}

TEST(Microbalance, AWeightTakenForItsTwinIsCaughtOnceTheReadingsCanTell) {
  const std::string yaml = replaced(example("microbalance-5g.yaml"), "simulation: {",
                                    "simulation: {masses: {0.5: 500.1 mg, 0.5*: 499.9 mg}, ");
  for (const int slips : {1, 2}) {
    Night night(yaml);
    int left = slips;
    night.slip = [&](Request& request) {
      std::vector<WeightIndex>& load = request.wanted[0].weights;
      if (night.requests.size() > 62 && load == std::vector<WeightIndex>{7} && left-- > 0)
        load = {8};
    };
    ASSERT_EQ(night.see_through().state, RunState::finished);
    EXPECT_THAT(night.log.text, HasSubstr("this is 0.2 mg too light for 0.5."));
    EXPECT_EQ(night.result().passed(), slips == 1)
        << "an operator who insists is not believed in the result";
  }
}

TEST(Aerostatic, AnAbortStopsThePumpAndTheSlewIsLimited) {
  Night night(with_controller("controller: pace"));
  Pressure before;
  night.at_command(":SOUR:PRES 950", 1, [&] {
    before = night.lab.weather().now().pressure;
    night.after(2min, [&] { night.halt(Halt::abort); });
  });
  EXPECT_EQ(night.see_through().state, RunState::aborted);
  EXPECT_FALSE(night.lab.is_pumping());
  night.loop.run(sleep_for(night.loop, 1h));
  EXPECT_NEAR((before - night.lab.weather().now().pressure).in(units::hpa), 20, 0.1);
  EXPECT_THAT(night.log.text, HasSubstr("before you open it"));
}

TEST(Aerostatic, AGaugeSensorOrAClampedSetPointStartsNoPump) {
  for (const auto& [start, reply] : {std::pair(":SENS:PRES ", ":SENS:PRES 0.0001\n"),
                                     {":SOUR:PRES:LEV", ":SOUR:PRES:LEV:IMM:AMPL 900.0000000\n"}}) {
    Night night(with_controller("controller: pace"));
    night.cables.at("tcp://pace.example:5025")
        .filter_replies(100h, [start = start, reply = reply](const std::string& line) {
          return line.starts_with(start) ? reply : line;
        });
    EXPECT_EQ(night.see_through().state, RunState::failed);
    EXPECT_THAT(night.commands, testing::Not(testing::Contains(":OUTP:STAT 1")));
  }
}

TEST(Aerostatic, AnotherControllerOnThePortIsNeitherStartedNorStopped) {
  Night night(replaced(with_controller("controller: pace"), "driver: druck-pace",
                       "driver: druck-pace\n      serial_number: '7'"));
  night.cables.at("tcp://pace.example:5025").filter_replies(100h, [](const std::string& line) {
    return line.starts_with("*IDN") ? "*IDN GE Druck,Pace5000 User Interface,58784,01.05.04\n"
                                    : line;
  });
  EXPECT_NE(night.see_through().state, RunState::finished);
  EXPECT_THAT(night.log.text, HasSubstr("'58784' answered"));
  EXPECT_THAT(night.commands, testing::Each(testing::Not(testing::StartsWith(":OUTP"))));
}

TEST(Aerostatic, TheRangeIsCheckedBeforehand) {
  const auto with_targets = [](const char* targets) {
    return remarks_on(replaced(example("aerostatic.yaml"),
                               "1050 hPa, 950 hPa, 850 hPa, 750 hPa, 650 hPa", targets));
  };
  EXPECT_THAT(with_targets("1010 hPa, 990 hPa"),
              HasSubstr("warning: the air densities span only 0.024 kg/m³"));
  EXPECT_THAT(with_targets("1010 hPa, 500 hPa"),
              HasSubstr("error: 500 hPa is outside the limits of 'pace'"));
}

TEST(Aerostatic, TypedInDataGiveMassAndVolumeAtTwentyDegrees) {
  // T is 1 kg + 2 mg and 135 cm³. Each indication is 2 mg − ρ (135 (1 + 1e-4 Δt) − 125) cm³.
  const Result result = solved(R"(lab:
  comparators: {c: {sensitivity: 1}}
  weights:
    - {id: R, nominal: 1 kg, mass: {value: 1 kg, u: 0.04 mg}, volume: {value: 125 cm3, u: 0.002 cm3}}
    - {id: T, nominal: 1 kg, expansion: 1e-4 /K, volume: {value: 135.01 cm3, u: 0.002 cm3}}
method: aerostatic
comparator: c
references: [R]
convection: 0.03 mg
comparisons:
  - {a: [T], b: [R], difference: -6.0216 mg, u: 1 ng, air: {temperature: 22 °C, density: 0.8 kg/m3}}
  - {a: [R], b: [T], difference: 8 mg, u: 1 ng, air: {temperature: 20 °C, density: 1 kg/m3}}
  - {a: [T], b: [R], difference: -9.9838 mg, u: 1 ng, air: {temperature: 19 °C, density: 1.2 kg/m3}}
)");
  const WeightResult& found = weight_in(result, "T");
  EXPECT_NEAR(found.mass->value.in(units::mg), 2, 1e-8);
  EXPECT_NEAR(found.mass->u.in(units::mg), 0.05, 1e-8);
  EXPECT_NEAR(found.volume->value.in(units::cm3), 135, 1e-8);
  EXPECT_NEAR(found.volume->u.in(units::cm3), 0.002, 1e-8);
  EXPECT_THAT(result.findings.texts(Severity::failure),
              testing::ElementsAre("The volume of T disagrees with its known value: En = -1.77."));
}

TEST(Assessment, ItsLinesCanBePastedIntoTheLabFile) {
  Night night(example("assessment.yaml"));
  night.see_through();
  const Result result = night.result();
  const std::vector<std::string>& lines = std::get<AssessmentResult>(result.method).lab_lines;
  const Scheme scheme = scheme_from(replaced(
      three_kilograms(),
      "      capacity:", fmt::format("      {}\n      capacity:", fmt::join(lines, "\n      "))));
  const ComparatorModel& model = scheme.comparator->model;
  EXPECT_NEAR(model.sensitivity->value.in(units::one), 1 - 1.2 / 8000 - 3e-6,
              3 * model.sensitivity->u.in(units::one));
  EXPECT_NEAR(model.eccentricity.u.in(units::mg), 0.9 / std::sqrt(3), 0.15);
  EXPECT_EQ(model.processes.at(0).within_dof, 9);
  EXPECT_EQ(model.processes.at(0).within_cycles, 10);
}

}  // namespace
}  // namespace borda::test
