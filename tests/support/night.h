#pragma once

#include <list>

#include "daemon/service/session.h"
#include "daemon/simulation/simulated_lab.h"
#include "tests/support/cables.h"
#include "tests/support/disk.h"
#include "tests/support/files.h"
#include "tests/support/schemes.h"

namespace borda::test {

inline constexpr UtcTime five_pm{std::chrono::seconds(1'797'613'200)};

class MemoryLog final : public Log {
 public:
  void write(const LogLine& entry) override { text.append(entry.text).append("\n"); }
  std::string text;
};

/// A real run in virtual time: the program cannot tell that its laboratory is simulated. The
/// laboratory, the clock and the database outlive each process that works on the run.
class Night final : private Operator {
 public:
  explicit Night(const std::string& yaml = three_kilograms(), bool power_may_fail = false);
  ~Night() override;

  /// One process takes the run up. Nothing if it is killed.
  std::optional<Outcome> attend();
  /// As under the daemon: a process that is killed or told to stop is followed by another.
  Outcome see_through();

  /// Does something just before the `nth` command, from 1, that starts with `command`.
  void at_command(const std::string& command, int nth, std::function<void()> action);
  void after(Duration delay, std::function<void()> action);

  /// Each ends the process at the next turn of its loop. The next one starts after `down_for`.
  void kill(Duration down_for = std::chrono::seconds(10));
  void cut_power(Duration down_for = std::chrono::minutes(2));
  void halt(Halt how);
  /// Another connection holds the database's write lock for a while.
  void lock_database(Duration duration);

  [[nodiscard]] Cable& bench_cable() {
    return cables.at(address_of(scheme.comparator->connection->endpoint));
  }
  [[nodiscard]] Cable& station_cable() { return cables.at(station_address()); }
  [[nodiscard]] Session* session() { return process_ ? &process_->session : nullptr; }

  [[nodiscard]] Result result();
  /// The largest distance of a solved mass from the truth.
  [[nodiscard]] Mass worst_error(const Result& result) const;
  [[nodiscard]] std::vector<sql::Row> query(const std::string& statement);
  [[nodiscard]] std::int64_t count(const std::string& from_where);
  /// Whatever is wrong with a finished run's journal, judged from its views alone: a committed
  /// reading that is lost or doubled, a cycle that is spliced, missing or there twice.
  [[nodiscard]] std::string flaws();

  Disk disk;
  VirtualLoop loop{five_pm};
  const Scheme scheme;
  sim::MemoryPorts wires{loop};
  SimulatedLab lab;
  Cables cables{loop, wires};

  MemoryLog log;
  std::vector<Notice> notices;
  std::vector<std::string> commands;  ///< To all but the station.
  std::vector<Request> requests;
  /// Sees each request before the operator carries it out, and may get it wrong.
  std::function<void(Request&)> slip;
  std::function<void(std::string& reading)> mistype;
  /// Called once, when the next process has ended.
  std::function<void()> when_down;
  /// Called at every turn of the loop while a process runs.
  std::function<void()> each_turn;

 private:
  struct Process {
    Process(Night& night, Operator& person);
    Store store;
    StationPool stations;
    Host host;
    Session session;
  };
  struct Cue {
    std::string command;
    int left;
    std::function<void()> action;
  };
  Task<std::string> ask(const Request& request) override;
  void watch(std::size_t comparison) override { lab.watch(comparison); }
  void end_process();
  [[nodiscard]] std::string station_address() const {
    return scheme.stations.empty() ? "" : address_of(scheme.stations[0].connection.endpoint);
  }

  Folder folder_;
  std::string database_ = folder_ / "borda.db";
  int boot_ = 1;
  std::optional<Duration> down_for_;
  bool power_cut_ = false;
  std::vector<sql::Row> committed_;  ///< The readings that the latest dead process had stored.
  bool lost_readings_ = false;
  std::list<Cue> cues_;
  std::list<Timer> timers_;
  std::optional<sql::Connection> intruder_;
  std::optional<Process> process_;
};

}  // namespace borda::test
