// The operator's side of the daemon's runs, at a terminal.

#include <fmt/format.h>
#include <termios.h>
#include <unistd.h>
#include <nlohmann/json.hpp>

#include <iostream>

#include "daemon/cli/commands.h"
#include "daemon/cli/console.h"
#include "daemon/cli/default_paths.h"
#include "daemon/cli/output.h"
#include "daemon/cli/status_text.h"

namespace borda::cli {
namespace {

/// `runs` are waiting for the operator, who is to serve the first.
void show_request(const Json& runs) {
  const Json& run = runs.at(0);
  const Json& request = run.at("next");
  std::string others;
  for (std::size_t i = 1; i < runs.size(); ++i)
    others += fmt::format(" (run {} on {} waits too)", runs[i].at("run").get<RunId>(),
                          text_of(runs[i], "comparator"));
  // The bell says that a load has settled, to someone who is looking at the weights.
  remark(fmt::format(
      "{}\nRun {} on {}, {}{}\n{}{}", isatty(STDERR_FILENO) != 0 ? "\a" : "",
      run.at("run").get<RunId>(), text_of(run, "comparator"), text_of(run, "stage"), others,
      text_of(request, "text"),
      how_to_answer(request.value("wants_reading", false), request.value("can_go_back", false))));
}

void send_answer(const Options& options, const Json& run, const std::string& line) {
  const Json& request = run.at("next");
  Json answer{{"command", means_back(line) ? "back" : "confirm"},
              {"run", run.at("run")},
              {"request", request.at("request")}};
  if (request.value("wants_reading", false)) answer["reading"] = line;
  try {
    std::ignore = call_daemon(options, answer)->next();
  } catch (const Refused& refusal) {
    remark(fmt::format("borda: {}", refusal.what()));
  }
}

}  // namespace

Exit attend_runs(const Options& options) {
  // Someone who weighs by hand stays at that comparator until its run is over.
  std::optional<RunId> at_hand;
  for (;;) {
    Json question{{"command", "attend"}, {"while_active", at_hand.has_value()}};
    if (at_hand || options.run) question["run"] = at_hand ? *at_hand : *options.run;
    const Json runs = call_daemon(options, question, true)->next().at("runs");
    if (runs.empty()) {
      if (std::exchange(at_hand, std::nullopt)) continue;
      print(options.json ? to_document({{"ok", true}})
                         : "No run is going on any more. See 'borda status' and 'borda runs'.\n");
      return Exit::done;
    }
    tcflush(STDIN_FILENO, TCIFLUSH);  // An Enter pressed twice must not confirm this too.
    show_request(runs);
    std::string line;
    if (!std::getline(std::cin, line))
      throw std::runtime_error("standard input has ended. The run goes on waiting.");
    send_answer(options, runs[0], line);
    at_hand.reset();
    if (runs[0]["next"].value("can_go_back", false)) at_hand = runs[0]["run"].get<RunId>();
  }
}

}  // namespace borda::cli
