#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/quantity.h"
#include "core/time.h"
#include "core/units.h"
#include "daemon/formats/diagnostics.h"
#include "daemon/formats/yaml.h"
#include "daemon/text/date_text.h"

namespace borda {

/// What a key's quantity measures and the values that make sense for it, written as users would.
template <class Q>
struct Measure {
  Dimension dimension;
  std::string_view least;
  std::string_view most;
};

/// One value in a file, or the absence of one.
///
/// Every getter gives nothing for an absent field. For a wrong one it also reports the mistake, so
/// a reader can go on and find the others. A value out of its range is an objection.
class Field {
 public:
  Field(const Node* node, std::string name, Location where, Diagnostics& diagnostics)
      : node_(node), name_(std::move(name)), where_(std::move(where)), diagnostics_(&diagnostics) {}

  explicit operator bool() const { return node_ != nullptr; }
  [[nodiscard]] bool is_mapping() const { return *this && node_->kind == Node::Kind::mapping; }
  [[nodiscard]] bool is_scalar() const { return *this && node_->kind == Node::Kind::scalar; }
  [[nodiscard]] bool has(std::string_view key) const {
    return *this && node_->find(key) != nullptr;
  }
  /// A scalar as it stands, and otherwise empty. It reports nothing, so a reader can look before it
  /// chooses a getter.
  [[nodiscard]] std::string_view written() const {
    return is_scalar() ? std::string_view(node_->text) : "";
  }
  /// Null if it is absent.
  [[nodiscard]] const Node* node() const { return node_; }
  /// An absent field in the same place.
  [[nodiscard]] Field absent() const { return {nullptr, name_, where_, *diagnostics_}; }
  [[nodiscard]] const std::string& name() const { return name_; }
  /// For an absent field, the place of the mapping that lacks it.
  [[nodiscard]] const Location& where() const { return where_; }
  [[nodiscard]] Diagnostics& diagnostics() const { return *diagnostics_; }

  void error(std::string cause, std::string remedy) const;
  void objection(std::string cause, std::string remedy) const;
  void warning(std::string cause, std::string remedy) const;

  /// One line of text.
  [[nodiscard]] std::optional<std::string> text() const;
  [[nodiscard]] std::optional<double> number(double least, double most) const;
  [[nodiscard]] std::optional<int> integer(int least, int most) const;
  [[nodiscard]] std::optional<Duration> duration(std::string_view least,
                                                 std::string_view most) const;

  template <class Q>
  [[nodiscard]] std::optional<Q> quantity(const Measure<Q>& measure) const {
    const auto base = in_base_unit(measure.dimension, measure.least, measure.most);
    return base ? std::optional(Q::from_base(*base)) : std::nullopt;
  }

  /// `{value, u}`, `{value, U, k}`, `{value, half_width}`, or a bare and exact quantity.
  /// `value_key` replaces "value".
  template <class Q>
  [[nodiscard]] std::optional<Uncertain<Q>> uncertain(const Measure<Q>& measure,
                                                      std::string_view value_key = "value") const {
    const auto base = with_u(measure.dimension, measure.least, measure.most, value_key);
    if (!base) return std::nullopt;
    return Uncertain<Q>{Q::from_base(base->value), Q::from_base(base->u), base->shape};
  }

  /// An error of value zero: a bare standard uncertainty, or one of those forms without `value`.
  template <class Q>
  [[nodiscard]] std::optional<Uncertain<Q>> spread(const Measure<Q>& measure) const {
    const auto base = spread_in_base_unit(measure.dimension, measure.most);
    if (!base) return std::nullopt;
    return Uncertain<Q>{Q{}, Q::from_base(base->u), base->shape};
  }

  /// A date, a time of day or both, in any form of `parse_written_time`.
  [[nodiscard]] std::optional<WrittenTime> time() const;
  [[nodiscard]] std::optional<std::chrono::sys_days> date() const;

  [[nodiscard]] std::optional<bool> flag() const {
    return choice<bool>({{"true", true}, {"yes", true}, {"false", false}, {"no", false}});
  }

  /// One of the given words, in any letter case.
  template <class T>
  [[nodiscard]] std::optional<T> choice(
      std::initializer_list<std::pair<std::string_view, T>> options) const {
    std::vector<std::string_view> words;
    for (const auto& option : options) words.push_back(option.first);
    const auto index = word_among(words);
    return index ? std::optional(std::data(options)[*index].second) : std::nullopt;
  }
  [[nodiscard]] std::optional<std::size_t> word_among(
      const std::vector<std::string_view>& words) const;

  /// The index of this name among `names`. `what` says what it should be: "weight".
  [[nodiscard]] std::optional<std::size_t> name_among(const std::vector<std::string_view>& names,
                                                      std::string_view what) const;

  /// The items of a list. A single scalar counts as a list of one.
  [[nodiscard]] std::vector<Field> items() const;
  /// Of each item.
  [[nodiscard]] std::vector<std::string> texts() const;
  /// As `items`, where a single mapping counts as one too.
  [[nodiscard]] std::vector<Field> mappings() const {
    return is_mapping() ? std::vector{*this} : items();
  }
  /// As `items` for numbers, where a comma between digits must not pass for a separator.
  [[nodiscard]] std::vector<Field> numeric_items() const;

  /// The keys and values of a mapping whose keys are the user's own.
  [[nodiscard]] std::vector<std::pair<Field, Field>> entries() const;

 private:
  friend class Mapping;
  [[nodiscard]] bool is(Node::Kind kind) const;
  /// Objects to a value that is out of range. Says whether it is to be used all the same.
  [[nodiscard]] bool tolerates(std::string cause, std::string remedy) const;
  [[nodiscard]] std::optional<double> in_base_unit(Dimension dimension, std::string_view least,
                                                   std::string_view most) const;
  [[nodiscard]] std::optional<Uncertain<double>> with_u(Dimension dimension, std::string_view least,
                                                        std::string_view most,
                                                        std::string_view value_key) const;
  [[nodiscard]] std::optional<Uncertain<double>> spread_in_base_unit(Dimension dimension,
                                                                     std::string_view most) const;

  const Node* node_;
  std::string name_;
  Location where_;
  Diagnostics* diagnostics_;
};

/// A mapping with a fixed set of keys. Any other key is reported.
class Mapping {
 public:
  Mapping(const Field& field, std::vector<std::string_view> keys);

  /// Absent if the key is.
  [[nodiscard]] Field operator[](std::string_view key) const;
  /// The same, but absence is reported, with `example` as the value in the remedy.
  [[nodiscard]] Field require(std::string_view key, std::string_view example) const;

  [[nodiscard]] const Field& field() const { return field_; }

  /// The uncertainty that its keys `u`, `U`, `k`, `half_width` and `distribution` state.
  template <class Q>
  [[nodiscard]] std::optional<Uncertain<Q>> spread(const Measure<Q>& measure, bool required) const {
    const auto base = spread_in_base_unit(measure.dimension, measure.most, required);
    if (!base) return std::nullopt;
    return Uncertain<Q>{Q{}, Q::from_base(base->u), base->shape};
  }

 private:
  friend class Field;
  [[nodiscard]] std::optional<Uncertain<double>> spread_in_base_unit(Dimension dimension,
                                                                     std::string_view most,
                                                                     bool required) const;

  Field field_;
  std::vector<std::string_view> keys_;
  std::vector<Field> values_;
};

}  // namespace borda
