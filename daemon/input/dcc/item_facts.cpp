#include "daemon/input/dcc/item_facts.h"

#include <algorithm>
#include <optional>
#include <set>

#include "drivers/text.h"

namespace borda {
namespace {

/// What the elements around a quantity say of it.
struct Surroundings {
  std::set<std::size_t> items;
  std::optional<ItemFact> subject;
  bool is_result = false;
};

bool is_before_adjustment(const XmlElement& element) {
  if (has_term(element, {"beforeadjustment", "beforerepair"})) return true;
  return std::ranges::any_of(element.at("influenceConditions").children, [](const XmlElement& one) {
    return one.at("status").text.starts_with("before");
  });
}

std::optional<ItemFact> subject_of(const XmlElement& element) {
  if (has_term(element, {"conventionalmass"})) return ItemFact::conventional;
  if (has_term(element, {"mass"})) return ItemFact::mass;
  if (has_term(element, {"density"})) return ItemFact::density;
  if (has_term(element, {"volume"})) return ItemFact::volume;
  if (has_term(element, {"cubicexpansioncoefficient"})) return ItemFact::expansion;
  return std::nullopt;
}

std::optional<ItemFact> fact_in(const XmlElement& quantity, const Surroundings& around) {
  const bool is_of_mass =
      around.subject == ItemFact::mass || around.subject == ItemFact::conventional;
  if (has_term(quantity, {"nominalvalue", "nominalmass"}))
    return is_of_mass || quantity.name == "itemQuantity" ? std::optional(ItemFact::nominal)
                                                         : std::nullopt;
  if (is_of_mass && !around.is_result) return std::nullopt;
  if (is_of_mass && has_term(quantity, {"measurementerror", "measurementdeviation"}))
    return around.subject == ItemFact::mass ? ItemFact::mass_error : ItemFact::conventional_error;
  const bool is_value = quantity.words("refType").empty() || subject_of(quantity) ||
                        has_term(quantity, {"measuredvalue", "measurementvalue"}) ||
                        (!is_of_mass && has_term(quantity, {"referencedvalue"}));
  return is_value ? around.subject : std::nullopt;
}

class FactFinder {
 public:
  FactFinder(const std::string& file, Diagnostics& diagnostics)
      : file_(file), diagnostics_(diagnostics) {}

  std::vector<DccItem> find(const XmlElement& root) && {
    add_items(root.at("administrativeData/items"));
    add_equipment(root);
    for (std::size_t index = 0; index < items_.size(); ++index)
      visit(items_[index].element->at("itemQuantities"), {{index}});
    Surroundings all;
    if (items_.size() == 1) all.items = {0};
    visit(root.at("measurementResults"), all);
    return std::move(items_);
  }

 private:
  void add_items(const XmlElement& list) {
    for (const XmlElement* item : list.all("item")) {
      for (const std::string_view id : item->words("id")) {
        if (!places_.emplace(id, items_.size()).second)
          throw InputError({file_, item->line},
                           "another item has the same 'id', so their results cannot be told apart",
                           "Ask its issuer for a correct file");
      }
      items_.push_back({item, &list});
      add_items(item->at("subItems"));
    }
  }

  void add_equipment(const XmlElement& element) {
    if (element.name == "measuringEquipment") {
      for (const std::string_view id : element.words("id")) equipment_.insert(id);
    }
    for (const XmlElement& child : element.children) add_equipment(child);
  }

  void visit(const XmlElement& element, Surroundings around) {
    if (element.name == "measuringEquipments" || element.name == "usedMethods" ||
        is_before_adjustment(element))
      return;
    std::set<std::size_t> named;
    bool names_equipment = false;
    for (const std::string_view id : element.words("refId")) {
      if (places_.contains(id)) named.insert(places_.at(id));
      names_equipment = names_equipment || equipment_.contains(id);
    }
    const bool is_aside = element.name == "influenceCondition" || element.name == "metaData";
    if (names_equipment && named.empty() && (is_aside || !around.is_result) &&
        element.name != "measurementResult")
      return;
    if (!named.empty()) around.items = named;
    if (is_aside) around = {around.items};
    if (element.name == "results") around.is_result = true;
    // Where both are named, conventional mass is the narrower term.
    if (const auto subject = subject_of(element);
        subject && (subject != ItemFact::mass || around.subject != ItemFact::conventional))
      around.subject = subject;
    if (element.name == "quantity" || element.name == "itemQuantity") take(element, around);
    for (const XmlElement& child : element.children) visit(child, around);
  }

  void take(const XmlElement& quantity, const Surroundings& around) {
    const std::optional<ItemFact> fact = fact_in(quantity, around);
    if (!fact) return;
    // Several weights may be of one material, but a mass of several is that of their sum.
    const bool can_be_shared = fact == ItemFact::density || fact == ItemFact::expansion;
    if (around.items.size() == 1 || can_be_shared) {
      for (const std::size_t item : around.items)
        items_[item].quantities[*fact].push_back(&quantity);
    } else if (fact == ItemFact::mass || fact == ItemFact::conventional) {
      diagnostics_.warning(
          {file_, quantity.line},
          "this result is ignored, since its 'refId' does not name one item",
          "If it is of a sum of weights, type it in under the scheme's 'combinations'");
    }
  }

  const std::string& file_;
  Diagnostics& diagnostics_;
  std::vector<DccItem> items_;
  std::map<std::string_view, std::size_t> places_;  ///< By id.
  std::set<std::string_view> equipment_;
};

}  // namespace

bool has_term(const XmlElement& element, std::initializer_list<std::string_view> terms) {
  return std::ranges::any_of(element.words("refType"), [terms](std::string_view word) {
    return std::ranges::count(terms, lower_case(word.substr(word.find('_') + 1))) > 0;
  });
}

std::vector<DccItem> items_of_dcc(const XmlElement& root, const std::string& file,
                                  Diagnostics& diagnostics) {
  return FactFinder(file, diagnostics).find(root);
}

}  // namespace borda
