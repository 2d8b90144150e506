#include "daemon/input/air_log.h"

#include <fmt/format.h>

#include <ctime>

#include "daemon/input/air_columns.h"
#include "daemon/input/air_reader.h"
#include "daemon/input/correction_reader.h"
#include "daemon/input/row_times.h"
#include "daemon/input/tables/input_table.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/text/numbers.h"

namespace borda {
namespace {

/// Calls `use` with each key of the air and its member of TypedAir.
template <class Use>
void for_each_logged(Use use) {
  use("temperature", &TypedAir::temperature);
  use("pressure", &TypedAir::pressure);
  use("humidity", &TypedAir::humidity);
  use("dew_point", &TypedAir::dew_point);
  use("co2", &TypedAir::co2);
  use("density", &TypedAir::density);
}

struct LogFile {
  std::map<std::string_view, std::vector<Track::Sample>> samples;
  std::map<std::string_view, double> units;  ///< The size of each column's.
};

bool has_column(const InputTable& table, std::string_view key) {
  return std::ranges::any_of(table.columns(),
                             [key](const Column& one) { return one.spec->key == key; });
}

/// Nothing if the row has a mistake. `is_utc` is that of the rows before.
std::optional<std::pair<CalendarTime, TypedAir>> read_log_row(const Field& row,
                                                              std::optional<bool>& is_utc) {
  const Mapping keys(row, {"time", "air"});
  const auto written = keys.require("time", "2027-03-31 14:05:30").time();
  const TypedAir air = read_air(keys["air"], {});
  if (written && (!written->day || !written->since_midnight)) {
    row.error(fmt::format("this row has no {}", written->day ? "time of day" : "date"),
              "Give both under 'time', or one under 'date'; 'every_row: {date: ...}' gives all "
              "rows one date");
  } else if (written && is_utc.value_or(written->zone.has_value()) != written->zone.has_value()) {
    row.error("some of the log's times have a zone, and others have none", "Write all alike");
  }
  if (row.diagnostics().error_count() > 0) return std::nullopt;
  is_utc = written.value().zone.has_value();
  return std::pair(CalendarTime::of(*written), air);
}

/// A logger writes a word or an impossible number when a sensor fails, perhaps weeks away from the
/// readings. So such rows only leave a gap, unless they are most.
LogFile read_log_file(const InputTable& table, std::optional<bool>& is_utc,
                      Diagnostics& diagnostics) {
  LogFile file;
  RowTimes times;
  std::vector<Diagnostic> first_mistakes;
  std::size_t unreadable = 0;
  const bool has_humidity = has_column(table, "humidity");
  const bool has_pressure = has_column(table, "pressure");
  for (const Grid::Row* row : table.rows()) {
    Diagnostics own;
    Node node = table.node_of(*row, own);
    times.join(node);
    // A logger works these out from the others.
    if (Node* air = node.find("air")) {
      if (has_humidity) air->erase("dew_point");
      if (has_pressure) air->erase("density");
    }
    const auto sample = read_log_row({&node, "this row", {table.file(), row->line}, own}, is_utc);
    if (!sample) {
      if (unreadable++ == 0) first_mistakes = own.all();
      continue;
    }
    for_each_logged([&](std::string_view key, auto member) {
      if (const auto& value = sample->second.*member)
        file.samples[key].push_back(
            {sample->first.since_1970, {value->value.base(), value->u.base()}});
    });
  }
  if (2 * unreadable > table.rows().size()) throw InputError(first_mistakes);
  if (unreadable > 0) {
    diagnostics.remark(finding::table_part_unused, first_mistakes[0].where,
                       fmt::format("{}; the log is read without {} like this",
                                   first_mistakes[0].cause, count_of(unreadable, "row")),
                       first_mistakes[0].remedy);
  }
  for (const Column& column : table.columns()) {
    if (column.part != Heading::Part::value || !column.spec->has_unit()) continue;
    const std::string cell =
        column.source.cells.empty() ? "" : table.rows()[0]->at(column.source.cells[0]).text;
    const std::string_view symbol =
        column.unit.constant.empty() ? trailing_unit(cell) : column.unit.constant;
    if (const auto unit = find_unit(column.spec->dimension, symbol))
      file.units[column.spec->key] = unit->factor;
  }
  return file;
}

std::string text_of_log_time(Duration time, bool is_utc) {
  return format_utc(UtcTime(time)).substr(0, 19).replace(10, 1, " ") + (is_utc ? "Z" : "");
}

/// How far the machine's clock is ahead of UTC at that time.
std::chrono::seconds machine_zone(CalendarTime time) {
  const std::time_t seconds = std::chrono::floor<std::chrono::seconds>(time.since_1970).count();
  std::tm fields{};
  (time.is_utc ? localtime_r : gmtime_r)(&seconds, &fields);
  if (time.is_utc) return std::chrono::seconds(fields.tm_gmtoff);
  fields.tm_isdst = -1;
  return std::chrono::seconds(seconds - std::mktime(&fields));
}

}  // namespace

CalendarTime CalendarTime::of(const WrittenTime& written) {
  return {written.day.value_or(std::chrono::sys_days{}).time_since_epoch() +
              written.since_midnight.value_or(Duration{}) -
              written.zone.value_or(std::chrono::minutes{}),
          written.zone.has_value()};
}

AirLog::AirLog(const Mapping& air, Sources& sources) : sources_(sources) {
  const TableSpec spec{air_columns("air"), {"time|date"}};
  std::vector<LogFile> files;
  std::vector<std::string> names;
  std::optional<bool> is_utc;
  for (const Field& source : sources_in(air["log"])) {
    const InputTable table(source, spec, {sources, ""});
    files.push_back(read_log_file(table, is_utc, source.diagnostics()));
    names.push_back(table.file());
  }
  name_ = list_of(names);
  is_utc_ = is_utc.value_or(false);
  const auto longest_gap = air["longest_gap"].duration("1 s", "2 d");
  for_each_logged([&](std::string_view key, auto /*member*/) {
    std::vector<std::vector<Track::Sample>> samples;
    double unit = 0;
    for (LogFile& file : files) {
      samples.push_back(std::move(file.samples[key]));
      unit = std::max(unit, file.units[key]);
    }
    Track track(std::move(samples), longest_gap);
    if (is_certificate(air, key) == track.empty() && air[key]) {
      air[key].objection(
          fmt::format(
              fmt::runtime(track.empty()
                               ? "a correction is given for the {}, but the log has no such column"
                               : "the {} is both typed in and in the log"),
              key),
          "With a log, give {correction, U, k} for each quantity that the log has, and a value for "
          "each that it lacks");
    }
    if (track.empty()) return;
    if (unit > 0) digits_[key] = track.digit(unit);
    tracks_[key] = std::move(track);
  });
  corrections_ = read_corrections([&air](std::string_view key) {
    return is_certificate(air, key) ? air[key] : air[key].absent();
  });
}

void AirLog::supersede(TypedAir& air) const {
  for_each_logged([&](std::string_view key, auto member) {
    const bool is_moisture = key == "humidity" || key == "dew_point";
    if (tracks_.contains(key) || key == "density" ||
        (is_moisture && (tracks_.contains("humidity") || tracks_.contains("dew_point"))))
      (air.*member).reset();
  });
  air.from_altitude = false;
}

Duration AirLog::own_time(CalendarTime time, const Field& where) const {
  if (time.is_utc == is_utc_) return time.since_1970;
  // Stored with the input, since it may be solved again in another zone.
  const Choice& zone = sources_.choice(
      fmt::format("zone at {} h{}", text_of_log_time(time.since_1970, false).substr(0, 13),
                  time.is_utc ? " UTC" : ""),
      [time] { return Choice{{std::to_string(machine_zone(time).count())}}; });
  const std::chrono::seconds ahead(std::stoi(zone.at(0).at(0)));
  where.diagnostics().remark(
      finding::zone_assumed, {name_},
      fmt::format("the times {} zone, and those of the readings {}. Local time is taken to be "
                  "this machine's, UTC{:+g} h",
                  is_utc_ ? "have a" : "have no", is_utc_ ? "have none" : "have one",
                  in_seconds(ahead) / 3600),
      "If that is wrong, set the variable TZ, or write the zone in both");
  return time.since_1970 + (time.is_utc ? ahead : -ahead);
}

std::optional<Uncertain<double>> AirLog::value_at(std::string_view key, Duration time,
                                                  const Field& where) const {
  const auto found = tracks_.at(key).at(time);
  if (const auto* value = std::get_if<Uncertain<double>>(&found)) return *value;
  const auto text = [this](Duration when) { return text_of_log_time(when, is_utc_); };
  const auto* gap = std::get_if<Track::Uncovered>(&found);
  if (gap == nullptr) {
    where.error(fmt::format("the log {} has {} twice, with different values of the {}", name_,
                            text(time), key),
                "If the logger's clock was put back, write the times with their zones, or remove "
                "the rows that do not apply");
  } else if (gap->before && gap->after) {
    where.error(fmt::format("the log {} does not cover {}: it has no {} between {} and {}", name_,
                            text(time), key, text(*gap->before), text(*gap->after)),
                "Give the missing rows; or allow that gap with 'longest_gap' beside 'log'");
  } else {
    where.error(fmt::format("the log {} does not cover {}: its {} {} at {}", name_, text(time), key,
                            gap->before ? "ends" : "begins",
                            text(gap->before ? *gap->before : gap->after.value())),
                "Check that it is the right log, and that both clocks agree");
  }
  return std::nullopt;
}

std::optional<TypedAir> AirLog::at(TypedAir typed, CalendarTime time, const Field& where) const {
  const Duration own = own_time(time, where);
  const TypedAir stated = typed;
  bool is_covered = true;
  for_each_logged(
      [&]<class Q>(std::string_view key, std::optional<Uncertain<Q>> TypedAir::*member) {
        const bool has_moisture =
            (key == "humidity" || key == "dew_point") && (typed.humidity || typed.dew_point);
        if (!is_covered || typed.*member || has_moisture || !tracks_.contains(key)) return;
        const auto value = value_at(key, own, where);
        is_covered = value.has_value();
        if (value) typed.*member = {Q::from_base(value->value), Q::from_base(value->u)};
      });
  if (!is_covered) return std::nullopt;
  if (!typed.is_complete()) {
    const char* lacking = !typed.temperature ? "temperature"
                          : !typed.pressure  ? "pressure"
                                             : "humidity";
    where.diagnostics().error(
        {name_}, fmt::format("the log has no {}", lacking),
        fmt::format(
            "Name its column, as in 'columns: {{{0}: HEADING}}'; or type '{0}' in beside 'log'",
            lacking));
    return std::nullopt;
  }

  const auto correct = [&]<class Q>(std::string_view key,
                                    std::optional<Uncertain<Q>> TypedAir::*member,
                                    const Calibration<Q>& certificate, std::optional<Q>& digit) {
    auto& value = typed.*member;
    if (!value || stated.*member) return;
    if (!certificate.covers(value->value)) {
      where.diagnostics().remark(
          finding::station_outside_table, {name_},
          fmt::format("the {} is outside its table of corrections, whose nearest is used", key),
          "Extend the table");
    }
    value = {value->value + certificate.correction(value->value),
             hypot(value->u, certificate.constant.u)};
    if (!typed.density && digits_.contains(key) && digits_.at(key) > 0)
      digit = Q::from_base(digits_.at(key));
  };
  correct("temperature", &TypedAir::temperature, corrections_.temperature,
          typed.digits.temperature);
  correct("pressure", &TypedAir::pressure, corrections_.pressure, typed.digits.pressure);
  correct("humidity", &TypedAir::humidity, corrections_.humidity, typed.digits.humidity);
  correct("dew_point", &TypedAir::dew_point, corrections_.dew_point, typed.digits.dew_point);
  correct("co2", &TypedAir::co2, corrections_.co2, typed.digits.co2);
  return typed;
}

}  // namespace borda
