// Where a result came from, as tables and labels.

#include <fmt/format.h>

#include <cmath>

#include "daemon/reports/sections.h"
#include "daemon/text/numbers.h"
#include "daemon/version.h"
#include "drivers/text.h"

namespace borda {
namespace {

template <class Q>
Cell as_given(const std::optional<Q>& value, Q unit) {
  if (!value) return {};
  return {fmt::format("{:.10g}", value->in(unit) + 0.0), value->in(unit)};
}

template <class Q>
void add_as_given(std::vector<Cell>& row, const std::optional<Uncertain<Q>>& stated, Q unit,
                  Q origin = {}) {
  row.push_back(as_given(stated ? std::optional(stated->value - origin) : std::nullopt, unit));
  // The difference from a nominal value shows the rounding of binary numbers.
  if (stated && origin != Q{})
    row.back().text = fmt::format("{:+.7g}", std::round(*row.back().number * 1e7) / 1e7);
  row.push_back(as_given(stated ? std::optional(stated->u) : std::nullopt, unit));
  if (stated) row.back().text = fmt::format("{:.3g}", *row.back().number);
}

Section standards_section(const Scheme& scheme) {
  Section section{"Traceability",
                  "Weights of known mass, as their certificates give them, minus nominal",
                  {{"Weight", "", cell::left},
                   {"Role", "", cell::left},
                   {"Mass", "mg"},
                   {"u", "mg"},
                   {"Conventional", "mg"},
                   {"u", "mg"},
                   {"Instability", "mg"},
                   {"r(m, V)", ""},
                   {"Certificate", "", cell::left},
                   {"Calibrated", "", cell::left},
                   {"Valid until", "", cell::left}}};
  for (const auto& [index, role] : scheme.roles) {
    const Weight& weight = scheme.lab.weights[index];
    if (!weight.has_value()) continue;
    const WeightDetails& details = scheme.lab.weight_details.at(weight.id);
    std::vector<Cell>& row =
        section.rows.emplace_back(std::vector{cell::text(weight.id), cell::text(name_of(role))});
    add_as_given(row, weight.mass, units::mg, weight.nominal);
    add_as_given(row, weight.conventional_mass, units::mg, weight.nominal);
    row.insert(
        row.end(),
        {weight.instability.u > Mass{}
             ? Cell{fmt::format("{:.3g}", weight.instability.u.in(units::mg)),
                    weight.instability.u.in(units::mg)}
             : Cell{},
         cell::fixed(weight.mass_volume_correlation, 4),
         cell::text(details.certificate.empty() ? "not given" : details.certificate),
         details.calibrated_on ? cell::text(format_date(*details.calibrated_on)) : Cell{},
         details.calibrated_until ? cell::text(format_date(*details.calibrated_until)) : Cell{}});
  }
  return section;
}

Section program_section(const Scheme& scheme) {
  Section section{"Weighing program",
                  "The weights",
                  {{"Weight", "", cell::left},
                   {"Serial no.", "", cell::left},
                   {"Nominal", "g"},
                   {"Class", "", cell::left},
                   {"Volume", "cm³"},
                   {"u", "cm³"},
                   {"Density", "kg/m³"},
                   {"u", "kg/m³"},
                   {"Expansion", "10⁻⁶/K"},
                   {"u", "10⁻⁶/K"},
                   {"Centre", "cm"},
                   {"Height", "cm"},
                   {"Set", "", cell::left},
                   {"Material", "", cell::left}}};
  for (const auto& [index, role] : scheme.roles) {
    const Weight& weight = scheme.lab.weights[index];
    const WeightDetails& details = scheme.lab.weight_details.at(weight.id);
    std::vector<Cell> row{cell::text(weight.id), cell::text(details.serial_number),
                          as_given(std::optional(weight.nominal), units::g),
                          cell::text(weight.class_name())};
    add_as_given(row, weight.volume, units::cm3);
    add_as_given(row, weight.density, units::kg_m3);
    add_as_given(row, weight.expansion, 1e-6 * units::per_kelvin);
    row.insert(row.end(), {as_given(weight.centre_height, units::cm),
                           as_given(weight.height, units::cm), cell::text(details.set),
                           cell::text(details.material +
                                      (weight.density_assumed ? " (density assumed)" : ""))});
    section.rows.push_back(std::move(row));
  }
  return section;
}

Section instruments_section(const Result& result) {
  const Scheme& scheme = result.scheme;
  Section section{"Instruments",
                  "Instruments",
                  {{"Name", "", cell::left},
                   {"Model", "", cell::left},
                   {"Serial number", "", cell::left},
                   {"Resolution", ""},
                   {"Calibrated until", "", cell::left}}};
  std::map<std::string, std::vector<Cell>> rows;
  const auto row = [&](const std::string& name) -> std::vector<Cell>& {
    return rows.try_emplace(name, std::vector<Cell>{cell::text(name), {}, {}, {}, {}})
        .first->second;
  };
  const auto add_comparator = [&](const ComparatorSpec* one) {
    if (one != nullptr && one->model.resolution > Mass{})
      row(one->name)[3] = cell::text(format_nominal(one->model.resolution));
  };
  if (!scheme.is_job()) add_comparator(scheme.comparator_of({}));
  for (const Comparison& one : scheme.comparisons) add_comparator(scheme.comparator_of(one));
  for (const MeasuredBy& measured : result.runs()) {
    for (const StationSpec& one : measured.stations)
      row(one.name)[4] = cell::text(one.calibrated_until ? format_date(*one.calibrated_until) : "");
    for (const auto& [name, identity] : measured.run.progress.identities()) {
      // Between two runs, another instrument may have taken the name.
      const std::string known = row(name)[2].text;
      std::vector<Cell>& own = known.empty() || known == identity.serial_number
                                   ? row(name)
                                   : row(fmt::format("{} in run {}", name, measured.run.id));
      own[1] = cell::text(identity.model);
      own[2] = cell::text(identity.serial_number);
    }
  }
  for (const auto& [name, cells] : rows) section.rows.push_back(cells);
  return section;
}

Section parameters_section(const Scheme& scheme) {
  Section section{"Additional data",
                  "Parameters of the site",
                  {{"Parameter", "", cell::left}, {"Value", ""}, {"Unit", "", cell::left}}};
  const auto add = [&](const char* name, std::optional<double> value, const char* unit) {
    if (value)
      section.rows.push_back(
          {cell::text(name), {fmt::format("{:.6g}", *value), value}, cell::text(unit)});
  };
  const Site& site = scheme.lab.site;
  add("Gradient of g", 1e6 * site.gravity.gradient.value.in(units::per_m), "10⁻⁶/m");
  add("Its standard uncertainty", 1e6 * site.gravity.gradient.u.in(units::per_m), "10⁻⁶/m");
  add("Standard uncertainty of heights", site.gravity.height_u.in(units::cm), "cm");
  if (site.air_density_u)
    add("Standard uncertainty of the air density", site.air_density_u->in(units::kg_m3), "kg/m³");
  add("Correlation of air densities", site.air_correlation, "");
  add("Correlation of references", site.reference_correlation, "");
  for (const Correlation& pair : scheme.lab.correlations) {
    if (!scheme.roles.contains(pair.first) || !scheme.roles.contains(pair.second)) continue;
    add(fmt::format("Correlation of {} and {}", scheme.lab.weights[pair.first].id,
                    scheme.lab.weights[pair.second].id)
            .c_str(),
        pair.r, "");
  }
  return section;
}

std::string event_text(const Entry& entry) {
  if (entry.kind == EntryKind::session) return "taken up by Borda " + entry.text;
  if (entry.kind == EntryKind::decision) return entry.text;
  if (entry.kind == EntryKind::state)
    return entry.label + (entry.text.empty() ? "" : ": " + entry.text);
  return fmt::format("{} voided: {}", entry.cycle ? name_of_attempt(entry) : "a step", entry.text);
}

}  // namespace

std::vector<Section> input_sections(const Result& result) {
  std::vector<Section> sections{standards_section(result.scheme), program_section(result.scheme),
                                instruments_section(result), parameters_section(result.scheme)};
  std::erase_if(sections, [](const Section& section) { return section.rows.empty(); });
  return sections;
}

std::string prefix_of(const Result& result, const RunRecord& run) {
  return result.drawn_on.empty() ? "" : fmt::format("Run {}: ", run.id);
}

std::string comparator_in(const Result& result, const DrawnRun& run) {
  const Scheme& scheme = result.scheme;
  return (scheme.is_job() ? scheme.legs[run.leg.value()].setup.comparator : scheme.comparator)
      .value()
      .name;
}

Section events_section(const Result& result) {
  Section section{
      "Events", "Voided cycles and events", {{"UTC", "", cell::left}, {"Event", "", cell::left}}};
  std::size_t voided = 0;
  for (const MeasuredBy& measured : result.runs()) {
    voided += measured.run.progress.voided().size();
    section.footnote =
        voided == 0 ? "No cycle was voided" : count_of(voided, "cycle") + " voided and repeated";
    for (const Entry& entry : measured.run.events) {
      section.rows.push_back({cell::text(format_minute(entry.time.utc)),
                              {prefix_of(result, measured.run) + printable(event_text(entry)),
                               {},
                               entry.kind == EntryKind::voided}});
    }
  }
  return section;
}

std::vector<std::pair<std::string, std::string>> particulars_of(const Result& result) {
  const Scheme& scheme = result.scheme;
  const CertificateDetails& details = scheme.certificate;
  std::string measured;
  if (const auto period = result.period()) {
    measured = fmt::format("{} to {} UTC", format_minute(period->low), format_minute(period->high));
  } else if (!details.measured.empty()) {
    measured = format_date(details.measured.front()) +
               (details.measured.size() > 1 ? " to " + format_date(details.measured.back()) : "");
  }
  std::vector<std::string> files;
  for (const std::string& path : scheme.files)
    files.push_back(printable(path.substr(path.rfind('/') + 1)));
  std::vector<std::pair<std::string, std::string>> all{
      {"Laboratory", details.laboratory.value_or(scheme.lab.site.laboratory).name},
      {"Certificate", details.number},
      {"Customer", details.customer.name},
      {"Measured", measured},
      {"Performed by", details.performed_by},
      {"Method", std::string(scheme.traits().key)},
      {"Input", fmt::format("{}", fmt::join(files, ", "))},
      {"Software", "Borda " + std::string(version)},
      {"Journal hash", result.run ? result.run->hash : ""}};
  for (const auto& [run, drawn] : result.drawn_on)
    all.emplace_back(fmt::format("Hash of run {}", run),
                     drawn.record.hash + (drawn.leg ? ", on " + comparator_in(result, drawn) : ""));
  std::erase_if(all, [](const auto& one) { return one.second.empty(); });
  return all;
}

std::vector<Stamp> stamps_beside_verdict(const Result& result) {
  std::vector<Stamp> stamps;
  if (result.simulated)
    stamps.push_back(
        {"SIMULATED", "no real weight was measured. Do not use this result for a certificate."});
  if (result.partial)
    stamps.push_back(
        {"PARTIAL", "the measurement has not ended. Do not use this result for a certificate."});
  return stamps;
}

std::vector<Stamp> stamps_of(const Result& result) {
  std::vector<Stamp> stamps = stamps_beside_verdict(result);
  if (!result.passed()) stamps.push_back({"FAILED", "a quality check did not pass."});
  return stamps;
}

}  // namespace borda
