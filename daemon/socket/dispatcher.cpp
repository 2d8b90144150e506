#include "daemon/socket/dispatcher.h"

#include <fmt/core.h>

#include <algorithm>
#include <stop_token>

#include <nlohmann/json.hpp>

#include "daemon/archive/amending.h"
#include "daemon/archive/earlier_values.h"
#include "daemon/archive/typed_run.h"
#include "daemon/input/scheme_reader.h"
#include "daemon/plan/wording.h"
#include "daemon/socket/protocol.h"
#include "daemon/socket/status_answer.h"
#include "daemon/store/snapshot_json.h"
#include "daemon/text/numbers.h"
#include "drivers/async/background.h"

namespace borda {
namespace {

using namespace std::chrono_literals;

struct StopOnExit {
  std::stop_source source;
  ~StopOnExit() { source.request_stop(); }
};

/// One of the places for clients that stay, so that they cannot keep out those that steer.
class Seat {
 public:
  Seat(int& taken, std::string_view command) : taken_(taken) {
    // Our choice. See `most_clients` of the server.
    constexpr int seats = 128;
    if (taken == seats) {
      throw NotApplicable(fmt::format(
          "the daemon serves {} '{}' clients already. End some of them.", seats, command));
    }
    ++taken_;
  }
  Seat(const Seat&) = delete;
  Seat& operator=(const Seat&) = delete;
  ~Seat() { --taken_; }

 private:
  int& taken_;
};

std::optional<RunId> run_in(const Json& request) {
  return request.contains("run") ? std::optional(request.at("run").get<RunId>()) : std::nullopt;
}

Json parse_request(const std::string& text) {
  // Our choice, which bounds the parser's stack.
  constexpr int deepest = 6;
  return Json::parse(text, [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
    if (depth > deepest) throw std::invalid_argument("it nests too deep");
    return true;
  });
}

}  // namespace

Dispatcher::Dispatcher(const Host& host, const ServiceConfig& config, Queue& queue)
    : host_(host), config_(config), queue_(queue), database_(real_path(host.store.path())) {}

void Dispatcher::add_log_line(const std::string& line, std::optional<RunId> run) {
  // Our choice: about a night's lines of one comparator.
  constexpr std::size_t kept = 2000;
  if (log_.size() == kept) log_.pop_front();
  log_.push_back({line, run});
  ++lines_logged_;
  queue_.changed().notify();
}

Task<> Dispatcher::answer(std::string request, Peer& peer) {
  const auto refuse = [&peer](const std::string& reason, int status) {
    peer.send(protocol::refusal_line(reason, status));
  };
  try {
    const Json parsed = parse_request(request);
    if (const int asked = parsed.value("protocol", 1); asked > protocol::current) {
      refuse(fmt::format("the request is in protocol {}, and the daemon knows only up to {}.",
                         asked, protocol::current),
             1);
      co_return;
    }
    if (const auto meant = parsed.value("database", database_); meant != database_) {
      throw NotApplicable(fmt::format(
          "there are two databases: --db names {:.500}, but this daemon has {}. Leave out --db, or "
          "name the other daemon's --socket.",
          meant, database_));
    }
    co_await dispatch(parsed, peer);
  } catch (const InputError& error) {
    refuse(error.what(), 2);
  } catch (const NotApplicable& error) {
    refuse(error.what(), 2);
  } catch (const NotAcceptable& error) {
    refuse(error.what(), 2);
  } catch (const ModelError& error) {
    refuse(std::string(error.what()) + ". Check the data.", 2);
  } catch (const StorageError& error) {
    refuse(error.what(), 1);
  } catch (const std::exception& error) {
    refuse(fmt::format("the request is not understood: {:.200}", error.what()), 2);
  }
}

Task<> Dispatcher::dispatch(const Json& request, Peer& peer) {
  const auto command = request.at("command").get<std::string>();
  const std::optional<RunId> run = run_in(request);
  if (command == "submit") return submit(request, peer);
  if (command == "history") return change_history(request, peer);
  if (command == "amend") return amend(request, peer);
  if (command == "issue") return issue(request, peer);
  if (command == "status") return answer_status(host_, queue_.status(), queue_.idle(), peer);
  if (command == "wait") return wait(run.value(), peer);
  if (command == "tail") return tail(run, peer);
  if (command == "attend") return await_request(run, request.value("while_active", false), peer);
  if (command == "pause") return report_halt(queue_.pause(run), peer);
  if (command == "abort") return report_halt(queue_.abort(run), peer);

  Json reply{{"runs", Json::array()}};
  if (command == "continue" || command == "confirm" || command == "back") {
    const RunId chosen =
        command == "continue" ? queue_.proceed(run) : answer_request(request, command == "back");
    reply = protocol::to_json(queue_.find(chosen));
  } else if (command == "runs") {
    for (const RunInfo& one :
         host_.store.latest(std::clamp(request.at("most").get<int>(), 1, 10000))) {
      reply["runs"].push_back(protocol::to_json(queue_.find(one.id)));
    }
  } else {
    throw std::invalid_argument("there is no such command");
  }
  peer.send(protocol::answer_line(reply));
  return sleep_for(host_.loop, 0s);
}

Task<> Dispatcher::submit(const Json& request, Peer& peer) {
  const Snapshot sent = files_from(request.at("files"));
  const int count = request.at("repeat").get<int>();
  if (count < 1 || count > 1000) throw std::invalid_argument("'repeat' must be from 1 to 1000");
  const bool simulate = request.at("simulate").get<bool>();
  using Submitted = std::tuple<Scheme, Snapshot, std::string>;
  std::function<Submitted()> read = [sent, simulate, later = request.contains("not_before_us")] {
    Sources sources = Sources::from_snapshot(sent);
    Scheme scheme = read_scheme(sources, simulate ? Purpose::simulate : Purpose::measure).scheme;
    std::string loading = later && !simulate ? ask_for_first_loading(scheme) : "";
    return Submitted(std::move(scheme), sources.snapshot(), std::move(loading));
  };
  Task<Submitted> reading = in_background(host_.loop, std::move(read));
  const Submitted submitted = co_await std::move(reading);
  const auto& [scheme, snapshot, first_loading] = submitted;
  if (!simulate) config_.require_allowed_ports(scheme, snapshot.main.path);

  require_as_found(host_.store, scheme);
  RunHeader header = header_for(scheme, host_.loop.utc(), simulate);
  if (request.contains("not_before_us")) {
    header.not_before =
        std::clamp<UtcTime>(UtcTime(Duration(request.at("not_before_us").get<std::int64_t>())),
                            UtcTime{}, header.created + std::chrono::years(10));
  }
  const std::vector<RunId> runs = queue_.submit(header, snapshot, count, first_loading,
                                                headers_for_legs(scheme, header.created, simulate));
  Json reply{{"run", runs.front()}};
  if (count > 1) reply["runs"] = runs;
  peer.send(protocol::answer_line(reply));
}

Task<> Dispatcher::change_history(const Json& request, Peer& peer) {
  HistoryAct act{run_in(request).value_or(0), std::nullopt, request.at("withdraw").get<bool>(),
                 request.at("force").get<bool>(),
                 request.at("user").get<std::string>().substr(0, 100)};
  if (request.contains("files")) {
    const StopOnExit while_asked;  // The client may go away, or the daemon stop.
    std::function<TypedRun()> work = [snapshot = files_from(request.at("files")),
                                      stop = while_asked.source.get_token()] {
      return solve_for_history(snapshot, stop);
    };
    Task<TypedRun> solving = in_background(host_.loop, std::move(work));
    act.typed = co_await std::move(solving);
  }
  peer.send(
      protocol::answer_line(Json{{"run", record_act(host_.store, act, host_.loop.timestamp())}}));
}

Task<> Dispatcher::amend(const Json& request, Peer& peer) {
  const RunId run = run_in(request).value();
  const StopOnExit while_asked;
  std::function<CheckedAmendment()> work = [path = host_.store.path(), run,
                                            wish = protocol::to_amendment(request),
                                            stop = while_asked.source.get_token()] {
    Store reader(path, Store::Access::read);
    return check_amendment(reader, run, wish, stop);
  };
  Task<CheckedAmendment> checking = in_background(host_.loop, std::move(work));
  CheckedAmendment checked = co_await std::move(checking);
  peer.send(protocol::answer_line(protocol::to_json(run, queue_.amend(std::move(checked)))));
}

/// One at a time, so that a number is still free when it is recorded.
Task<> Dispatcher::issue(const Json& request, Peer& peer) {
  if (issuing_ > 0) throw NotApplicable("another certificate is being issued. Try again.");
  const Seat seat(issuing_, "issue");
  const StopOnExit while_asked;
  std::function<CheckedIssue()> work = [path = host_.store.path(),
                                        wish = protocol::to_issue_wish(request),
                                        stop = while_asked.source.get_token()] {
    Store reader(path, Store::Access::read);
    return check_issue(reader, wish, stop);
  };
  Task<CheckedIssue> checking = in_background(host_.loop, std::move(work));
  CheckedIssue checked = co_await std::move(checking);
  peer.send(protocol::answer_line(Json{
      {"certificate", record_issue(host_.store, std::move(checked), host_.loop.timestamp())}}));
}

/// An answer that says which `request` it is for does not pass for that of another.
RunId Dispatcher::answer_request(const Json& request, bool goes_back) {
  const std::optional<RunId> run = run_in(request);
  if (request.contains("request")) {
    const std::optional<OpenRequest> open = queue_.status_of(queue_.find(run.value())).request;
    if (!open || open->number != request.at("request").get<std::int64_t>())
      throw NotApplicable(fmt::format("run {} no longer asks for that.", *run));
  }
  return goes_back ? queue_.take_back(run)
                   : queue_.confirm(run, request.value("reading", std::string()).substr(0, 200));
}

/// Answers with every run that waits for the operator, the longest waiting first, once one of those
/// that are meant does. With none, there is nothing more to wait for.
Task<> Dispatcher::await_request(std::optional<RunId> run, bool while_active, Peer& peer) {
  const Seat seat(waiting_, "wait");
  for (;;) {
    std::vector<RunStatus> asking;
    bool goes_on = false;
    for (RunStatus& one : queue_.status()) {
      goes_on = goes_on || !has_ended(one.info.id);
      std::ranges::copy(one.members, std::back_inserter(asking));
      asking.push_back(std::move(one));
    }
    std::erase_if(asking, [](const RunStatus& one) { return !one.request; });
    const auto is_other = [run](const RunStatus& one) {
      return run && one.info.id != run && one.info.header.filing.job != run;
    };
    std::ranges::sort(asking, {}, [&](const RunStatus& one) {
      return std::pair(is_other(one), one.request->number);
    });
    if (run) goes_on = while_active ? queue_.is_busy(*run) : !has_ended(*run);
    const bool is_asked = !asking.empty() && !is_other(asking.front());
    if (is_asked || !goes_on) {
      Json reply{{"runs", Json::array()}};
      for (std::size_t i = 0; is_asked && i < asking.size(); ++i)
        reply["runs"].push_back(protocol::to_json(asking[i]));
      peer.send(protocol::answer_line(reply));
      co_return;
    }
    co_await queue_.changed().wait();
  }
}

bool Dispatcher::has_ended(RunId run) {
  if (queue_.is_busy(run)) return false;
  const RunInfo info = queue_.find(run);
  const bool abandoned = info.state == RunState::interrupted && !info.header.queued;
  return is_over(info.state) || has_failed(info.state) || abandoned;
}

Task<> Dispatcher::wait(RunId run, Peer& peer) {
  const Seat seat(waiting_, "wait");
  while (!has_ended(run)) co_await queue_.changed().wait();
  const RunInfo info = queue_.find(run);
  Json reply = protocol::to_json(info);
  if (info.state == RunState::finished) {
    // Whoever waits for the last of a series of repeats expects the results of all.
    for (auto before = info.header.repeats; before; before = queue_.find(*before).header.repeats) {
      while (queue_.is_solving(*before)) co_await queue_.changed().wait();
    }
    reply["json"] = host_.store.result(run, "json");
    reply["text"] = host_.store.result(run, "text");
  }
  peer.send(protocol::answer_line(reply));
}

/// Usually the pan is empty when the command returns. A slow move is not waited for.
Task<> Dispatcher::report_halt(RunId run, Peer& peer) {
  const Instant deadline = host_.loop.now() + 5s;
  while (queue_.is_busy(run) && host_.loop.now() < deadline) {
    co_await queue_.changed().wait(deadline);
  }
  peer.send(protocol::answer_line(protocol::to_json(queue_.find(run))));
}

/// A client that does not keep up misses lines, and is told so. Nothing piles up for it.
Task<> Dispatcher::tail(std::optional<RunId> run, Peer& peer) {
  const Seat seat(following_, "tail");
  constexpr std::size_t most_backlog = std::size_t{1} << 20U;
  const std::vector<RunId> members = run ? queue_.find(*run).members : std::vector<RunId>{};
  const auto wanted = [&](const KeptLine& line) {
    return !run || line.run == run || std::ranges::count(members, line.run.value_or(0)) > 0;
  };
  std::int64_t next = lines_logged_;
  int earlier = 10;
  for (auto line = log_.rbegin(); line != log_.rend() && earlier > 0; ++line, --next) {
    if (wanted(*line)) --earlier;
  }
  std::int64_t dropped = 0;
  const auto admit_drops = [&] {
    if (dropped == 0) return;
    const std::string text = fmt::format(
        "[borda tail has dropped {} here, because it was read too slowly. The log file has them.]",
        count_of(static_cast<std::size_t>(dropped), "line"));
    peer.send(protocol::answer_line(Json{{"line", text}, {"dropped", std::exchange(dropped, 0)}}));
  };
  for (;;) {
    const std::int64_t oldest = lines_logged_ - std::ssize(log_);
    dropped += std::max<std::int64_t>(oldest - next, 0);
    for (next = std::max(next, oldest); next < lines_logged_; ++next) {
      const KeptLine& line = log_[static_cast<std::size_t>(next - oldest)];
      if (!wanted(line)) continue;
      // Once behind, it must catch up by half, or every other line would be such a remark.
      if (peer.backlog() > most_backlog / (dropped > 0 ? 2 : 1)) {
        ++dropped;
        continue;
      }
      admit_drops();
      peer.send(protocol::answer_line(Json{{"line", line.text.substr(0, line.text.size() - 1)}}));
    }
    if (run && has_ended(*run)) break;
    if (peer.backlog() <= most_backlog / 2) admit_drops();
    const std::optional<Instant> look_again =
        dropped > 0 ? std::optional(host_.loop.now() + 200ms) : std::nullopt;
    co_await queue_.changed().wait(look_again);
  }
  admit_drops();
  peer.send(protocol::answer_line(Json{{"end", true}}));
}

}  // namespace borda
