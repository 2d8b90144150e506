#include "daemon/input/dcc/dcc_weights.h"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <set>

#include "core/oiml.h"
#include "daemon/input/dcc/item_values.h"
#include "daemon/model/finding_kinds.h"
#include "daemon/text/numbers.h"
#include "drivers/text.h"

namespace borda {
namespace {

using IdentificationTest = bool (*)(const XmlElement& identification);

bool is_untyped_by(const XmlElement& one, std::string_view issuer) {
  return one.words("refType").empty() && one.at("issuer").text == issuer;
}

bool is_serial_number(const XmlElement& one) {
  return has_term(one, {"serialno", "serialnumber"}) || is_untyped_by(one, "manufacturer");
}

/// Empty unless exactly one fits.
std::string identification_of(const XmlElement& item, IdentificationTest fits) {
  std::vector<const XmlElement*> all = item.at("identifications").all("identification");
  std::erase_if(all, [fits](const XmlElement* one) { return !fits(*one); });
  return all.size() == 1 ? all[0]->at("value").text : "";
}

/// What a weight might be called, the best first. Some may be empty.
std::vector<std::string> names_for(const XmlElement& item) {
  const std::vector<std::string_view> id = item.words("id");
  return {
      identification_of(
          item, [](const XmlElement& one) { return is_untyped_by(one, "calibrationLaboratory"); }),
      identification_of(item,
                        [](const XmlElement& one) {
                          return is_untyped_by(one, "owner") || is_untyped_by(one, "customer");
                        }),
      identification_of(item, is_serial_number),
      identification_of(item, [](const XmlElement& one) { return has_term(one, {"marking"}); }),
      id.empty() ? "" : std::string(id[0]),
      item.at("name/content").text};
}

/// Each gets all of its names that no other has. The first is of the best kind that every one has.
std::vector<std::vector<std::string>> names_of_items(const std::vector<DccItem>& items,
                                                     const std::string& file) {
  std::vector<std::vector<std::string>> names;
  std::map<std::string, std::set<std::size_t>> owners;
  for (const DccItem& item : items) {
    for (const std::string& name : names.emplace_back(names_for(*item.element)))
      owners[name].insert(names.size());
  }
  const auto is_unclear = [&owners](const std::string& name) {
    return name.empty() || owners.at(name).size() > 1;
  };
  for (std::size_t kind = 0; kind < names[0].size(); ++kind) {
    std::set<std::string> ids;
    for (const std::vector<std::string>& own : names) ids.insert(own[kind]);
    if (ids.size() < names.size() || ids.contains("")) continue;
    for (std::vector<std::string>& own : names) {
      const std::string id = own[kind];
      own.pop_back();  // Its `name` is mostly just "Weight".
      std::erase_if(own, [&](const std::string& name) { return name == id || is_unclear(name); });
      own.insert(own.begin(), id);
    }
    return names;
  }
  throw InputError({file, items[0].element->line},
                   "these items have no identification that tells them apart",
                   "Ask its issuer for a file in which each has an 'id'");
}

/// "E2", if the item or its set has a class of OIML R 111.
std::string oiml_class_of(const DccItem& item) {
  std::vector<const XmlElement*> classes = item.element->all("equipmentClass");
  if (classes.empty()) classes = item.set->all("equipmentClass");
  std::set<std::string> found;
  for (const XmlElement* one : classes) {
    const std::string& name = one->at("classID").text;
    if (one->at("reference").text.find("111") != std::string::npos &&
        std::ranges::count(accuracy_class_names, name) > 0)
      found.insert(name);
  }
  return found.size() == 1 ? *found.begin() : "";
}

/// Borda puts these words before the number of a document that is no valid certificate.
void require_valid(const XmlElement& identifier, const std::string& file,
                   Diagnostics& diagnostics) {
  const Location where{file, identifier.line};
  for (const std::string_view word : words_of(identifier.text)) {
    if (word == "SIMULATED" || word == "FAILED" || word == "PARTIAL") {
      diagnostics.objection(
          where,
          fmt::format(
              "this certificate is marked as {}, so its values cannot serve as a standard's", word),
          "Use one that has been issued");
    } else if (word == "DRAFT") {
      diagnostics.remark(finding::standard_from_draft, where, "this certificate is only a draft",
                         "Use the one that has been issued; 'borda certificate --issued NUMBER -o "
                         "FILE.xml' writes it");
    } else {
      return;
    }
  }
}

void add_particulars(const XmlElement& data, const DccItem& item, Node& weight) {
  const auto put = [&weight](const char* key, const std::string& text, int line) {
    if (!text.empty() && weight.find(key) == nullptr)
      weight[key] = {Node::Kind::scalar, text, {}, line};
  };
  const auto put_element = [&put](const char* key, const XmlElement& element) {
    put(key, element.text, element.line);
  };
  // A date may end in its time zone.
  const auto put_date = [&put](const char* key, const XmlElement& element) {
    put(key, element.text.substr(0, 10), element.line);
  };
  const XmlElement& own = *item.element;
  put_element("certificate", data.at("coreData/uniqueIdentifier"));
  put_element("calibrated_by", data.at("calibrationLaboratory/contact/name/content"));
  if (const XmlElement& day = data.at("coreData/endPerformanceDate"); !day.text.starts_with("0001"))
    put_date("calibrated_on", day);
  for (const XmlElement& statement : data.at("statements").children) {
    if (has_term(statement, {"recalibration"})) put_date("calibrated_until", statement.at("date"));
  }
  put_element("manufacturer", own.at("manufacturer/name/content"));
  put_element("manufacturer", item.set->at("manufacturer/name/content"));
  put("serial_number", identification_of(own, is_serial_number), own.line);
  put("class", oiml_class_of(item), own.line);
  put("set",
      identification_of(*item.set,
                        [](const XmlElement& one) {
                          return is_serial_number(one) || is_untyped_by(one, "owner");
                        }),
      item.set->line);
  // Alone, a material would give a density that the certificate has not used.
  if (weight.find("volume") != nullptr || weight.find("density") != nullptr)
    put("material",
        identification_of(own, [](const XmlElement& one) { return has_term(one, {"material"}); }),
        own.line);
}

Node at_line(Node node, int line) {
  node.line = line;
  for (Node& child : node.children) child = at_line(std::move(child), line);
  return node;
}

bool says_density(const Field& keys) {
  return keys.has("volume") || keys.has("density") || keys.has("material");
}

void add_own_keys(const Field& field, Node& weight) {
  for (const auto& [key, value] : field.entries()) {
    const std::string& name = value.name();
    if (name == "nominal") continue;  // It counts only where the certificate has none.
    if (name == "mass" || name == "conventional_mass" || name.ends_with("correction")) {
      key.error(fmt::format("'{}' comes from the certificate", name),
                "Remove it, or type the whole weight in");
    } else {
      if (name == "volume" || name == "density")
        weight.erase(name == "volume" ? "density" : "volume");
      weight.erase(name);
      weight.children.insert(weight.children.end(), {*key.node(), *value.node()});
    }
  }
}

}  // namespace

std::vector<DccWeight> read_dcc_weights(const SourceFile& file, const Field& request) {
  Diagnostics& diagnostics = request.diagnostics();
  const std::size_t errors_before = diagnostics.error_count();
  const Mapping keys(request.is_mapping() ? request : request.absent(),
                     {"file", "every_row", "items"});
  if (diagnostics.error_count() > errors_before) diagnostics.finish();
  const XmlElement root = parse_xml(file, diagnostics);
  if (root.name != "digitalCalibrationCertificate")
    throw InputError({file.path, root.line}, "this is not a Digital Calibration Certificate",
                     "Check that this is the right file; a table must be CSV or xlsx");
  const XmlElement& data = root.at("administrativeData");
  require_valid(data.at("coreData/uniqueIdentifier"), file.path, diagnostics);

  std::vector<DccItem> items = items_of_dcc(root, file.path, diagnostics);
  if (std::ranges::none_of(items, has_a_mass)) {
    throw InputError({file.path, root.at("measurementResults").line},
                     "no item has a result whose refType is mass_mass, mass_conventionalMass, mass "
                     "or conventionalMass",
                     "Check that this is a certificate of weights, or type its values in");
  }
  for (const DccItem& item : items) {
    if (!has_a_mass(item) && !item.element->at("subItems"))
      diagnostics.warning({file.path, item.element->line},
                          "this item is ignored, since no result gives its mass",
                          "If it is a weight, type it in");
  }
  std::erase_if(items, std::not_fn(has_a_mass));

  const std::vector<std::vector<std::string>> names = names_of_items(items, file.path);
  std::vector<std::vector<Field>> additions(items.size(), {keys["every_row"]});
  std::vector<std::string_view> ids;
  for (const std::vector<std::string>& own : names) ids.emplace_back(own[0]);
  for (const auto& [key, value] : keys["items"].entries()) {
    const auto named = std::ranges::find_if(names, [&name = value.name()](const auto& own) {
      return std::ranges::count(own, name) > 0;
    });
    if (const auto index = named != names.end() ? static_cast<std::size_t>(named - names.begin())
                                                : key.name_among(ids, "item"))
      additions[*index].push_back(value);
  }

  std::vector<DccWeight> weights;
  std::vector<std::string> inferred;
  for (std::size_t index = 0; index < items.size(); ++index) {
    Node weight{.kind = Node::Kind::mapping, .line = items[index].element->line};
    weight["id"] = at_line(Node::scalar(names[index][0]), weight.line);
    for (const Field& more : additions[index]) {
      if (more.has("nominal")) weight["nominal"] = *more.node()->find("nominal");
    }
    if (add_item_values(items[index], file.path, weight) == VolumeFrom::both_masses) {
      if (std::ranges::any_of(additions[index], says_density)) {
        weight.erase("volume");
      } else {
        inferred.push_back(names[index][0]);
      }
    }
    add_particulars(data, items[index], weight);
    // A mistake in a weight is reported in one file, and is likelier in what was typed.
    const bool has_own_keys = keys["every_row"] || additions[index].size() > 1;
    if (has_own_keys) weight = at_line(std::move(weight), request.where().line);
    for (const Field& more : additions[index]) add_own_keys(more, weight);
    weights.push_back({std::move(weight),
                       has_own_keys ? request.where().file : file.path,
                       {names[index].begin() + 1, names[index].end()}});
  }
  if (!inferred.empty()) {
    diagnostics.remark(finding::volume_from_masses, {file.path},
                       fmt::format("no density is stated for {}, so the volume is worked out from "
                                   "the mass and the conventional mass",
                                   list_of(inferred)),
                       "If you know it better, give a 'density' under 'items'");
  }
  return weights;
}

}  // namespace borda
