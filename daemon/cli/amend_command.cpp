#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <charconv>

#include "daemon/archive/amending.h"
#include "daemon/archive/stored_run.h"
#include "daemon/cli/commands.h"
#include "daemon/cli/default_paths.h"
#include "daemon/cli/output.h"
#include "daemon/socket/protocol.h"
#include "daemon/store/issued.h"
#include "drivers/async/real_loop.h"

namespace borda::cli {
namespace {

std::optional<int> counted_from_one(std::string_view text) {
  int number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc{} && end == text.data() + text.size() && number > 0
             ? std::optional(number)
             : std::nullopt;
}

/// "3", or where a cycle may be named, "3.2".
void read_place(const std::string& text, bool may_name_cycle, Amendment& wish) {
  const std::size_t dot = may_name_cycle ? text.find('.') : std::string::npos;
  const std::optional<int> comparison = counted_from_one(text.substr(0, dot));
  if (dot != std::string::npos) wish.cycle = counted_from_one(text.substr(dot + 1));
  if (!comparison || (dot != std::string::npos && !wish.cycle)) {
    throw UsageError(fmt::format("'{}' is not a comparison. Write its number, like 3{}.", text,
                                 may_name_cycle ? ", or 3.2 for its second cycle" : ""));
  }
  wish.row = static_cast<std::size_t>(*comparison - 1);
}

Amendment wish_in(const Options& options, const RunInfo& run) {
  using enum Amendment::Action;
  if (int{!options.file.empty()} + int{options.exclude.has_value()} +
          int{options.again.has_value()} + int{options.finish} !=
      1)
    throw UsageError("give one of --from, --exclude, --repeat and --finish.");
  Amendment wish{.action = finish, .user = user_name(), .reason = options.reason};
  if (options.exclude || options.again) {
    wish.action = options.exclude ? exclude : repeat;
    read_place(options.exclude ? *options.exclude : *options.again, options.exclude.has_value(),
               wish);
  } else if (!options.file.empty()) {
    Sources sources = Sources::from_disk(options.file);
    print_warnings(
        read_scheme(sources, purpose_of(run.header)).warnings);  // That fetches its files.
    wish.action = from;
    wish.input = sources.snapshot();
  }
  return wish;
}

RunInfo run_to_amend(const std::string& database, RunId run) {
  Store store(database, Store::Access::read);
  return require_run(store, run);
}

void warn_of_certificates(const std::string& database, RunId run) {
  Store store(database, Store::Access::read);
  for (const IssuedCertificate& one : issued_certificates(store)) {
    if (one.run != run || !one.replaced_by.empty()) continue;
    remark(
        fmt::format("warning: Certificate {0} was issued before this amendment. If its values have "
                    "changed, issue a new one with --replaces '{0}'.",
                    one.number));
  }
}

Json amend_here(const std::string& database, RunId run, const Amendment& wish) {
  Store store(database, Store::Access::write);
  return protocol::to_json(run, record_amendment(store, check_amendment(store, run, wish),
                                                 RealLoop().timestamp(), false));
}

}  // namespace

Exit amend(const Options& options) {
  const std::string database = database_to_read(options);
  const RunId run = options.run.value();
  const Amendment wish = wish_in(options, run_to_amend(database, run));
  const bool has_daemon = is_served(options, database);
  Json request = protocol::to_json(wish);
  request.update({{"command", "amend"}, {"run", run}});
  const Json reply =
      has_daemon ? call_daemon(options, request, true)->next() : amend_here(database, run, wish);

  remark(reply.at("amendment").get<std::string>());
  warn_of_certificates(database, run);
  if (reply.at("withdrawn") == true)
    remark(
        fmt::format("Its earlier result has been withdrawn from the history. 'borda history "
                    "--accept {}' adds the new result.",
                    run));
  if (reply.at("solves") == true && !(has_daemon && reply.contains("repeat_run"))) {
    Options next = options;
    next.command = "wait";
    return has_daemon ? wait(next) : resume(next);
  }
  const std::string text =
      reply.contains("repeat_run")
          ? fmt::format(
                "Queued as run {}. 'borda status' says what to load, and "
                "'borda wait {}' gives the new result.\n",
                reply["repeat_run"].get<RunId>(), run)
          : fmt::format("The amendment will apply when run {} is solved.\n", run);
  print(options.json ? to_document(reply) : text);
  return Exit::done;
}

}  // namespace borda::cli
