#include "daemon/store/entry.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "daemon/model/finding_kinds.h"
#include "drivers/text.h"

namespace borda {
namespace {

// These names are in databases: add to them, and change none.
constexpr std::array<std::string_view, 22> kind_names{
    "session", "plan",    "state",  "identity",  "simulated",   "planted", "sent",     "received",
    "reading", "climate", "done",   "void",      "note",        "result",  "settings", "decision",
    "history", "usual",   "digits", "amendment", "certificate", "document"};
constexpr std::array<std::string_view, 10> state_names{
    "queued", "running", "paused",  "suspended", "interrupted",
    "failed", "stuck",   "aborted", "measured",  "finished"};

template <class Enum, std::size_t N>
Enum named(const std::array<std::string_view, N>& names, std::string_view name) {
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) {
    throw StorageError(fmt::format("the journal holds the unknown word '{}'", printable(name)));
  }
  return static_cast<Enum>(found - names.begin());
}

sql::Value column_value(const std::string& text) {
  if (text.empty()) return {};
  return is_utf8(text) && text.find('\0') == std::string::npos ? text : printable(text);
}

sql::Value column_value(std::optional<int> number) {
  return number ? sql::Value(std::int64_t{*number}) : sql::Value{};
}

/// SQLite forgets the sign of a zero, and the hash must cover what it keeps.
template <class Q>
sql::Value column_value(std::optional<Q> quantity, Q unit) {
  return quantity ? sql::Value(quantity->in(unit) + 0.0) : sql::Value{};
}

sql::Value raw_column_value(const std::string& bytes) {
  if (is_utf8(bytes) && bytes.find('\0') == std::string::npos) return column_value(bytes);
  return sql::Blob{bytes};
}

std::optional<int> integer(const sql::Value& value) {
  const auto* number = std::get_if<std::int64_t>(&value);
  return number != nullptr ? std::optional(static_cast<int>(*number)) : std::nullopt;
}

template <class Q>
std::optional<Q> quantity(const sql::Value& value, Q unit) {
  const auto* number = std::get_if<double>(&value);
  return number != nullptr ? std::optional(*number * unit) : std::nullopt;
}

}  // namespace

sql::Row to_row(RunId run, std::int64_t seq, const Entry& entry) {
  return {run,
          seq,
          entry.time.utc.time_since_epoch().count(),
          entry.time.monotonic.time_since_epoch().count(),
          std::string(kind_names.at(static_cast<std::size_t>(entry.kind))),
          column_value(entry.instrument),
          raw_column_value(entry.raw),
          column_value(entry.stage),
          column_value(entry.attempt),
          column_value(entry.step),
          column_value(entry.label),
          column_value(entry.comparison),
          column_value(entry.cycle),
          column_value(entry.side),
          column_value(entry.position),
          column_value(entry.value, units::mg),
          column_value(entry.climate.temperature, units::celsius),
          column_value(entry.climate.pressure, units::pa),
          column_value(entry.climate.humidity, units::one),
          column_value(entry.climate.dew_point, units::celsius),
          column_value(entry.climate.co2, units::one),
          column_value(entry.climate.resistance, units::ohm),
          column_value(entry.text)};
}

Entry to_entry(const sql::Row& row) {
  using sql::bytes_of;
  return {named<EntryKind>(kind_names, bytes_of(row[4])),
          {Instant(Duration(sql::integer_of(row[3]))), UtcTime(Duration(sql::integer_of(row[2])))},
          bytes_of(row[5]),
          bytes_of(row[6]),
          integer(row[7]),
          integer(row[8]),
          integer(row[9]),
          bytes_of(row[10]),
          integer(row[11]),
          integer(row[12]),
          bytes_of(row[13]),
          integer(row[14]),
          quantity(row[15], units::mg),
          {quantity(row[16], units::celsius), quantity(row[17], units::pa),
           quantity(row[18], units::one), quantity(row[19], units::celsius),
           quantity(row[20], units::one), quantity(row[21], units::ohm)},
          bytes_of(row[22])};
}

std::string_view name_of(RunState state) {
  return state_names.at(static_cast<std::size_t>(state));
}

RunState run_state_named(std::string_view name) {
  return named<RunState>(state_names, name);
}

std::string name_of_attempt(const Entry& entry) {
  if (!entry.comparison) return fmt::format("test {}", entry.cycle.value_or(0));
  return fmt::format("comparison {}, cycle {}", *entry.comparison, entry.cycle.value_or(0));
}

Entry state_entry(Timestamp time, RunState state, std::string reason) {
  return {.kind = EntryKind::state,
          .time = time,
          .label = std::string(name_of(state)),
          .text = std::move(reason)};
}

Entry note_entry(Timestamp time, const Finding& found) {
  Entry entry{.kind = EntryKind::note,
              .time = time,
              .instrument = found.subject.instrument,
              .label = std::string(found.kind.code),
              .text = found.text};
  if (!found.subject.comparisons.empty())
    entry.comparison = static_cast<int>(found.subject.comparisons.front()) + 1;
  return entry;
}

Finding finding_of(const Entry& entry) {
  const auto* kind = std::ranges::find(finding::journalled, entry.label, &FindingKind::code);
  Finding found{kind != finding::journalled.end() ? *kind : finding::journal_note,
                entry.text,
                {.instrument = entry.instrument}};
  if (entry.comparison)
    found.subject.comparisons = {static_cast<std::size_t>(*entry.comparison - 1)};
  return found;
}

}  // namespace borda
