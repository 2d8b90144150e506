#include "daemon/socket/protocol.h"

#include <nlohmann/json.hpp>

#include "daemon/store/snapshot_json.h"
#include "daemon/text/numbers.h"
#include "daemon/version.h"

namespace borda::protocol {

std::string answer_line(Json answer) {
  answer["protocol"] = current;
  answer["version"] = version;
  return to_line(answer);
}

std::string refusal_line(const std::string& reason, int status) {
  return answer_line({{"error", reason}, {"status", status}});
}

std::string restart_advice(std::string_view daemon_version) {
  return "The daemon is Borda " + std::string(daemon_version) +
         ", which is not the version of this command, and it measures and solves as that version "
         "does. Restart it when no run is measuring (for the service: sudo systemctl restart "
         "borda); the queue is kept.";
}

Json to_json(const RunInfo& run) {
  Json json{{"run", run.id},
            {"name", run.header.name},
            {"state", name_of(run.state)},
            {"simulated", run.simulated},
            {"port", run.header.comparator_port},
            {"created_utc", format_utc(run.header.created)}};
  const Filing& filing = run.header.filing;
  if (run.header.is_job()) json["is_job"] = true;
  if (filing.job) json.update({{"job", *filing.job}, {"part", filing.part}});
  if (!filing.comparator.empty()) json["comparator"] = filing.comparator;
  if (run.header.not_before) json["not_before_utc"] = format_utc(*run.header.not_before);
  if (!run.reason.empty())
    json[run.state == RunState::finished ? "verdict" : "reason"] = run.reason;
  return json;
}

void add_last_reading(const RunInfo& run, Json& json) {
  if (!run.last_reading) return;
  json["last_reading_utc"] = format_utc(*run.last_reading);
  json["last_reading_unix_s"] = in_seconds(run.last_reading->time_since_epoch());
}

Json to_json(const RunStatus& status) {
  Json json = to_json(status.info);
  add_last_reading(status.info, json);
  const Activity& activity = status.activity;
  if (!activity.stage.empty()) json["stage"] = activity.stage;
  if (!activity.step.empty()) json["step"] = activity.step;
  if (activity.cycles > 0) {
    json["cycles_done"] = activity.cycles_done;
    json["cycles"] = activity.cycles;
  }
  if (activity.finish) {
    json["finish_utc"] = format_utc(*activity.finish);
    json["finish_unix_s"] = in_seconds(activity.finish->time_since_epoch());
    json["finish_local"] = format_clock(*activity.finish);
  }
  if (!activity.waiting_for.empty()) json["waiting_for"] = activity.waiting_for;
  if (activity.waits_for_operator) json["waits_for_operator"] = true;
  if (!status.load_now.empty()) json["load_now"] = status.load_now;
  for (const RunStatus& member : status.members) json["runs"].push_back(to_json(member));
  if (const RunStatus* asker = status.asker()) {
    const Request& request = asker->request->request;
    json["next"] = {{"run", asker->info.id},
                    {"request", asker->request->number},
                    {"text", request.text},
                    {"wants_reading", request.wants_reading},
                    {"can_go_back", request.can_go_back}};
  }
  return json;
}

Json to_json(const Amendment& wish) {
  Json json{{"action", name_of(wish.action)}, {"user", wish.user}, {"reason", wish.reason}};
  if (wish.row) json["row"] = *wish.row;
  if (wish.cycle) json["cycle"] = *wish.cycle;
  if (wish.input) json["files"] = files_json(*wish.input);
  return json;
}

Amendment to_amendment(const Json& json) {
  using enum Amendment::Action;
  Amendment wish{.action = action_named(json.at("action").get<std::string>()).value(),
                 .user = json.at("user").get<std::string>().substr(0, 100),
                 .reason = json.at("reason").get<std::string>()};
  if (wish.action == exclude || wish.action == repeat) wish.row = json.at("row").get<std::size_t>();
  if (wish.action == exclude && json.contains("cycle")) wish.cycle = json.at("cycle").get<int>();
  if (wish.action == from) wish.input = files_from(json.at("files"));
  return wish;
}

Json to_json(RunId run, const RecordedAmendment& recorded) {
  const Amendment& amendment = recorded.amendment;
  Json json{{"run", run},
            {"amendment", describe(amendment)},
            {"solves", recorded.is_to_be_solved},
            {"withdrawn", recorded.was_withdrawn}};
  if (amendment.action == Amendment::Action::repeat) json["repeat_run"] = amendment.run.value();
  return json;
}

Json to_json(const IssueWish& wish) {
  const CertificateInput& input = wish.input;
  Json json{{"day", input.issuance.day.value().time_since_epoch().count()},
            {"replaces", input.issuance.replaces},
            {"reason", input.issuance.reason},
            {"journal_hash", wish.journal_hash},
            {"documents", wish.documents},
            {"user", wish.user},
            {"force", wish.insists}};
  if (input.run) json["run"] = *input.run;
  if (!input.run) json["files"] = files_json(input.typed);
  if (input.details) json["details"] = files_json({*input.details});
  return json;
}

IssueWish to_issue_wish(const Json& json) {
  IssueWish wish{.journal_hash = json.at("journal_hash"),
                 .documents = {{"html", json.at("documents").at("html")},
                               {"xml", json.at("documents").at("xml")}},
                 .user = json.at("user").get<std::string>().substr(0, 100),
                 .insists = json.at("force")};
  CertificateInput& input = wish.input;
  input.issuance = {std::chrono::sys_days(std::chrono::days(json.at("day").get<std::uint16_t>())),
                    json.at("replaces"), json.at("reason")};
  if (json.contains("run")) input.run = json["run"].get<RunId>();
  if (!input.run) input.typed = files_from(json.at("files"));
  if (json.contains("details")) input.details = files_from(json["details"]).main;
  return wish;
}

}  // namespace borda::protocol
