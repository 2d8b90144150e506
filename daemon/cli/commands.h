#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "daemon/store/entry.h"

namespace borda::cli {

enum class Exit { done = 0, failed = 1, bad_input = 2, check_failed = 3 };

/// The command cannot be meant as it was typed.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Everything that a command line can say. A text that was not given is empty.
struct Options {
  std::string command;
  bool json = false;
  std::string database;
  std::string socket;
  std::string config;
  std::string log;

  std::string file;
  std::string output;
  std::string capture;
  std::string replay;
  std::string scan;
  std::string reading;
  std::string details;
  std::vector<std::string> outputs;
  std::string form;  ///< A certificate's template.
  bool wants_template = false;
  bool issue = false;
  std::string replaces;
  std::string issued;   ///< A certificate's number.
  std::string subject;  ///< A weight or a comparator.
  std::string order;
  std::string accept;  ///< A run or a scheme.
  bool force = false;
  bool yes = false;
  bool job = false;
  std::vector<std::string> workbooks;
  bool lagrange = false;
  bool stacked = false;
  std::optional<int> comparisons;
  std::string time;
  std::string minimise = "relative";
  bool checked = false;
  std::optional<int> loadings;
  std::optional<int> per_pan;
  bool list = false;
  std::optional<RunId> run;
  bool simulate = false;
  bool steps = false;
  bool metrics = false;
  bool full = false;
  bool as_printed = false;
  bool partial = false;
  std::optional<std::string> exclude;  ///< A comparison, perhaps with a cycle.
  std::optional<std::string> again;    ///< A comparison.
  bool finish = false;
  std::string reason;
  std::string start_time;
  int repeat = 1;
  int most = 50;
};

// Each command prints its own result. What it throws decides the exit status.

// file_commands.cpp
Exit check(const Options& options);
Exit plan(const Options& options);
Exit solve(const Options& options);

// measuring_commands.cpp
Exit run(const Options& options);
Exit resume(const Options& options);
Exit serve_queue(const Options& options);

// client_commands.cpp
Exit submit(const Options& options);
Exit wait(const Options& options);
Exit status(const Options& options);
Exit tail(const Options& options);
Exit steer(const Options& options);  ///< pause, continue, abort, confirm and back.

// attend_command.cpp
Exit attend_runs(const Options& options);

// record_commands.cpp
Exit runs(const Options& options);
Exit verify(const Options& options);
Exit backup(const Options& options);

// amend_command.cpp
Exit amend(const Options& options);

// restore_command.cpp
Exit restore(const Options& options);
// design_command.cpp
Exit design(const Options& options);
// report_command.cpp
Exit report(const Options& options);
// certificate_command.cpp
Exit certificate(const Options& options);
// history_command.cpp
Exit history(const Options& options);
// starting_commands.cpp
Exit init(const Options& options);
Exit import_workbooks(const Options& options);
// selftest_command.cpp
Exit check_program(const Options& options);
// probe_command.cpp
Exit probe(const Options& options);
// simulate_command.cpp
Exit simulate(const Options& options);

}  // namespace borda::cli
