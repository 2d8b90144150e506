#include "tests/support/mishaps.h"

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

}  // namespace

std::span<const Mishap> passing_mishaps() {
  return passing;
}

}  // namespace borda::test
