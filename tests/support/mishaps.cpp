#include "tests/support/mishaps.h"

#include <fmt/format.h>

#include <random>

namespace borda::test {
namespace {

using namespace std::chrono_literals;

Cable::Filter replace_by(const std::string& bytes) {
  return [bytes](const std::string& /*original*/) { return bytes; };
}

/// "S S 1000.000312 g" as "S S 1000000.312 mg".
std::string in_milligrams(std::string line) {
  if (!line.starts_with("S S") || !line.ends_with(" g\r\n")) return line;
  const std::size_t point = line.find('.');
  return replaced(line.erase(point, 1).insert(point + 3, "."), " g", " mg");
}

void swap_balance(Cable& cable, Duration duration) {
  cable.unplug(1s);
  cable.filter_replies(duration, [](const std::string& line) {
    if (line.starts_with("S S")) return std::string("S S 1000.000000 g\r\n");
    return line.starts_with("I4") ? std::string("I4 A \"999\"\r\n") : line;
  });
}

constexpr std::array passing{
    Mishap{"LateReply", [](Night&, Cable& cable) { cable.next_reply_delay = 60005ms; }},
    Mishap{"VeryLateReply", [](Night&, Cable& cable) { cable.next_reply_delay = 125s; }},
    Mishap{"LostCommand", [](Night&, Cable& cable) { cable.next_command = replace_by(""); }},
    Mishap{"DamagedCommand",
           [](Night&, Cable& cable) { cable.next_command = replace_by("\x7F?\r\n"); }},
    Mishap{"LostReply", [](Night&, Cable& cable) { cable.next_reply = replace_by(""); }},
    Mishap{"DamagedReply",
           [](Night&, Cable& cable) {
             cable.next_reply = [](std::string line) {
               return line.replace(line.size() / 2, 1, 1, '\0');
             };
           }},
    Mishap{"HalfAReply",
           [](Night&, Cable& cable) {
             cable.next_reply = [](const std::string& line) {
               return line.substr(0, line.size() / 2);
             };
           }},
    Mishap{"DoubledReply",
           [](Night&, Cable& cable) {
             cable.next_reply = [](const std::string& line) { return line + line; };
           }},
    Mishap{"Busy", [](Night&, Cable& cable) { cable.next_reply = replace_by("S I\r\n"); }},
    Mishap{"PrintKey", [](Night&, Cable& cable) { cable.inject("S S 1000.004000 g\r\n", 2s); }},
    Mishap{"ChangedUnit", [](Night&, Cable& cable) { cable.filter_replies(5min, in_milligrams); }},
    Mishap{"BalanceRestarts",
           [](Night& night, Cable&) { night.lab.balance().restart(0.05 * units::mg); }},
    Mishap{"AdapterVanishes", [](Night&, Cable& cable) { cable.unplug(3min); }},
    Mishap{"LinkDrops", [](Night&, Cable& cable) { cable.unplug(0s); }},
    Mishap{"LinkHalfOpen", [](Night&, Cable& cable) { cable.go_half_open(); }},
    Mishap{
        "StationSilent",
        [](Night& night, Cable&) { night.station_cable().filter_replies(8min, replace_by("")); }},
    Mishap{"DiskFull",
           [](Night& night, Cable&) {
             night.disk.full = true;
             night.after(4min, [&night] { night.disk.full = false; });
           }},
    Mishap{"SyncFails",
           [](Night& night, Cable&) {
             night.disk.sync_fails = true;
             night.after(40s, [&night] { night.disk.sync_fails = false; });
           }},
    Mishap{"DatabaseLocked", [](Night& night, Cable&) { night.lock_database(60s); }},
    Mishap{"ClockStepsBack", [](Night& night, Cable&) { night.loop.step_clock(-1h); }},
    Mishap{"ClockStepsOn", [](Night& night, Cable&) { night.loop.step_clock(1h); }},
    Mishap{"Terminated", [](Night& night, Cable&) { night.halt(Halt::interrupt); }},
    Mishap{"Killed", [](Night& night, Cable&) { night.kill(); }},
};

std::string random_scheme(std::uint64_t seed) {
  constexpr std::array cycles{"ABBA\ncycles: 48", "ABA\ncycles: 64", "RTR\ncycles: 96"};
  std::string yaml = replaced(three_kilograms(), "ABBA\ncycles: 2", cycles.at(seed % 3));
  yaml = replaced(yaml, "noise: 0 mg", fmt::format("noise: 1 µg\n  seed: {}", seed));
  return yaml + "guards: {retry_for: 2 h, class: E2}\n";
}

void change_a_digit(Cable& cable, std::mt19937_64& random) {
  cable.next_reply = [draw = random()](std::string line) {
    std::vector<char*> digits;
    for (char& c : line) {
      if (c >= '0' && c <= '9') digits.push_back(&c);
    }
    if (digits.empty()) return line;
    char& digit = *digits[draw % digits.size()];
    digit = static_cast<char>('0' + (digit - '0' + 1 + static_cast<int>(draw / 64 % 9)) % 10);
    return line;
  };
}

void strike_at_random(Night& night, std::mt19937_64& random) {
  Cable& cable = random() % 4 == 0 ? night.station_cable() : night.bench_cable();
  const std::size_t choice = random() % (passing.size() + 8);
  if (choice < passing.size()) return passing.at(choice).strike(night, cable);
  const double size = std::pow(10.0, std::uniform_real_distribution<double>(-2.5, 1)(random));
  const Duration lasting = from_seconds(std::uniform_real_distribution<double>(5, 1800)(random));
  switch (choice - passing.size()) {
    case 0:
    case 1:
      return night.at_command("S", 1, [&] { change_a_digit(night.bench_cable(), random); });
    case 2:
      return change_a_digit(cable, random);
    case 3:
    case 4:
      return night.lab.balance().disturb(size * units::mg);
    case 5:
      return night.kill(lasting);
    case 6:  // A jam.
      return night.bench_cable().filter_commands(lasting / 3, [](const std::string& command) {
        return command.starts_with("MOVE") || command.starts_with("SINK") ? "" : command;
      });
    default:
      return swap_balance(night.bench_cable(), lasting);
  }
}

}  // namespace

std::span<const Mishap> passing_mishaps() {
  return passing;
}

RandomNight random_night(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  Night night(random_scheme(seed));
  RandomNight outcome;
  std::exponential_distribution<double> hours_between(1.2);
  for (double hour = hours_between(random); hour < 10; hour += hours_between(random)) {
    night.after(from_seconds(3600 * hour), [&] {
      ++outcome.faults;
      strike_at_random(night, random);
    });
  }
  Outcome end = night.see_through();
  for (; end.state != RunState::finished && outcome.resumptions < 20; ++outcome.resumptions) {
    outcome.stops += end.reason + "\n";
    night.loop.run(sleep_for(night.loop, 1h));
    end = night.see_through();
  }
  outcome.log = night.log.text;
  outcome.finished = end.state == RunState::finished;
  if (!outcome.finished) return outcome;

  const Result result = night.result();
  outcome.passed = result.passed();
  outcome.error = night.worst_error(result);
  outcome.flaws = night.flaws();
  // The reference and the volumes are exactly as stated, so they can excuse no error.
  for (const WeightResult& one : result.weights) {
    outcome.limit = std::max(outcome.limit, 4 * one.mass->type_a_u());
  }
  return outcome;
}

}  // namespace borda::test
