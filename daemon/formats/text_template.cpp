#include "daemon/formats/text_template.h"

#include <fmt/core.h>
#include <kainjow/mustache.hpp>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <charconv>

#include "drivers/text.h"

namespace borda {
namespace {

namespace mustache = kainjow::mustache;

Location place_at(const SourceFile& file, std::size_t offset) {
  if (offset > file.bytes.size()) return {file.path};
  return {file.path, 1 + static_cast<int>(std::ranges::count(
                             std::string_view(file.bytes).substr(0, offset), '\n'))};
}

/// The library's own context gives nothing for a misspelt name, which would leave a blank.
class StrictContext final : public mustache::basic_context<std::string> {
 public:
  StrictContext(const SourceFile& file, const Json& json, std::string (*escape)(std::string_view))
      : file_(file), escape_(escape), root_(converted(json)), scopes_(&root_) {}

  void push(const mustache::data* scope) override { scopes_.push(scope); }
  void pop() override { scopes_.pop(); }

  const mustache::data* get(const std::string& name) const override {
    // The built-in template asks for under a hundred names for each of at most 5000 weights.
    constexpr int most_lookups = 2'000'000;
    if (++lookups_ > most_lookups)
      throw InputError({file_.path}, "the template repeats too much",
                       "Check that no list is used inside itself");
    asked_.insert(name);
    if (const mustache::data* found = scopes_.get(name)) return found;
    const std::size_t dot = name.rfind('.');
    if (dot != std::string::npos && dot > 0) {
      if (const mustache::data* outer = get(name.substr(0, dot)); outer->is_false()) return outer;
    }
    const std::string last = name.substr(dot + 1);
    const std::vector<std::string_view> known(keys_.begin(), keys_.end());
    throw InputError(place_of_tag(name),
                     fmt::format("there is no '{:.100}' to fill in here", printable(name)),
                     keys_.contains(last) ? "It belongs to another section, so move it there"
                                          : suggest(last, known));
  }

  const mustache::data* get_partial(const std::string& name) const override {
    throw InputError(place_of_tag(name), "a template cannot include another",
                     "Put the whole template into one file");
  }

  [[nodiscard]] const std::set<std::string>& asked() const { return asked_; }

 private:
  mustache::data converted(const Json& json) {
    if (json.is_string() && !json.get_ref<const std::string&>().empty())
      return {escape_(json.get_ref<const std::string&>())};
    if (!json.is_structured()) return {json == true};
    mustache::data all(json.is_array() ? mustache::data::type::list : mustache::data::type::object);
    for (const auto& item : json.items()) {
      if (json.is_array()) {
        all.push_back(converted(item.value()));
      } else {
        all.set(*keys_.insert(item.key()).first, converted(item.value()));
      }
    }
    return all;
  }

  [[nodiscard]] Location place_of_tag(const std::string& name) const {
    const std::string_view text = file_.bytes;
    std::size_t at = text.find("{{");
    for (; at != std::string_view::npos; at = text.find("{{", at + 2)) {
      std::string_view tag = text.substr(at, text.find("}}", at) - at);
      tag.remove_prefix(std::min(tag.find_first_not_of("{#^&> "), tag.size()));
      if (trimmed(tag) == name) break;
    }
    return place_at(file_, at);
  }

  const SourceFile& file_;
  std::string (*escape_)(std::string_view);
  std::set<std::string> keys_;
  mustache::data root_;
  mustache::context<std::string> scopes_;
  mutable std::set<std::string> asked_;
  mutable int lookups_ = 0;
};

/// The library's message ends in " at " and an offset.
InputError syntax_error(const SourceFile& file, const std::string& message) {
  const std::size_t at = std::min(message.rfind(" at "), message.size());
  std::size_t offset = std::string::npos;
  if (at < message.size())
    std::from_chars(message.data() + at + 4, message.data() + message.size(), offset);
  return {place_at(file, offset),
          fmt::format("the template cannot be read: {:.200}", printable(message.substr(0, at))),
          "Close each {{ with }}, and each {{#name}} or {{^name}} with {{/name}}"};
}

}  // namespace

Location place_of_text(const SourceFile& file, std::string_view text) {
  return place_at(file, file.bytes.find(text));
}

FilledTemplate fill_template(const SourceFile& file, const Json& data,
                             std::string (*escape)(std::string_view)) {
  // The library follows sections by recursion, so their number must be bounded.
  constexpr std::ptrdiff_t most_signs = 4000;
  if (std::ranges::count(file.bytes, '#') + std::ranges::count(file.bytes, '^') > most_signs)
    throw InputError({file.path},
                     fmt::format("the template has over {} of the signs # and ^", most_signs),
                     "Put drawings into files of their own, as images");
  mustache::mustache parsed(file.bytes);
  if (!parsed.is_valid()) throw syntax_error(file, parsed.error_message());
  parsed.set_custom_escape([](const std::string& escaped_already) { return escaped_already; });
  StrictContext context(file, data, escape);
  std::string text = parsed.render(context);
  return {std::move(text), context.asked()};
}

}  // namespace borda
