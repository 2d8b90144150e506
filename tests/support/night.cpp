#include "tests/support/night.h"

#include <fmt/format.h>

#include <filesystem>

#include "daemon/archive/stored_result.h"

namespace borda::test {
namespace {

constexpr const char* all_readings =
    "SELECT seq, time_utc, raw FROM readings WHERE purpose <> 'climate' ORDER BY seq";

}  // namespace

Night::Process::Process(Night& night, Operator& person)
    : store(night.database_, Store::Access::write),
      stations(night.loop, night.cables),
      host{night.loop,
           night.cables,
           stations,
           store,
           night.log,
           fmt::format("boot-{}", night.boot_),
           [&night](const Notice& notice) { night.notices.push_back(notice); }},
      session(host, store.find(1).value(), person, false) {}

Night::Night(const std::string& yaml, bool power_may_fail)
    : scheme(scheme_from(yaml, Purpose::measure)), lab(scheme, loop, wires) {
  disk.remembers = power_may_fail;
  Store(database_, Store::Access::write)
      .create_runs(header_for(scheme, loop.utc(), false), stored_snapshot_of(yaml));
  cables.on_command = [this](const std::string& address, const std::string& command) {
    if (address != station_address()) commands.push_back(command);
    for (Cue& cue : cues_) {
      const bool fits = cue.command == "S" ? command == "S" && address != station_address()
                                           : command.starts_with(cue.command);
      if (fits && --cue.left == 0) cue.action();
    }
  };
}

Night::~Night() = default;

Task<std::string> Night::ask(const Request& request) {
  Request done = requests.emplace_back(request);
  if (slip) slip(done);
  std::string typed = co_await lab.ask(done);
  if (mistype && request.wants_reading) mistype(typed);
  co_return typed;
}

void Night::at_command(const std::string& command, int nth, std::function<void()> action) {
  cues_.push_back({command, nth, std::move(action)});
}

void Night::after(Duration delay, std::function<void()> action) {
  timers_.emplace_back(loop).set_after(delay, std::move(action));
}

void Night::kill(Duration down_for) {
  if (process_) down_for_ = down_for;
}

void Night::cut_power(Duration down_for) {
  kill(down_for);
  power_cut_ = process_.has_value();
}

void Night::halt(Halt how) {
  if (process_) process_->session.halt(how);
}

void Night::lock_database(Duration duration) {
  if (intruder_) return;
  intruder_.emplace(database_, sql::Connection::Access::write).run("BEGIN IMMEDIATE");
  after(duration, [this] { intruder_.reset(); });
}

void Night::end_process() {
  committed_ = process_->store.connection().all(all_readings);
  const std::map<std::string, std::string> durable = disk.after_power_cut();
  process_.reset();
  if (!std::exchange(power_cut_, false)) return;
  intruder_.reset();
  ++boot_;
  for (const char* suffix : {"", "-wal", "-shm"}) std::filesystem::remove(database_ + suffix);
  for (const auto& [path, bytes] : durable) write_file(path, bytes);
  lab.balance().restart(3 * units::mg);
}

std::optional<Outcome> Night::attend() {
  process_.emplace(*this, static_cast<Operator&>(*this));
  // There may be more: a commit whose synchronisation failed can have reached the disk after all.
  std::vector<sql::Row> stored = process_->store.connection().all(all_readings);
  stored.resize(committed_.size());
  lost_readings_ = lost_readings_ || stored != committed_;
  std::optional<Outcome> outcome;
  {
    Job<Outcome> job(process_->session.run());
    loop.run_until([&] {
      if (each_turn && !job.done()) each_turn();
      return job.done() || down_for_;
    });
    if (job.done()) outcome = job.result();
  }
  end_process();
  if (when_down) std::exchange(when_down, {})();
  if (const auto down_for = std::exchange(down_for_, std::nullopt)) {
    loop.run(sleep_for(loop, *down_for));
  }
  return outcome;
}

Outcome Night::see_through() {
  for (;;) {
    const std::optional<Outcome> outcome = attend();
    if (outcome && outcome->state != RunState::interrupted) return *outcome;
  }
}

Result Night::result() {
  Store store(database_, Store::Access::read);
  return evaluate_stored(store, store.find(1).value());
}

Mass Night::worst_error(const Result& result) const {
  Mass worst;
  for (const auto& [index, role] : scheme.roles) {
    const Mass found = weight_in(result, scheme.lab.weights[index].id).mass.value().value;
    worst = std::max(worst, abs(found - lab.planted_correction(index)));
  }
  return worst;
}

std::vector<sql::Row> Night::query(const std::string& statement) {
  return sql::Connection(database_, sql::Connection::Access::read).all(statement);
}

std::int64_t Night::count(const std::string& from_where) {
  return sql::integer_of(query("SELECT count(*) FROM " + from_where).at(0).at(0));
}

std::string Night::flaws() {
  std::string found = lost_readings_ ? "a committed reading was lost. " : "";
  if (count("(SELECT 1 FROM readings WHERE value_mg IS NOT NULL GROUP BY monotonic_s "
            "HAVING count(*) > 1)") > 0) {
    found += "a reading is there twice. ";
  }
  const std::vector<sql::Row> cycles = query(
      "SELECT comparison, cycle, group_concat(side, ''), min(seq), max(seq), count(DISTINCT "
      "attempt) FROM (SELECT * FROM readings WHERE purpose = 'cycle' AND NOT voided ORDER BY seq) "
      "GROUP BY comparison, cycle");
  const std::vector<sql::Row> breaks =
      query("SELECT seq FROM events WHERE kind IN ('session', 'void', 'state')");
  std::size_t wanted = 0;
  for (const Comparison& one : scheme.comparisons) {
    if (one.pair == 0) wanted += static_cast<std::size_t>(one.cycles);
  }
  if (scheme.is_adaptive() ? cycles.size() < wanted : cycles.size() != wanted)
    found += fmt::format("{} cycles count. ", cycles.size());

  std::size_t readings = 0;
  for (const Sequence& one : scheme.sequences) readings += one.weighings.size();
  if (count("readings WHERE purpose = 'test' AND NOT voided") !=
          static_cast<std::int64_t>(readings) ||
      count("(SELECT min(seq) AS a, max(seq) AS b FROM readings WHERE purpose = 'test' AND NOT "
            "voided GROUP BY cycle) "
            "JOIN events ON seq BETWEEN a AND b WHERE kind IN ('session', 'void', 'state')") > 0) {
    found += "a test is spliced, missing or there twice. ";
  }

  std::int64_t previous_end = 0;
  for (const sql::Row& row : cycles) {
    const auto index = static_cast<std::size_t>(sql::integer_of(row[0]) - 1);
    const CyclePattern cycle = scheme.comparisons[index].cycle;
    std::string order;
    for (const Side side : cycle.order()) order += name_of(side);
    const std::string sides = sql::bytes_of(row[2]);
    const bool shares = cycle.is_one_series() && sides == order.substr(1);
    // A disturbed cycle is repeated later, so the one after it shares a reading that is voided.
    const bool follows = shares && previous_end < sql::integer_of(row[3]);
    const std::int64_t begin = follows ? previous_end : sql::integer_of(row[3]);
    previous_end = sql::integer_of(row[4]);
    const bool broken = std::ranges::any_of(breaks, [&](const sql::Row& one) {
      return sql::integer_of(one[0]) > begin && sql::integer_of(one[0]) < previous_end;
    });
    const bool whole = shares || sides == order;
    if (broken || !whole || sql::integer_of(row[5]) != 1) {
      found += fmt::format("cycle {} of comparison {} ({}) is spliced. ", sql::integer_of(row[1]),
                           index + 1, sides);
    }
  }
  return found;
}

}  // namespace borda::test
