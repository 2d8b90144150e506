#include "daemon/cli/command_line.h"

#include <CLI/CLI.hpp>

#include <csignal>
#include <map>

#include "core/problem.h"
#include "daemon/cli/output.h"
#include "daemon/history/acceptance.h"
#include "daemon/reports/report_formats.h"
#include "daemon/socket/client.h"
#include "daemon/version.h"

namespace borda::cli {
namespace {

class Grammar {
 public:
  explicit Grammar(Options& options) : options_(options) {
    app_.set_version_flag("--version", "borda " + std::string(version));
    app_.add_flag("--json", options.json, "Print one JSON document");
    path(&app_, "--db", options.database, "The database");
    path(&app_, "--socket", options.socket, "The daemon's socket");
    app_.require_subcommand(0, 1)->fallthrough();
    app_.footer(
        "Every command takes --json, --db FILE and --socket FILE.\n"
        "Exit status: 0 done; 1 failed; 2 bad input; 3 solved, but a quality check failed.");
    add_foreground();
    add_daemon();
    add_records();
  }

  /// Nothing if help or the version was asked for, and has been printed.
  std::optional<Exit (*)(const Options&)> parse(int argc, const char* const* argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::Success& request) {
      app_.exit(request);
      return std::nullopt;
    } catch (const CLI::ParseError& error) {
      throw UsageError(explain(error));
    }
    if (app_.get_subcommands().empty()) throw UsageError("name a command.\n\n" + app_.help());
    options_.command = app_.get_subcommands().front()->get_name();
    return actions_.at(options_.command);
  }

 private:
  std::string explain(const CLI::ParseError& error) {
    const auto chosen = app_.get_subcommands();
    if (!chosen.empty()) {
      return std::string(error.what()) + ". See 'borda " + chosen.front()->get_name() + " --help'.";
    }
    const std::vector<std::string> extra = app_.remaining();
    if (extra.empty() || extra.front().starts_with('-')) {
      return std::string(error.what()) + ". See 'borda --help'.";
    }
    std::vector<std::string_view> names;
    names.reserve(actions_.size());
    for (const auto& [name, action] : actions_) names.push_back(name);
    const std::string remedy = suggest(extra.front(), names);
    return "there is no command '" + extra.front() + "'. " + remedy;
  }

  CLI::App* command(const std::string& name, const std::string& does,
                    Exit (*action)(const Options&)) {
    actions_[name] = action;
    return app_.add_subcommand(name, does)->group(group_);
  }
  static CLI::Option* path(CLI::App* app, const std::string& name, std::string& target,
                           const std::string& help) {
    // An unset shell variable must not quietly select the default.
    const auto not_empty = [](const std::string& text) { return text.empty() ? "is empty" : ""; };
    return app->add_option(name, target, help)->type_name("FILE")->check(not_empty);
  }
  CLI::App* with_scheme(CLI::App* app) {
    path(app, "scheme", options_.file, "A scheme file")->required();
    app->add_flag("--simulate", options_.simulate, "Use a simulated laboratory, in virtual time");
    return app;
  }
  CLI::Option* run_number(CLI::App* app, const std::string& name, const std::string& help) {
    const auto store = [this](const std::string& text) {
      const bool digits = text.find_first_not_of("0123456789") == std::string::npos;
      if (text.empty() || text.size() > 15 || !digits) {
        throw CLI::ValidationError("'" + text + "' is not a run's number");
      }
      options_.run = std::stoll(text);
    };
    return app->add_option_function<std::string>(name, store, help)->type_name("NUMBER");
  }
  CLI::App* measuring(CLI::App* app) {
    path(app, "--config", options_.config,
         "A file of settings for notices, ports, reports and the log");
    path(app, "--log", options_.log, "The log; by default borda.log beside the database");
    return capturing(app);
  }

  CLI::App* capturing(CLI::App* app) {
    path(app, "--capture", options_.capture, "Record every byte on every port in this file");
    return app;
  }

  CLI::App* replaying(CLI::App* app) {
    path(app, "--replay", options_.replay, "Let this capture answer in place of the instruments")
        ->excludes("--capture");
    return app;
  }

  void add_design(CLI::App* app) {
    path(app, "scheme", options_.file, "A scheme with 'references' and 'unknowns'")->required();
    app->add_option("--comparisons", options_.comparisons, "How many")->check(CLI::Range(1, 500));
    app->add_option("--time", options_.time,
                    "Choose as many comparisons as fit into this time, like '12 h'")
        ->type_name("TIME")
        ->excludes("--comparisons");
    app->add_option("--minimise", options_.minimise,
                    "The sum of variances to minimise; by default the relative one")
        ->check(CLI::IsMember({"relative", "absolute"}));
    app->add_flag("--checked", options_.checked,
                  "Choose a design in which every comparison is checked by others");
    app->add_option("--loadings", options_.loadings, "At most this many loadings of the exchanger")
        ->check(CLI::Range(1, 500));
    app->add_option("--per-pan", options_.per_pan, "At most this many weights in a load")
        ->check(CLI::Range(1, 100));
    app->add_flag("--list", options_.list, "List every possible comparison too");
    path(app, "-o,--output", options_.output, "Write the scheme with its new comparisons");
  }

  CLI::Option* add_partial(CLI::App* app) {
    return app
        ->add_flag("--partial", options_.partial,
                   "Use the cycles that an unfinished run has so far")
        ->needs("--run");
  }

  void add_amend(CLI::App* app) {
    run_number(app, "run", "The run or job")->required();
    path(app, "--from", options_.file,
         "Its scheme, with corrected values or other keys for solving");
    app->add_option("--exclude", options_.exclude,
                    "Leave out a comparison, like 3, or a cycle, like 3.2")
        ->type_name("C[.CYCLE]");
    app->add_option("--repeat", options_.again, "Measure this comparison again")->type_name("C");
    app->add_flag("--finish", options_.finish, "Close a stopped run with the cycles that it has");
    app->add_option("--reason", options_.reason, "Why, for the record")
        ->type_name("TEXT")
        ->required();
  }

  void add_certificate(CLI::App* app) {
    path(app, "scheme", options_.file, "A scheme that holds data");
    run_number(app, "--run", "A stored run or job")->excludes("scheme");
    app->add_option("-o,--output", options_.outputs, "An .html page or an .xml DCC; twice for both")
        ->type_name("FILE")
        ->allow_extra_args(false);
    path(app, "--details", options_.details, "A file whose 'certificate' adds to the scheme's");
    path(app, "--template", options_.form, "The laboratory's own template for the page");
    app->add_flag("--issue", options_.issue, "Issue it and record that; otherwise it is a draft");
    path(app, "--replaces", options_.replaces, "Make it an amendment of that certificate")
        ->type_name("NUMBER");
    path(app, "--reason", options_.reason, "What the amendment changes, and why")
        ->type_name("TEXT")
        ->needs("--replaces");
    app->add_flag("--force", options_.force,
                  "Go on even if that certificate is not on record, or is for other weights")
        ->needs("--replaces");
    path(app, "--issued", options_.issued, "Write the kept document of that certificate again")
        ->type_name("NUMBER")
        ->excludes("scheme", "--run", "--details", "--template", "--issue", "--replaces");
    app->add_flag("--list", options_.list, "List the certificates that have been issued")
        ->excludes("scheme", "--run", "--output", "--details", "--template", "--issue",
                   "--replaces", "--issued");
  }

  void add_foreground() {
    group_ = "Schemes";
    CLI::App* app = command("init", "Write a commented lab and scheme to start from", init);
    path(app, "folder", options_.output, "By default this one")->type_name("FOLDER");
    app->add_flag("--job", options_.job,
                  "A lab with three comparators, a customer's set and a mass scale");
    app->add_flag("--template", options_.wants_template,
                  "Write the template of certificates, for you to edit")
        ->excludes("--job");
    app =
        command("import", "Turn RealMass's workbooks into a scheme with its lab", import_workbooks);
    app->add_option("workbooks", options_.workbooks,
                    "RealMass's database workbook, and that of the calibration")
        ->type_name("FILE")
        ->required();
    path(app, "-o,--output", options_.output,
         "A new .yaml file, or a folder for lab.yaml and scheme.yaml");
    app->add_flag("--lagrange", options_.lagrange, "In place of Gauss-Markov");
    app->add_flag("--stacked", options_.stacked,
                  "If there is no sheet Pos, stack narrower weights on wider ones");

    app = command("check", "Report every mistake in a lab, scheme or settings", check);
    path(app, "file", options_.file, "The file to check")->required();

    add_design(command("design", "Find the best comparisons for a scheme's weights", design));

    app = with_scheme(
        command("plan", "Show the loadings, the duration and the expected uncertainties", plan));
    app->add_flag("--steps", options_.steps, "List every step");

    app = replaying(capturing(
        command("probe", "Show which instrument answers on each port, and what it reads", probe)));
    path(app, "file", options_.file, "A lab or a scheme")->required();
    app->add_option("--scan", options_.scan,
                    "Try the usual serial settings on this instrument or port")
        ->type_name("NAME");

    app = replaying(
        measuring(with_scheme(command("run", "Measure in the foreground, then solve", run))));
    app->get_option("--simulate")->excludes("--replay", "--capture");
    app = measuring(command("resume", "Continue an interrupted run", resume));
    run_number(app, "run", "By default the latest that is unfinished");

    app = command("solve", "Evaluate typed-in data, or a stored run again", solve);
    path(app, "scheme", options_.file, "A scheme that holds data");
    run_number(app, "--run", "A stored run")->excludes("scheme");
    app->add_flag("--full", options_.full, "Add the budgets, corrections and correlations");
    app->add_flag("--as-printed", options_.as_printed,
                  "Print the result as it was stored when the run finished")
        ->needs("--run")
        ->excludes("--full");
    add_partial(app)->excludes("--as-printed");

    app = command("report", "Write a result as " + list_report_formats(), report);
    path(app, "scheme", options_.file, "A scheme that holds data");
    run_number(app, "--run", "A stored run")->excludes("scheme");
    path(app, "-o,--output", options_.output, "Its extension chooses the format")->required();
    path(app, "--details", options_.details, "A file whose 'certificate' adds to the scheme's");
    add_partial(app);

    add_certificate(
        command("certificate", "Write a certificate as a draft, or issue it", certificate));

    app = command("simulate", "Serve simulated instruments on ptys and loopback TCP", simulate);
    path(app, "file", options_.file, "A lab or a scheme")->required();
    path(app, "-o,--output", options_.output, "Write a copy of it that names the served ports");
  }

  void add_daemon() {
    group_ = "The queue";
    measuring(command("daemon", "Serve the queue", serve_queue));
    CLI::App* app = with_scheme(command("submit", "Queue a scheme", submit));
    app->add_option("--at", options_.start_time, "Start at 22:00, '2027-01-05 22:00' or '+2 h'")
        ->type_name("TIME");
    app->add_option("--repeat", options_.repeat, "Queue it this many times")
        ->check(CLI::Range(1, 1000));
    app = command("wait", "Wait until a run ends, and print its result", wait);
    run_number(app, "run", "The run")->required();
    command("status", "Show what is running, what it waits for, and its provisional result", status)
        ->add_flag("--metrics", options_.metrics,
                   "Print OpenMetrics text, for a text-file collector");
    run_number(command("tail", "Follow the daemon's log", tail), "run", "One run, until it ends");

    run_number(command("attend", "Show each request to the operator, and take Enter as the answer",
                       attend_runs),
               "run", "One run or job; by default all");
    const std::map<std::string, std::string> steering{
        {"pause", "Empty the pan and hold a run"},
        {"continue", "Go on with a paused or stopped run"},
        {"abort", "End a run for good"},
        {"back", "Take back the last step of weighing by hand"},
        {"confirm", "Confirm that the loads are as the daemon asked"}};
    for (const auto& [name, does] : steering) {
      run_number(command(name, does, steer), "run",
                 "Its number, which is needed only if several runs could be meant");
    }
    app_.get_subcommand("abort")->add_flag("--yes", options_.yes, "Do not ask, even at a terminal");
    app_.get_subcommand("confirm")
        ->add_option("--reading", options_.reading,
                     "The indication of a comparator that is read by hand")
        ->type_name("MASS");
  }

  void add_records() {
    group_ = "Records";
    CLI::App* app = command("runs", "List past runs", runs);
    app->add_option("--last", options_.most, "How many; by default 50")
        ->check(CLI::Range(1, 10000));
    app->add_option("--weight", options_.subject, "Only those that weigh the weight of this id")
        ->type_name("ID");
    app->add_option("--order", options_.order,
                    "Only those with this in their name, certificate's number or customer")
        ->type_name("TEXT");
    app = command("verify", "Check the journal and the certificates against their hashes", verify);
    run_number(app, "run", "By default every run");
    path(app, "--document", options_.file, "Say whether this file is an issued certificate")
        ->excludes("run");
    app = command("history", "Show weights and comparators over time, or accept a result", history);
    app->add_option("name", options_.subject, "One weight or comparator")->type_name("NAME");
    path(app, "-o,--output", options_.output, "Write the control charts to this .html file");
    path(app, "--accept", options_.accept, "Add a run, or a scheme that holds data")
        ->type_name("RUN|FILE")
        ->excludes("name", "--output");
    run_number(app, "--withdraw", "Take a run out again")->excludes("name", "--output", "--accept");
    app->add_flag("--force", options_.force, "Accept it even if its verdict is 'fail'")
        ->needs("--accept");

    command("selftest", "Check this program against published results, for the record",
            check_program)
        ->add_flag("--full", options_.full, "List every figure");

    add_amend(measuring(
        command("amend", "Change how a stored run is solved, and record the reason", amend)));
    app = command("backup", "Copy and verify the database, even while it is written", backup);
    path(app, "file,-o,--output", options_.output, "The copy")->required();

    app = command("restore", "Replace the database by a backup, and keep a copy of the old one",
                  restore);
    path(app, "backup", options_.file, "A file that 'backup' has written")->required();
    path(app, "--config", options_.config, "The settings, if they name the reports' folder");
    app->add_flag("--force", options_.force, "Even though the backup is damaged");
  }

  Options& options_;
  CLI::App app_{"Runs mass comparators unattended, and solves weighing designs.", "borda"};
  std::string group_;
  std::map<std::string, Exit (*)(const Options&)> actions_;
};

Exit carry_out(int argc, const char* const* argv, Options& options) {
  try {
    const auto action = Grammar(options).parse(argc, argv);
    return action ? (*action)(options) : Exit::done;
  } catch (const InputError& error) {
    print_refusal(options, error);
    return Exit::bad_input;
  } catch (const UsageError& error) {
    print_failure(options, error.what());
    return Exit::bad_input;
  } catch (const NotAcceptable& error) {
    print_failure(options, error.what());
    return Exit::bad_input;
  } catch (const ModelError& error) {
    print_failure(options, std::string(error.what()) + ". Check the data.");
    return Exit::bad_input;
  } catch (const Refused& error) {
    print_failure(options, error.what());
    return static_cast<Exit>(error.status());
  } catch (const std::exception& error) {
    print_failure(options, error.what());
  }
  return Exit::failed;
}

}  // namespace

Exit run_command_line(int argc, const char* const* argv) noexcept {
  // A closed pipe and a limit on file size then show as failed writes, which are handled.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    Options options;
    return carry_out(argc, argv, options);
  } catch (...) {
    return Exit::failed;  // Even the report of a failure could not be written.
  }
}

}  // namespace borda::cli
