#include "daemon/socket/protocol.h"

#include <charconv>

#include <nlohmann/json.hpp>

#include "daemon/store/chain.h"
#include "daemon/text/numbers.h"
#include "daemon/version.h"

namespace borda::protocol {
namespace {

Json file_json(const SourceFile& file) {
  return {{"path", file.path}, {"hex", to_hex(file.bytes)}};
}

SourceFile to_file(const Json& json) {
  SourceFile file{json.at("path").get<std::string>(), {}};
  const auto& hex = json.at("hex").get_ref<const std::string&>();
  for (std::size_t i = 0; i < hex.size(); i += 2) {
    unsigned char byte = 0;
    const char* end = hex.data() + std::min(i + 2, hex.size());
    if (std::from_chars(hex.data() + i, end, byte, 16).ptr != hex.data() + i + 2) {
      throw std::invalid_argument("a file is not in hexadecimal");
    }
    file.bytes += static_cast<char>(byte);
  }
  return file;
}

}  // namespace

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

Json to_json(const Snapshot& snapshot) {
  Json json{{"main", file_json(snapshot.main)}, {"named", Json::object()}};
  for (const auto& [name, file] : snapshot.named) json["named"][name] = file_json(file);
  return json;
}

Snapshot to_snapshot(const Json& json) {
  Snapshot snapshot{to_file(json.at("main")), {}};
  for (const auto& item : json.at("named").items()) {
    if (item.key().empty()) throw std::invalid_argument("a file has no name");
    snapshot.named[item.key()] = to_file(item.value());
  }
  return snapshot;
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

Json to_json(const RunStatus& status) {
  Json json = to_json(status.info);
  const Activity& activity = status.activity;
  if (!activity.stage.empty()) json["stage"] = activity.stage;
  if (!activity.step.empty()) json["step"] = activity.step;
  if (activity.cycles > 0) {
    json["cycles_done"] = activity.cycles_done;
    json["cycles"] = activity.cycles;
  }
  if (activity.finish) {
    json["finish_utc"] = format_utc(*activity.finish);
    json["finish_local"] = format_clock(*activity.finish);
  }
  if (!activity.waiting_for.empty()) json["waiting_for"] = activity.waiting_for;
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

}  // namespace borda::protocol
