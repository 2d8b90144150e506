#include "daemon/formats/xml.h"

#include <fmt/format.h>
#include <pugixml.hpp>

#include <algorithm>

#include "daemon/formats/encoding.h"
#include "drivers/text.h"

namespace borda {
namespace {

/// What `<?xml ... encoding="ISO-8859-2"?>` names, unless that is Unicode.
std::string declared_code_page(std::string_view bytes) {
  std::string_view declaration = bytes.starts_with("<?xml")
                                     ? bytes.substr(0, std::min<std::size_t>(bytes.find("?>"), 200))
                                     : "";
  declaration.remove_prefix(std::min(declaration.find("encoding"), declaration.size()));
  const std::size_t first = declaration.find_first_of("\"'");
  if (first == std::string_view::npos) return "";
  const std::string name = lower_case(
      declaration.substr(first + 1, declaration.find(declaration[first], first + 1) - first - 1));
  return name.starts_with("utf") ? "" : printable(name);
}

std::string on_one_line(std::string text) {
  std::ranges::replace_if(
      text, [](char c) { return c == '\n' || c == '\r'; }, ' ');
  return fmt::format("{}", fmt::join(words_of(text), " "));
}

class XmlConverter {
 public:
  XmlConverter(const std::string& path, std::string_view text) : path_(path), text_(text) {}

  /// Offsets must come in rising order.
  Location place(std::ptrdiff_t offset) {
    const std::size_t end = std::clamp(
        static_cast<std::size_t>(std::max<std::ptrdiff_t>(offset, 0)), counted_, text_.size());
    line_ += static_cast<int>(std::ranges::count(text_.substr(counted_, end - counted_), '\n'));
    counted_ = end;
    return {path_, line_};
  }

  XmlElement convert(pugi::xml_node node, int depth) {
    // Our choice, far beyond any DCC. They bound the stack and the memory.
    constexpr int deepest = 32;
    constexpr int most_elements = 1'000'000;
    const Location where = place(node.offset_debug());
    if (depth > deepest || ++elements_ > most_elements)
      throw InputError(
          where, depth > deepest ? "this nests over 32 deep" : "there are over a million elements",
          "Check that this is the right file");
    const std::string_view name = node.name();
    XmlElement element{.name = std::string(name.substr(name.find(':') + 1)), .line = where.line};
    for (const pugi::xml_attribute one : node.attributes()) {
      if (!element.attributes.emplace(one.name(), one.value()).second)
        throw InputError(where, "this element has an attribute twice, so the file is not valid XML",
                         "Use the file as it was issued");
    }
    for (const pugi::xml_node child : node.children()) {
      if (child.type() == pugi::node_element) element.children.push_back(convert(child, depth + 1));
      if (child.type() == pugi::node_pcdata || child.type() == pugi::node_cdata)
        element.text += child.value();
    }
    element.text = on_one_line(std::move(element.text));
    return element;
  }

 private:
  const std::string& path_;
  std::string_view text_;
  std::size_t counted_ = 0;
  int line_ = 1;
  int elements_ = 0;
};

}  // namespace

const XmlElement& XmlElement::at(std::string_view path) const {
  static const XmlElement none;
  const XmlElement* element = this;
  for (const std::string_view step : split(path, '/')) {
    const auto found = std::ranges::find(element->children, step, &XmlElement::name);
    if (found == element->children.end()) return none;
    element = &*found;
  }
  return *element;
}

std::vector<const XmlElement*> XmlElement::all(std::string_view child) const {
  std::vector<const XmlElement*> found;
  for (const XmlElement& one : children) {
    if (one.name == child) found.push_back(&one);
  }
  return found;
}

std::vector<std::string_view> XmlElement::words(const std::string& attribute) const {
  const auto found = attributes.find(attribute);
  return words_of(found == attributes.end() ? std::string_view() : found->second);
}

bool is_xml(const SourceFile& file) {
  std::string_view start = file.bytes;
  consume(start, "\uFEFF");
  return lower_case(file.path).ends_with(".xml") || start.starts_with("<?xml");
}

XmlElement parse_xml(const SourceFile& file, Diagnostics& diagnostics) {
  const std::string text = decode_text(file, diagnostics, declared_code_page(file.bytes));
  pugi::xml_document document;
  const pugi::xml_parse_result parsed = document.load_buffer(
      text.data(), text.size(), pugi::parse_default | pugi::parse_doctype, pugi::encoding_utf8);
  XmlConverter converter(file.path, text);
  constexpr const char* remedy = "Use the file as it was issued, or type its values in";
  if (!parsed)
    throw InputError(
        converter.place(parsed.offset),
        fmt::format("this XML is incomplete or damaged: {}", lower_case(parsed.description())),
        remedy);
  for (const pugi::xml_node node : document.children()) {
    if (node.type() == pugi::node_doctype)
      throw InputError(converter.place(node.offset_debug()),
                       "a DOCTYPE is not allowed, since its entities could name other files",
                       remedy);
    if (node.type() == pugi::node_element && node != document.document_element())
      throw InputError(converter.place(node.offset_debug()), "a second document begins here",
                       "Put each document into a file of its own");
  }
  return converter.convert(document.document_element(), 1);
}

}  // namespace borda
