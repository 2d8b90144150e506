#include "daemon/input/field.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "daemon/text/quantity_text.h"
#include "drivers/text.h"

namespace borda {
namespace {

template <class T>
std::optional<T> accept(const Field& field, const std::variant<T, Misread>& parsed) {
  if (const auto* value = std::get_if<T>(&parsed)) return *value;
  const auto& misread = std::get<Misread>(parsed);
  field.error(fmt::format("{}: {}", field.name(), misread.cause), misread.remedy);
  return std::nullopt;
}

void report_comma(const Field& field) {
  field.error("a comma stands between two digits, and inside { } or [ ] a comma separates values",
              "Write a decimal point, or put a blank after a comma that is meant to separate");
}

}  // namespace

void Field::error(std::string cause, std::string remedy) const {
  diagnostics_->error(where_, std::move(cause), std::move(remedy));
}

void Field::objection(std::string cause, std::string remedy) const {
  diagnostics_->objection(where_, std::move(cause), std::move(remedy));
}

bool Field::tolerates(std::string cause, std::string remedy) const {
  objection(std::move(cause), std::move(remedy));
  return !diagnostics_->is_strict();
}

void Field::warning(std::string cause, std::string remedy) const {
  diagnostics_->warning(where_, std::move(cause), std::move(remedy));
}

bool Field::is(Node::Kind kind) const {
  if (node_ == nullptr) return false;
  if (node_->kind == kind) return true;
  if (node_->kind == Node::Kind::empty) {
    error(fmt::format("'{}' has no value", name_), "Give it one, or remove it");
  } else if (kind == Node::Kind::scalar) {
    error(fmt::format("'{}' must be a single value", name_), "Write it without brackets or keys");
  } else if (kind == Node::Kind::list) {
    error(fmt::format("'{}' must be a list", name_),
          "Write it as [first, second], or start each item's line with '- '");
  } else {
    error(fmt::format("'{}' must hold keys and values", name_), "Write it as {key: value}");
  }
  return false;
}

std::optional<std::string> Field::text() const {
  if (!is(Node::Kind::scalar)) return std::nullopt;
  std::string_view value = node_->text;
  while (value.ends_with('\n')) value.remove_suffix(1);
  value = trimmed(value);
  // Our choice: several printed lines, so a longer value is a slip of YAML's syntax.
  constexpr std::size_t longest = 500;
  if (value.empty() || value.size() > longest || printable(value) != value) {
    error(fmt::format("'{}' must be one line of text, of 1 to {} bytes", name_, longest),
          "Look for a quote that is not closed, or a tab");
    return std::nullopt;
  }
  return std::string(value);
}

std::optional<double> Field::number(double least, double most) const {
  const auto written = text();
  const auto value = written ? accept(*this, parse_number(*written)) : std::nullopt;
  if (!value || (*value >= least && *value <= most)) return value;
  if (tolerates(fmt::format("{}: {} is out of range", name_, *written),
                fmt::format("Give a number from {} to {}", least, most)))
    return value;
  return std::nullopt;
}

std::optional<int> Field::integer(int least, int most) const {
  const auto value = number(least, most);
  if (!value) return std::nullopt;
  if (*value == std::floor(*value)) return static_cast<int>(*value);
  error(fmt::format("{}: {} is not a whole number", name_, *value), "Give a whole number");
  return std::nullopt;
}

std::optional<double> Field::in_base_unit(Dimension dimension, std::string_view least,
                                          std::string_view most) const {
  const auto written = text();
  const auto value = written ? accept(*this, parse_quantity(*written, dimension)) : std::nullopt;
  if (!value) return std::nullopt;
  const auto limit = [&](std::string_view bound) {
    return std::get<double>(parse_quantity(bound, dimension));
  };
  if (*value >= limit(least) && *value <= limit(most)) return value;
  if (tolerates(
          fmt::format("{}: {} is out of range", name_, *written),
          fmt::format("Check the number and its unit; it must be from {} to {}", least, most)))
    return value;
  return std::nullopt;
}

std::optional<WrittenTime> Field::time() const {
  const auto written = text();
  return written ? accept(*this, parse_written_time(*written)) : std::nullopt;
}

std::optional<std::chrono::sys_days> Field::date() const {
  const auto written = time();
  if (written && !written->day)
    error(fmt::format("{}: '{}' is not a date", name_, node_->text), "Write it like 2027-03-31");
  return written ? written->day : std::nullopt;
}

std::optional<Duration> Field::duration(std::string_view least, std::string_view most) const {
  const auto seconds = in_base_unit(Dimension::time, least, most);
  return seconds ? std::optional(from_seconds(*seconds)) : std::nullopt;
}

std::optional<Uncertain<double>> Field::with_u(Dimension dimension, std::string_view least,
                                               std::string_view most,
                                               std::string_view value_key) const {
  if (!is_mapping()) {
    const auto exact = in_base_unit(dimension, least, most);
    return exact ? std::optional(Uncertain<double>{*exact, 0}) : std::nullopt;
  }
  const std::size_t errors_before = diagnostics_->error_count();
  const Mapping parts(*this, {value_key, "u", "U", "k", "half_width", "distribution"});
  if (diagnostics_->error_count() > errors_before) return std::nullopt;
  Field stated = parts[value_key];
  if (!stated) {
    error(fmt::format("'{}' is missing from {}", value_key, name_),
          "Give it beside the uncertainty");
  }
  stated.name_ = name_;
  const auto value = stated.in_base_unit(dimension, least, most);

  auto result = parts.spread_in_base_unit(dimension, most, false);
  if (!value || !result) return std::nullopt;
  result->value = *value;
  return result;
}

std::optional<Uncertain<double>> Field::spread_in_base_unit(Dimension dimension,
                                                            std::string_view most) const {
  if (is_mapping()) {
    return Mapping(*this, {"u", "U", "k", "half_width", "distribution"})
        .spread_in_base_unit(dimension, most, true);
  }
  const auto written = text();
  const bool is_temperature = dimension == Dimension::temperature;
  const Dimension of_spread = is_temperature ? Dimension::temperature_step : dimension;
  const auto size = written ? accept(*this, parse_quantity(*written, of_spread)) : std::nullopt;
  if (!size) return std::nullopt;
  if (*size >= 0 && *size <= std::get<double>(parse_quantity(most, dimension))) {
    return Uncertain<double>{0, *size};
  }
  if (tolerates(fmt::format("{}: the uncertainty {} is out of range", name_, *written),
                "Check its sign and its unit"))
    return Uncertain<double>{0, *size};
  return std::nullopt;
}

std::optional<Uncertain<double>> Mapping::spread_in_base_unit(Dimension dimension,
                                                              std::string_view most,
                                                              bool required) const {
  const Mapping& keys = *this;
  std::vector<Field> given{keys["u"], keys["U"], keys["half_width"]};
  std::erase_if(given, [](const Field& one) { return !one; });
  if (given.size() > 1 || (given.empty() && required) || bool(keys["U"]) != bool(keys["k"]) ||
      (keys["distribution"] && !keys["half_width"])) {
    field_.error(fmt::format("the uncertainty of '{}' is unclear", field_.name()),
                 "Give one of: 'u' (standard); 'U' (expanded) with its 'k'; 'half_width', and its "
                 "'distribution' unless that is rectangular");
    return std::nullopt;
  }
  if (given.empty()) return Uncertain<double>{0, 0};
  if (!given[0].is(Node::Kind::scalar)) return std::nullopt;
  auto result = given[0].spread_in_base_unit(dimension, most);
  if (!result) return std::nullopt;
  result->u /= keys["k"].number(1, 15).value_or(1);
  if (!keys["half_width"]) return result;
  result->shape = keys["distribution"]
                      .choice<Distribution>({{"rectangular", Distribution::rectangular},
                                             {"triangular", Distribution::triangular},
                                             {"u-shaped", Distribution::u_shaped}})
                      .value_or(Distribution::rectangular);
  constexpr std::array squared_divisors{1.0, 3.0, 6.0, 2.0};
  result->u /= std::sqrt(squared_divisors.at(static_cast<std::size_t>(result->shape)));
  return result;
}

std::optional<std::size_t> Field::word_among(const std::vector<std::string_view>& words) const {
  const auto written = text();
  if (!written) return std::nullopt;
  const auto found = std::ranges::find(words, lower_case(*written), lower_case);
  if (found != words.end()) return static_cast<std::size_t>(found - words.begin());
  error(fmt::format("'{}' cannot be '{}'", name_, *written), suggest(*written, words));
  return std::nullopt;
}

std::optional<std::size_t> Field::name_among(const std::vector<std::string_view>& names,
                                             std::string_view what) const {
  const auto written = text();
  if (!written) return std::nullopt;
  const auto found = std::ranges::find(names, *written);
  if (found != names.end()) return static_cast<std::size_t>(found - names.begin());
  error(fmt::format("unknown {} '{}'", what, *written), suggest(*written, names));
  return std::nullopt;
}

std::vector<Field> Field::items() const {
  if (is_scalar()) return {*this};
  std::vector<Field> fields;
  if (!is(Node::Kind::list)) return fields;
  for (const Node& child : node_->children) {
    fields.emplace_back(&child, name_, Location{where_.file, child.line}, *diagnostics_);
  }
  return fields;
}

std::vector<std::string> Field::texts() const {
  std::vector<std::string> all;
  for (const Field& item : items()) all.push_back(item.text().value_or(""));
  return all;
}

std::vector<Field> Field::numeric_items() const {
  std::vector<Field> fields = items();
  // In [22.1,743.7] the points show what the comma means. In [22,1, 743,7] nothing does.
  for (std::size_t i = 1; i < fields.size(); ++i) {
    const bool has_point =
        (fields[i - 1].node_->text + fields[i].node_->text).find('.') != std::string::npos;
    if (!fields[i].node_->after_digit_and_comma || has_point) continue;
    report_comma(fields[i]);
    return {};
  }
  return fields;
}

std::vector<std::pair<Field, Field>> Field::entries() const {
  std::vector<std::pair<Field, Field>> pairs;
  if (!is(Node::Kind::mapping)) return pairs;
  for (std::size_t i = 0; i < node_->children.size(); i += 2) {
    const Node& key = node_->children[i];
    const Node& value = node_->children[i + 1];
    const Field key_field(&key, "a key", {where_.file, key.line}, *diagnostics_);
    if (key.after_digit_and_comma && value.kind == Node::Kind::empty) {
      report_comma(key_field);
      if (!pairs.empty()) pairs.back().second.node_ = nullptr;  // It holds half a number.
    } else if (const auto name = key_field.text()) {
      pairs.emplace_back(key_field, Field(&value, *name, key_field.where_, *diagnostics_));
    }
  }
  return pairs;
}

Mapping::Mapping(const Field& field, std::vector<std::string_view> keys)
    : field_(field), keys_(std::move(keys)) {
  for (const auto& [key, value] : field.entries()) {
    if (std::ranges::find(keys_, value.name()) != keys_.end()) {
      values_.push_back(value);
    } else if (value.name() == "<<") {
      key.error("merging with '<<' is not supported", "Write the keys out");
    } else {
      key.error(fmt::format("unknown key '{}' in {}", value.name(), field.name()),
                suggest(value.name(), keys_));
    }
  }
}

Field Mapping::operator[](std::string_view key) const {
  if (std::ranges::find(keys_, key) == keys_.end()) {
    throw std::logic_error(fmt::format("the key '{}' is not declared", key));
  }
  const auto found = std::ranges::find(values_, key, &Field::name);
  if (found != values_.end()) return *found;
  return {nullptr, std::string(key), field_.where(), field_.diagnostics()};
}

Field Mapping::require(std::string_view key, std::string_view example) const {
  const bool written = std::ranges::find(values_, key, &Field::name) != values_.end();
  if (!written && field_.is_mapping()) {
    field_.error(fmt::format("'{}' is missing from {}", key, field_.name()),
                 fmt::format("Add it, for example '{}: {}'", key, example));
  }
  return (*this)[key];
}

}  // namespace borda
