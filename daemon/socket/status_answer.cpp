#include "daemon/socket/status_answer.h"

#include <nlohmann/json.hpp>

#include "daemon/socket/protocol.h"
#include "drivers/async/background.h"

namespace borda {

Task<> answer_status(const Host& host, std::vector<RunStatus> runs, bool is_idle, Peer& peer) {
  Json reply{{"runs", Json::array()}, {"idle", is_idle}, {"database", host.store.path()}};
  for (const RunInfo& latest : host.store.latest_measured(1))
    protocol::add_last_reading(latest, reply);
  std::map<std::size_t, std::shared_ptr<const std::string>> results;
  for (const RunStatus& status : runs) {
    const auto result = host.live != nullptr ? host.live->json_of(status.info.id) : nullptr;
    if (result) results[reply["runs"].size()] = result;
    reply["runs"].push_back(protocol::to_json(status));
  }
  std::function<std::string()> work = [reply = std::move(reply), results]() mutable {
    for (const auto& [place, result] : results)
      reply["runs"][place]["provisional"] = Json::parse(*result);
    return protocol::answer_line(std::move(reply));
  };
  Task<std::string> writing = in_background(host.loop, std::move(work));
  const std::string line = co_await std::move(writing);
  peer.send(line);
}

}  // namespace borda
