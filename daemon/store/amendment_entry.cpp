#include "daemon/store/amendment_entry.h"

#include <nlohmann/json.hpp>

#include "daemon/store/snapshot_json.h"
#include "drivers/text.h"

namespace borda {

Entry amendment_entry(const Amendment& amendment, Timestamp now) {
  Json details{{"user", amendment.user}, {"changes", amendment.changes}};
  if (amendment.run) details["run"] = *amendment.run;
  if (amendment.attempt) details["attempt"] = *amendment.attempt;
  if (amendment.input)
    details.update(
        {{"files", files_json(*amendment.input)}, {"choices", amendment.input->choices}});
  Entry entry{.kind = EntryKind::amendment,
              .time = now,
              .raw = to_line(details),
              .label = std::string(name_of(amendment.action)),
              .cycle = amendment.cycle,
              .text = amendment.reason};
  if (amendment.row) entry.comparison = static_cast<int>(*amendment.row) + 1;
  return entry;
}

Amendment amendment_of(const Entry& entry) {
  const std::optional<Amendment::Action> action = action_named(entry.label);
  if (!action)
    throw StorageError("the journal holds the unknown amendment '" + printable(entry.label) + "'");
  const Json details = Json::parse(entry.raw);
  Amendment amendment{.action = *action,
                      .user = details.at("user"),
                      .time = entry.time.utc,
                      .reason = entry.text,
                      .cycle = entry.cycle,
                      .changes = details.at("changes").get<std::vector<std::string>>()};
  if (entry.comparison) amendment.row = static_cast<std::size_t>(*entry.comparison - 1);
  if (details.contains("run")) amendment.run = details["run"].get<RunId>();
  if (details.contains("attempt")) amendment.attempt = details["attempt"].get<int>();
  if (details.contains("files")) {
    amendment.input = files_from(details["files"]);
    details.at("choices").get_to(amendment.input->choices);
  }
  return amendment;
}

}  // namespace borda
