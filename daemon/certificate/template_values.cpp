#include "daemon/certificate/template_values.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "daemon/text/numbers.h"
#include "daemon/version.h"

namespace borda {
namespace {

std::string day_text(std::optional<std::chrono::sys_days> day) {
  return day ? format_date(*day) : "";
}

std::string joined(const std::vector<std::string>& texts) {
  return fmt::format("{}", fmt::join(texts, ", "));
}

/// Each once, in the order in which they come.
std::string distinct_texts(const std::vector<CertifiedWeight>& weights,
                           std::string (*text)(const CertifiedWeight&)) {
  std::vector<std::string> texts;
  for (const CertifiedWeight& one : weights) {
    if (!text(one).empty() && std::ranges::count(texts, text(one)) == 0) texts.push_back(text(one));
  }
  return joined(texts);
}

Json party_values(const Party& party) {
  return {{"name", party.name}, {"street", party.street},   {"post_code", party.post_code},
          {"city", party.city}, {"country", party.country}, {"email", party.email}};
}

/// Weights that share a certificate stand in one row.
Json standard_values(const Certificate& certificate) {
  Json rows = Json::array();
  std::vector<std::vector<std::string>> ids;
  for (const auto& [weight, details, had_run_out] : certificate.standards) {
    const Json row{{"certificate", details.certificate},
                   {"calibrated_by", details.calibrated_by},
                   {"set", details.set},
                   {"class", weight.class_name()},
                   {"calibrated_on", day_text(details.calibrated_on)},
                   {"calibrated_until", day_text(details.calibrated_until)},
                   {"had_run_out", had_run_out}};
    const auto index =
        static_cast<std::size_t>(std::find(rows.begin(), rows.end(), row) - rows.begin());
    if (index == rows.size()) rows.push_back(row);
    ids.resize(rows.size());
    ids[index].push_back(weight.id);
  }
  for (std::size_t index = 0; index < ids.size(); ++index) {
    for (const std::string& id : ids[index])
      rows[index]["members"].push_back({{"id", id}, {"last", &id == &ids[index].back()}});
  }
  return rows;
}

/// For which of the weights that a requirement of OIML R 111 applies to it was assessed.
Json assessed_values(const Certificate& certificate, std::optional<bool> Conformity::*requirement) {
  std::vector<std::string> ids;
  bool all = true;
  for (const CertifiedWeight& one : certificate.weights) {
    const Weight& weight = one.result.weight;
    if (!one.result.conformity || !weight.accuracy_class ||
        (requirement == &Conformity::density_ok &&
         !density_limits(*weight.accuracy_class, weight.nominal)))
      continue;
    const bool is_assessed = (*one.result.conformity.*requirement).has_value();
    all = all && is_assessed;
    if (is_assessed) ids.push_back(weight.id);
  }
  if (ids.empty()) return nullptr;
  return {{"all", all}, {"ids", joined(ids)}};
}

/// As a template would count it.
bool holds_value(const Json& row, const Json::json_pointer& place) {
  if (!row.contains(place)) return false;
  const Json& value = row[place];
  return value.is_string() ? !value.get_ref<const std::string&>().empty()
                           : !value.is_null() && value != false;
}

/// Pads a column with blanks of the width of digits, so that its decimal marks stand in line.
void align_decimals(Json& rows, const char* pointer, char mark) {
  const Json::json_pointer place(pointer);
  const auto tail_of = [mark](const std::string& text) {
    return text.size() - std::min(text.find(mark), text.size());
  };
  std::vector<std::string*> cells;
  std::size_t longest = 0;
  for (Json& row : rows) {
    if (!holds_value(row, place)) continue;
    longest = std::max(longest, tail_of(*cells.emplace_back(row[place].get_ptr<std::string*>())));
  }
  for (std::string* cell : cells) {
    for (std::size_t tail = tail_of(*cell); tail < longest; ++tail)
      *cell += tail == 0 ? "\u2008" : "\u2007";
  }
}

class ValueWriter {
 public:
  ValueWriter(const Certificate& certificate, char decimal_mark)
      : certificate_(certificate), mark_(decimal_mark) {}

  [[nodiscard]] Json conditions() const {
    const Conditions& all = certificate_.conditions;
    return {{"temperature", extent(all.temperature, units::celsius, 2)},
            {"humidity", extent(all.humidity, units::percent, 1)},
            {"pressure", extent(all.pressure, units::hpa, 1)},
            {"air_density", extent(all.air_density, units::kg_m3, 4)},
            {"estimated", all.air_is_estimated},
            {"recorded", all.temperature || all.humidity || all.pressure || all.air_density}};
  }

  [[nodiscard]] Json weights() const {
    Json rows = Json::array();
    for (const CertifiedWeight& one : certificate_.weights) {
      using enum CertifiedWeight::DensityFrom;
      const Weight& own = one.result.weight;
      Json row{{"id", own.id},
               {"nominal", number(nominal_text(own))},
               {"class", own.tolerance && !own.tolerance->of_class ? "" : own.class_name()},
               {"serial_number", one.details.serial_number},
               {"manufacturer", one.details.manufacturer},
               {"material", one.details.material},
               {"set", one.details.set},
               {"density", measured(one.density, units::kg_m3)},
               {"volume", measured(one.volume, units::cm3)},
               {"density_assumed", one.density_from == material},
               {"density_given", one.density_from == input},
               {"density_measured", one.density_from == measurement},
               // By an assumed density, a true mass is too poorly known to be of use.
               {"shows_mass",
                one.result.mass && (one.density_from != material || !one.result.conventional)},
               {"outside_cmc", certificate_.has_cmc && !one.result.cmc},
               {"rests_on", joined(one.standards)},
               {"adjusted", one.is_adjusted},
               {"as_found", one.as_found ? findings_on(*one.as_found) : Json()}};
      row.update(findings_on(one.result));
      rows.push_back(std::move(row));
    }
    for (const char* column : {"/conventional/deviation", "/conventional/U", "/mass/deviation",
                               "/mass/U", "/conformity/mpe"})
      align_decimals(rows, column, mark_);
    return rows;
  }

  [[nodiscard]] Json errors() const {
    Json rows = Json::array();
    for (const auto& [load, error] : certificate_.errors) {
      const Rounded rounded = round_for_certificate(error).value_or(Rounded{error.value, {}, 6});
      rows.push_back(figures(rounded, error.k));
      rows.back()["load"] = number(format_nominal(load));
    }
    for (const char* column : {"/deviation", "/U"}) align_decimals(rows, column, mark_);
    return rows;
  }

  [[nodiscard]] std::string number(std::string text) const {
    std::ranges::replace(text, '.', mark_);
    return text.starts_with('-') ? "−" + text.substr(1) : text;
  }

 private:
  [[nodiscard]] Json figures(const Rounded& rounded, double k) const {
    const int decimals = std::max(rounded.decimals, 0);
    return {{"deviation", number(format_signed_mg(rounded.value, decimals))},
            {"U", number(format_mg(rounded.expanded_u, decimals))},
            {"k", number(fmt::format("{:.2f}", k))}};
  }

  [[nodiscard]] Json mass(const WeightResult& one, const std::optional<Assessed>& value) const {
    const Assessed stated = value ? one.certified(*value) : Assessed{};
    const std::optional<Rounded> rounded = round_for_certificate(stated);
    if (!rounded) return nullptr;
    Json json = figures(*rounded, stated.k);
    json.update({{"value", number(whole_mass_text(one.weight.nominal, *rounded))},
                 {"in_own_unit",
                  one.weight.own_unit.empty() ? "" : number(in_own_unit(one.weight, stated))},
                 {"is_cmc", stated.u > value->u}});
    return json;
  }

  [[nodiscard]] Json findings_on(const WeightResult& one) const {
    Json json{{"conventional", mass(one, one.conventional)},
              {"mass", mass(one, one.mass)},
              {"conformity", nullptr}};
    if (!one.conformity) return json;
    // A tolerance in another unit may have no last digit in milligrams.
    const Mass permissible = one.conformity->permissible_error;
    int decimals = 0;
    while (decimals < decimals_for(permissible) + 3 &&
           std::abs(std::remainder(permissible.in(units::mg)*std::pow(10.0, decimals), 1)) > 1e-6)
      ++decimals;
    Json& conformity = json["conformity"] = {{"mpe", number(format_mg(permissible, decimals))}};
    for (const std::string_view name : decision_names)
      conformity[name] = name == name_of(one.conformity->decision());
    return json;
  }

  template <class Q>
  [[nodiscard]] Json measured(const std::optional<Uncertain<Q>>& value, Q unit) const {
    if (!value) return nullptr;
    const auto [digits, expanded] = rounded_digits({value->value.in(unit), value->u.in(unit)});
    return {{"value", number(digits)}, {"U", number(expanded)}};
  }

  template <class Q>
  [[nodiscard]] Json extent(const std::optional<Extent<Q>>& all, Q unit, int decimals) const {
    if (!all) return nullptr;
    const auto digits = [&](Q value) {
      return number(fmt::format("{:.{}f}", value.in(unit), decimals));
    };
    return {{"from", digits(all->least)},
            {"to", digits(all->most) == digits(all->least) ? "" : digits(all->most)},
            {"U", number(rounded_digits({0, all->u.in(unit)}).second)}};
  }

  const Certificate& certificate_;
  char mark_;
};

/// Whether any row has each of these, so that a template can leave a column or a footnote out.
Json any_values(const Json& weights) {
  Json any = Json::object();
  const auto add = [&](std::string_view name, const std::string& pointer) {
    const Json::json_pointer place(pointer);
    any[name] = any.value(name, false) ||
                std::any_of(weights.begin(), weights.end(),
                            [&place](const Json& row) { return holds_value(row, place); });
  };
  for (const char* name : {"class", "serial_number", "conventional", "shows_mass", "conformity",
                           "density", "volume", "density_assumed", "density_given",
                           "density_measured", "outside_cmc", "adjusted", "as_found"})
    add(name, fmt::format("/{}", name));
  for (const std::string_view name : decision_names) {
    add(name, fmt::format("/conformity/{}", name));
    add(name, fmt::format("/as_found/conformity/{}", name));
  }
  add("is_cmc", "/conventional/is_cmc");
  add("is_cmc", "/mass/is_cmc");
  return any;
}

Json item_values(const Certificate& certificate, const ValueWriter& writer) {
  const std::vector<CertifiedWeight>& weights = certificate.weights;
  if (weights.empty()) return nullptr;
  const auto nominal = [](const CertifiedWeight& one) { return one.result.weight.nominal; };
  const std::string lightest =
      nominal_text(std::ranges::min_element(weights, {}, nominal)->result.weight);
  const std::string heaviest =
      nominal_text(std::ranges::max_element(weights, {}, nominal)->result.weight);
  using One = const CertifiedWeight&;
  return {
      {"count", std::to_string(weights.size())},
      {"several", weights.size() > 1},
      {"lightest", writer.number(lightest)},
      {"heaviest", heaviest == lightest ? "" : writer.number(heaviest)},
      {"classes", distinct_texts(weights, [](One one) { return one.result.weight.class_name(); })},
      {"serial_number", common_to(weights, [](One one) { return one.details.serial_number; })},
      {"set", common_to(weights, [](One one) { return one.details.set; })},
      {"materials", distinct_texts(weights, [](One one) { return one.details.material; })},
      {"manufacturer", common_to(weights, [](One one) { return one.details.manufacturer; })}};
}

Json method_values(const Certificate& certificate) {
  Json json{{"cycles", joined({certificate.cycles.begin(), certificate.cycles.end()})},
            {"buoyancy_corrected", certificate.corrections == Correcting::all},
            {"in_conventional_mass", certificate.corrections == Correcting::conventional},
            {"uncorrected", certificate.corrections == Correcting::none},
            {"climate_outside_class", certificate.has(finding::climate_outside_class)},
            {"station_expired", certificate.has(finding::station_expired)},
            {"comparators", Json::array()}};
  for (const Method one : all_methods) json[traits_of(one).key] = one == certificate.method;
  for (const auto& [name, identity] : certificate.comparators)
    json["comparators"].push_back(
        {{"name", name},
         {"model", identity.model},
         {"serial_number", identity.serial_number},
         {"last", json["comparators"].size() + 1 == certificate.comparators.size()}});
  json["has_comparators"] = !certificate.comparators.empty();
  return json;
}

Json rule_values(const Certificate& certificate) {
  const auto has = [&certificate](bool own) {
    return std::ranges::any_of(certificate.weights, [own](const CertifiedWeight& one) {
      return one.result.conformity && one.result.weight.tolerance.has_value() == own;
    });
  };
  return {{"oiml", has(false)},
          {"other", has(true)},
          {"density_assessed", assessed_values(certificate, &Conformity::density_ok)},
          {"cycles_assessed", assessed_values(certificate, &Conformity::cycles_ok)}};
}

}  // namespace

Json template_values(const Certificate& certificate, char decimal_mark) {
  const CertificateDetails& details = certificate.details;
  const auto& days = certificate.conditions.days;
  const ValueWriter writer(certificate, decimal_mark);
  const Json weights = writer.weights();
  const bool shows_cautions = certificate.is_draft() && !certificate.cautions.empty();
  return {{"number", details.number},
          {"draft", certificate.is_draft()},
          {"simulated", certificate.simulated},
          {"failed", certificate.failed},
          {"lacking", joined(certificate.lacking)},
          {"has_cautions", shows_cautions},
          {"cautions", shows_cautions ? Json(certificate.cautions) : Json::array()},
          {"replaces", certificate.issuance.replaces},
          {"reason", certificate.issuance.reason},
          {"laboratory", party_values(certificate.laboratory)},
          {"customer", party_values(details.customer)},
          {"order", details.order},
          {"item", details.item},
          {"items", item_values(certificate, writer)},
          {"received", day_text(details.received)},
          {"first_day", days ? day_text(days->low) : ""},
          {"last_day", days && days->high > days->low ? day_text(days->high) : ""},
          {"issued", day_text(certificate.issuance.day)},
          {"performed_by", details.performed_by},
          {"signed_by", details.signed_by},
          {"weights", weights},
          {"any", any_values(weights)},
          {"errors", writer.errors()},
          {"not_adjusted", details.adjusted && details.adjusted->empty()},
          {"method", method_values(certificate)},
          {"conditions", writer.conditions()},
          {"traceable", certificate.is_traceable()},
          {"standards", standard_values(certificate)},
          {"rule", rule_values(certificate)},
          {"has_cmc", certificate.has_cmc},
          {"has_remarks", !details.remarks.empty()},
          {"remarks", details.remarks},
          {"run", certificate.run ? std::to_string(*certificate.run) : ""},
          {"journal_hash", certificate.journal_hash},
          {"version", version},
          {"decimal_comma", false}};
}

}  // namespace borda
