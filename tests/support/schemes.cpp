#include "tests/support/schemes.h"

#include "tests/support/files.h"

namespace borda::test {
namespace {

SchemeInput input_from(const std::string& yaml, Purpose purpose) {
  Sources sources = Sources::from_snapshot(snapshot_of(yaml));
  return read_scheme(sources, purpose);
}

}  // namespace

Snapshot snapshot_of(const std::string& yaml) {
  Snapshot snapshot{{"night.yaml", yaml}, {}};
  const std::string table = "target-weights.csv";
  if (yaml.find(table) != std::string::npos)
    snapshot.named[table] = {table, read_file(project_file("config/" + table))};
  return snapshot;
}

Snapshot stored_snapshot_of(const std::string& yaml, Purpose purpose) {
  Sources sources = Sources::from_snapshot(snapshot_of(yaml));
  std::ignore = read_scheme(sources, purpose);
  return sources.snapshot();
}

Scheme scheme_from(const std::string& yaml, Purpose purpose) {
  return input_from(yaml, purpose).scheme;
}

std::string remarks_on(const std::string& yaml, Purpose purpose) {
  std::vector<Diagnostic> all;
  try {
    all = input_from(yaml, purpose).warnings;
  } catch (const InputError& error) {
    all = error.diagnostics();
  }
  std::string text;
  for (const Diagnostic& one : all) text += describe(one) + "\n";
  return text;
}

Result solved(const std::string& yaml) {
  return evaluate(scheme_from(yaml, Purpose::solve));
}

std::vector<Finding> findings_in(const Result& result, std::string_view code) {
  std::vector<Finding> found = result.findings.all();
  std::erase_if(found, [code](const Finding& one) { return one.kind.code != code; });
  return found;
}

std::vector<std::string> alarms_of(const Result& result) {
  std::vector<std::string> codes;
  for (const Finding& one : result.findings.all()) {
    if (one.kind.severity != Severity::note) codes.emplace_back(one.kind.code);
  }
  return codes;
}

std::string trial(const std::string& name) {
  return read_file(project_file("tests/trials/" + name + ".yaml"));
}

const WeightResult& weight_in(const Result& result, std::string_view id) {
  for (const auto* list : {&result.weights, &result.combinations}) {
    for (const WeightResult& one : *list) {
      if (one.weight.id == id) return one;
    }
  }
  throw std::logic_error("the result lacks " + std::string(id));
}

double correction_mg(const Result& result, std::string_view id) {
  return weight_in(result, id).mass.value().value.in(units::mg);
}

double u_mg(const Result& result, std::string_view id) {
  return weight_in(result, id).mass.value().u.in(units::mg);
}

std::string example(const std::string& name) {
  std::string scheme = read_file(project_file("config/" + name));
  const std::size_t key = scheme.find("\nlab: ");
  if (key == std::string::npos) return scheme;
  const std::string file = scheme.substr(key + 6, scheme.find('\n', key + 1) - key - 6);
  std::string lab = "lab:\n  ";
  for (const char c : read_file(project_file("config/" + file)))
    lab += c == '\n' ? std::string("\n  ") : std::string(1, c);
  return replaced(scheme, "lab: " + file, lab);
}

std::string three_kilograms() {
  return R"(lab:
  comparators:
    ax:
      driver: mt-sics
      port: /dev/balance
      serial_number: "111"
      capacity: 1011 g
      resolution: 1 µg
  exchangers:
    table: {driver: mettler-handler, via: ax, positions: 4}
  climate_stations:
    ptu:
      driver: vaisala
      port: /dev/station
      interval: 60 s
      temperature: {correction: -0.5 K, u: 0.01 K}
      pressure: {correction: 300 Pa, u: 3 Pa}
      humidity: {correction: 4 %, u: 0.5 %}
  weights:
    - {id: R, nominal: 1 kg, volume: 124.8 cm3, mass: {value: 1 kg + 0.3 mg, u: 0.02 mg}}
    - {id: X, nominal: 1 kg, volume: 126.9 cm3}
    - {id: Y, nominal: 1 kg, volume: 124.1 cm3}
method: design
comparator: ax
exchanger: table
loading: {1: [R], 2: [X], 3: [Y]}
climate: [ptu]
references: [R]
cycle: ABBA
cycles: 2
settle: 30 s
comparisons:
  - {a: [R], b: [X]}
  - {a: [R], b: [Y]}
  - {a: [X], b: [Y]}
simulation:
  masses: {X: 1 kg + 1.234 mg, Y: 1 kg - 0.567 mg}
  noise: 0 mg
  drift_per_hour: 0.3 mg
)";
}

std::string three_kilograms_by_hand() {
  return replaced(three_kilograms(), "exchanger: table\nloading: {1: [R], 2: [X], 3: [Y]}\n", "");
}

}  // namespace borda::test
