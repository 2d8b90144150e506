#include "tests/support/lies.h"

#include <cmath>

namespace borda::test {
namespace {

using namespace std::chrono_literals;
using Display = sim::Balance::Display;
using Random = std::mt19937_64;
using Struck = std::optional<Repair>;

void nothing_to_repair() {}

double between(Random& random, double low, double high) {
  return std::uniform_real_distribution<double>(low, high)(random);
}

/// Evenly on a logarithmic scale, and of either sign.
double size_between(Random& random, double low, double high) {
  return low * std::pow(high / low, between(random, 0, 1)) * (random() % 2 == 0 ? 1 : -1);
}

int any_position(Night& night, Random& random) {
  return 1 + static_cast<int>(random() % static_cast<unsigned>(night.scheme.exchanger->positions));
}

/// Loads that are wrong before they are first seen are a mistake in the loading, which no program
/// can know of.
bool has_checked_loads(Night& night) {
  return night.scheme.exchanger && night.session() != nullptr &&
         night.count("journal WHERE kind = 'done' AND label = 'load check'") > 0;
}

Repair reload(Night& night) {
  return [&night] { night.lab.fulfil({*night.scheme.procedure.loading, true}); };
}

/// Someone pauses the run, or it is down for a while, and does something to the loads.
Struck meddle(Night& night, Random& random, const std::function<void()>& act) {
  if (!has_checked_loads(night)) return std::nullopt;
  if (random() % 2 == 0) {
    night.halt(Halt::pause);
  } else {
    night.kill(from_seconds(between(random, 60, 7200)));
  }
  night.when_down = act;
  return reload(night);
}

/// Half of them end by themselves.
Struck perhaps_passing(Night& night, Random& random, const Repair& repair) {
  if (random() % 2 == 0) night.after(from_seconds(between(random, 60, 1800)), repair);
  return repair;
}

Struck spoil_display(Night& night, Random& random, Display display) {
  night.lab.balance().set_display(display);
  return perhaps_passing(night, random,
                         [&night] { night.lab.balance().set_display(Display::live); });
}

const std::string& any_station(Night& night, Random& random) {
  return night.scheme.stations[random() % night.scheme.stations.size()].name;
}

Repair mend_station(Night& night, const std::string& station) {
  return [&night, station] { night.lab.tamper_with(station, {}); };
}

/// An only station that is wrong from its first sample on is like a wrong first loading.
Struck offset_station(Night& night, Random& random, Climate error) {
  if (night.scheme.stations.size() == 1 && night.count("readings WHERE purpose = 'climate'") == 0)
    return std::nullopt;
  const std::string& station = any_station(night, random);
  put_station_off(night, station, error);
  return perhaps_passing(night, random, mend_station(night, station));
}

Struck change_a_digit(Night& night, Random& random) {
  Cable& cable = random() % 4 == 0 ? night.station_cable() : night.bench_cable();
  const auto is_reading = [](const std::string& line) { return line.find('.') != line.npos; };
  cable.filter_replies(
      5min, [=, draw = random(), done = std::make_shared<bool>()](std::string line) {
        std::vector<char*> digits;
        for (char& c : line) {
          if (c >= '0' && c <= '9') digits.push_back(&c);
        }
        if (digits.empty() || !is_reading(line) || std::exchange(*done, true)) return line;
        char& digit = *digits[draw % digits.size()];
        digit = static_cast<char>('0' + (digit - '0' + 1 + static_cast<int>(draw / 64 % 9)) % 10);
        return line;
      });
  return nothing_to_repair;
}

Struck put_another_balance(Night& night, Random& random) {
  if (night.scheme.comparator->connection->driver != "mt-sics") return std::nullopt;
  night.bench_cable().unplug(1s);
  night.bench_cable().filter_replies(
      from_seconds(between(random, 5, 1800)), [](const std::string& line) {
        if (line.starts_with("S S")) return std::string("S S 1000.000000 g\r\n");
        return line.starts_with("I4") ? std::string("I4 A \"999\"\r\n") : line;
      });
  return nothing_to_repair;
}

Struck jam(Night& night, Random& random) {
  if (!night.scheme.exchanger || !night.scheme.exchanger->via) return std::nullopt;
  night.bench_cable().filter_commands(
      from_seconds(between(random, 5, 600)), [](const std::string& command) {
        return command.starts_with("MOVE") || command.starts_with("SINK") ? "" : command;
      });
  return nothing_to_repair;
}

Struck take_wrong_weight(Night& night, Random& random) {
  if (night.scheme.exchanger) return std::nullopt;
  night.slip = [count = night.scheme.lab.weights.size(), draw = random(),
                left = 1 + random() % 3](Request& request) mutable {
    if (left == 0 || !request.wanted.contains(0) || request.wanted[0].weights.empty()) return;
    --left;
    WeightIndex& weight = request.wanted[0].weights.front();
    weight = (weight + 1 + draw % (count - 1)) % count;
  };
  return nothing_to_repair;
}

constexpr std::array all_lies{
    Lie{"a changed digit", change_a_digit},
    Lie{"a knock",
        [](Night& night, Random& random) -> Struck {
          night.lab.balance().disturb(size_between(random, 0.003, 10) * units::mg);
          return nothing_to_repair;
        }},
    Lie{"a long outage",
        [](Night& night, Random& random) -> Struck {
          night.kill(from_seconds(between(random, 5, 7200)));
          return nothing_to_repair;
        }},
    Lie{"a jam", jam},
    Lie{"another balance", put_another_balance},
    Lie{"two loads exchanged",
        [](Night& night, Random& random) -> Struck {
          if (!night.scheme.exchanger) return std::nullopt;
          const int first = any_position(night, random);
          const int second = first % night.scheme.exchanger->positions + 1;
          return meddle(night, random, [=, &night] { exchange_loads(night, first, second); });
        }},
    Lie{"a frozen balance",
        [](Night& night, Random& random) { return spoil_display(night, random, Display::frozen); }},
    Lie{"a seized turntable",
        [](Night& night, Random& random) -> Struck {
          if (!night.scheme.exchanger) return std::nullopt;
          night.lab.turntable().set_seized(true);
          return perhaps_passing(night, random,
                                 [&night] { night.lab.turntable().set_seized(false); });
        }},
    Lie{"a thermometer that jumps",
        [](Night& night, Random& random) {
          return offset_station(night, random,
                                {size_between(random, 1.5, 20) * units::kelvin, {}, {}});
        }},
    Lie{"a barometer that jumps",
        [](Night& night, Random& random) {
          return offset_station(night, random, {{}, size_between(random, 3, 100) * units::hpa, {}});
        }},
    Lie{"a frozen station",
        [](Night& night, Random& random) -> Struck {
          const std::string& station = any_station(night, random);
          freeze_station(night, station);
          return mend_station(night, station);
        }},
    Lie{"a turntable that loses count",
        [](Night& night, Random& /*random*/) -> Struck {
          if (!has_checked_loads(night)) return std::nullopt;
          night.lab.turntable().set_slip(1);
          return [&night] { night.lab.turntable().set_slip(0); };
        }},
    Lie{"a twin in a weight's place",
        [](Night& night, Random& random) -> Struck {
          if (!night.scheme.exchanger) return std::nullopt;
          const int position = any_position(night, random);
          // As two weights of class E2 differ.
          const Mass more = (between(random, -0.8, 0.8) - between(random, -0.8, 0.8)) * units::mg;
          return meddle(night, random, [=, &night] { add_to_load(night, position, more); });
        }},
    Lie{"a balance that lags",
        [](Night& night, Random& random) {
          return spoil_display(night, random, Display::lagging);
        }},
    Lie{"a new zero",
        [](Night& night, Random& random) -> Struck {
          night.lab.balance().shift_zero(size_between(random, 0.003, 100) * units::mg);
          return nothing_to_repair;
        }},
    Lie{"a thermometer that creeps",
        [](Night& night, Random& random) -> Struck {
          if (night.scheme.stations.size() < 2) return std::nullopt;
          const std::string& station = any_station(night, random);
          night.lab.tamper_with(station, [&night, from = night.loop.now(),
                                          per_hour = size_between(random, 0.2, 3)](Climate air) {
            const double hours = std::min(in_seconds(night.loop.now() - from) / 3600, 5.0);
            air.temperature += per_hour * hours * units::kelvin;
            return air;
          });
          return mend_station(night, station);
        }},
    Lie{"the wrong weight by hand", take_wrong_weight},
};

}  // namespace

std::span<const Lie> lies() {
  return all_lies;
}

void exchange_loads(Night& night, int first, int second) {
  std::map<int, sim::Pile> piles = night.lab.turntable().piles();
  std::swap(piles[first], piles[second]);
  night.lab.turntable().arrange(std::move(piles));
}

void add_to_load(Night& night, int position, Mass more) {
  std::map<int, sim::Pile> piles = night.lab.turntable().piles();
  piles[position].bodies.at(0).mass += more;
  night.lab.turntable().arrange(std::move(piles));
}

void put_station_off(Night& night, const std::string& station, Climate error) {
  night.lab.tamper_with(station, [error](Climate air) {
    air.temperature += error.temperature;
    air.pressure += error.pressure;
    air.humidity += error.humidity;
    return air;
  });
}

void freeze_station(Night& night, const std::string& station) {
  night.lab.tamper_with(station, [then = night.lab.weather().now()](Climate) { return then; });
}

}  // namespace borda::test
