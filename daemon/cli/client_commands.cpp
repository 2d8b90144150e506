// The commands that talk to the daemon.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>
#include <nlohmann/json.hpp>

#include <iostream>
#include <thread>

#include "daemon/cli/commands.h"
#include "daemon/cli/default_paths.h"
#include "daemon/cli/input_files.h"
#include "daemon/cli/output.h"
#include "daemon/cli/status_metrics.h"
#include "daemon/cli/status_text.h"
#include "daemon/input/moment_reader.h"
#include "daemon/input/scheme_reader.h"
#include "daemon/plan/job_timetable.h"
#include "daemon/plan/wording.h"
#include "daemon/socket/client.h"
#include "daemon/socket/protocol.h"
#include "daemon/store/snapshot_json.h"
#include "daemon/text/numbers.h"
#include "drivers/text.h"

namespace borda::cli {
namespace {

using namespace std::chrono_literals;

Json request_for(const Options& options) {
  Json request{{"command", options.command}};
  if (options.run) request["run"] = *options.run;
  if (!options.reading.empty()) request["reading"] = options.reading;
  return request;
}

/// For the commands at which people would want to know that the daemon is of another version.
Json ask_and_advise(const Options& options, const Json& request) {
  const std::unique_ptr<Call> call = call_daemon(options, request);
  Json reply = call->next();
  if (call->advice()) remark(*call->advice());
  return reply;
}

/// A database has one writer, so with --db a foreground run rules out a daemon.
Json ask_for_status(const Options& options) {
  const std::optional<Json> foreground = status_of_foreground(options);
  if (foreground && !options.database.empty()) return *foreground;
  try {
    Json reply = ask_and_advise(options, request_for(options));
    if (foreground)
      remark("A run is also going on in the foreground. To see it: borda status --db " +
             text_of(*foreground, "database"));
    return reply;
  } catch (const NoDaemon&) {
    if (!foreground) throw;
    return *foreground;
  }
}

/// That nobody answers is a value too. A collector would otherwise keep the last good file.
Exit print_metrics(const Options& options) {
  if (options.json) throw UsageError("--metrics and --json are two formats. Give only one.");
  std::optional<Json> status;
  try {
    status = ask_for_status(options);
  } catch (const NoDaemon& silence) {
    remark(std::string("borda: ") + silence.what());
  }
  print(metrics_of(status));
  return Exit::done;
}

/// Someone who queues a scheme for ten o'clock will not be there when it asks for its weights.
void warn_of_operator(const Scheme& scheme) {
  if (scheme.is_job()) {
    return remark(fmt::format(
        "It has {}, and needs {} of the operator. 'borda attend' leads you through them.",
        count_of(scheme.legs.size(), "run"),
        count_of(timetable_of(scheme).visits.size(), "visit")));
  }
  if (!scheme.exchanger) return remark("Each load of this scheme must be placed by hand.");
  const std::vector<LoadingGroup> loadings = make_plan(scheme).loadings;
  const auto asked =
      static_cast<std::size_t>(std::ranges::count(loadings, false, &LoadingGroup::in_place));
  if (asked == 0) return;
  remark(fmt::format(
      "It will wait for the operator at {}{}. 'borda status' then says what to load, and 'borda "
      "confirm' goes on.",
      count_of(asked, "loading"),
      loadings.front().in_place ? "" : ", beginning as soon as it starts"));
}

/// A daemon that is restarted takes its runs up again, so the wait goes on with it.
Json await_end(const Options& options) {
  std::optional<std::chrono::steady_clock::time_point> last_contact;
  for (;;) {
    std::unique_ptr<Call> call;
    try {
      call = call_daemon(options, request_for(options), true);
      return call->next();
    } catch (const NoDaemon&) {
      const auto now = std::chrono::steady_clock::now();
      if (call) last_contact = now;
      // Our choice: 30 s leaves systemd time to restart the daemon.
      if (!last_contact || now - *last_contact > 30s) throw;
    }
    std::this_thread::sleep_for(200ms);
  }
}

/// Nothing if the person at the terminal thinks better of it. The run is named in the request, so
/// that it is the one that they were asked about.
std::optional<Json> abort_if_meant(const Options& options) {
  Json request = request_for(options);
  request["command"] = "status";
  std::vector<Json> runs = call_daemon(options, request)->next().at("runs");
  const auto is_at_rest = [](const Json& run) {
    return text_of(run, "state") == "queued" || text_of(run, "state") == "failed" ||
           text_of(run, "state") == "interrupted";
  };
  if (options.run) {
    for (const Json& job : std::vector(runs))
      std::ranges::copy(job.value("runs", Json::array()), std::back_inserter(runs));
    std::erase_if(runs, [&](const Json& run) { return run.at("run") != *options.run; });
  } else if (!std::ranges::all_of(runs, is_at_rest)) {
    std::erase_if(runs, is_at_rest);
  }
  if (runs.size() > 1) throw UsageError("say which run to abort. 'borda status' lists them.");
  request["command"] = "abort";
  if (runs.empty()) return request;  // The daemon says why there is nothing to abort.

  remark(describe_run(runs.front()) +
         "An aborted run cannot be resumed; 'borda pause' holds it instead.\n"
         "Abort it? [y/N]");
  std::string answer;
  std::getline(std::cin, answer);
  answer = lower_case(trimmed(answer));
  request["run"] = runs.front().at("run");
  return answer == "y" || answer == "yes" ? std::optional(request) : std::nullopt;
}

UtcTime parse_start_time(const std::string& text, UtcTime now) {
  const std::optional<Moment> moment = parse_moment(text);
  if (!moment)
    throw UsageError(fmt::format(
        "--at '{}' is not a time. Write it like 22:00, '2027-01-05 22:00' or '+2 h'.", text));
  const UtcTime time = resolve(*moment, now);
  if (time < now - 1min)
    throw UsageError(fmt::format("--at {} is in the past. Leave it out to start now.", text));
  return time;
}

}  // namespace

Exit submit(const Options& options) {
  Json request{{"command", "submit"}, {"repeat", options.repeat}, {"simulate", options.simulate}};
  std::string when;
  if (!options.start_time.empty()) {
    const auto now = wall_clock();
    const UtcTime start = parse_start_time(options.start_time, now);
    request["not_before_us"] = start.time_since_epoch().count();
    when = fmt::format(", to start {} (in {})", format_clock(start),
                       format_duration(std::max(start - now, Duration{})));
  }
  Sources sources = Sources::from_disk(options.file);
  const SchemeInput input =
      read_scheme(sources, options.simulate ? Purpose::simulate : Purpose::measure);
  print_warnings(input.warnings);
  print_warnings(expiry_warnings(options, validities_of(input.scheme)));
  request["files"] = files_json(sources.snapshot());

  const Json reply = ask_and_advise(options, request);
  const auto first = reply.at("run").get<RunId>();
  if (options.json) {
    print(to_document(reply));
  } else if (options.repeat == 1) {
    print(fmt::format("Queued as {} {}{}.\n", input.scheme.is_job() ? "job" : "run", first, when));
  } else if (input.scheme.is_job()) {
    print(fmt::format("Queued as jobs {}{}.\n",
                      fmt::join(reply.at("runs").get<std::vector<RunId>>(), ", "), when));
  } else {
    print(fmt::format("Queued as runs {} to {}{}.\n", first, first + options.repeat - 1, when));
  }
  if (options.simulate) return Exit::done;
  warn_of_operator(input.scheme);
  const std::string loading = when.empty() ? "" : ask_for_first_loading(input.scheme);
  if (!loading.empty()) remark(offer_to_load(loading, first));
  return Exit::done;
}

Exit wait(const Options& options) {
  const Json reply = await_end(options);
  if (reply.contains("verdict")) {
    print(text_of(reply, options.json ? "json" : "text"));
    return exit_for(text_of(reply, "verdict"));
  }
  remark(fmt::format("borda: run {} is {}: {}", options.run.value(), text_of(reply, "state"),
                     text_of(reply, "reason")));
  if (options.json) print(to_document(reply));
  return Exit::failed;
}

Exit status(const Options& options) {
  if (options.metrics) return print_metrics(options);
  const Json reply = ask_for_status(options);
  std::string text;
  for (const Json& run : reply.at("runs")) text += (text.empty() ? "" : "\n") + describe_run(run);
  if (text.empty()) text = "Idle: no run is going on or waiting.\n";
  print(options.json ? to_document(reply) : text);
  return Exit::done;
}

Exit tail(const Options& options) {
  const std::unique_ptr<Call> call = call_daemon(options, request_for(options), true);
  for (Json reply = call->next(); reply.contains("line"); reply = call->next()) {
    print(options.json ? to_line(reply) : text_of(reply, "line") + "\n");
  }
  return Exit::done;
}

Exit steer(const Options& options) {
  const bool asks = options.command == "abort" && !options.yes && isatty(STDIN_FILENO) != 0;
  const std::optional<Json> request =
      asks ? abort_if_meant(options) : std::optional(request_for(options));
  if (!request) throw std::runtime_error("nothing was aborted.");
  const Json reply = call_daemon(options, *request)->next();
  const std::string state = text_of(reply, "state");
  const bool halting = (options.command == "pause" || options.command == "abort") &&
                       (state == "running" || state == "suspended");
  print(options.json ? to_document(reply)
                     : fmt::format("Run {} {}.\n", reply.at("run").get<RunId>(),
                                   halting ? "will stop when the pan is empty" : "is " + state));
  return Exit::done;
}

}  // namespace borda::cli
