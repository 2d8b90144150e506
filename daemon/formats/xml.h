#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "daemon/formats/diagnostics.h"
#include "daemon/model/snapshot.h"

namespace borda {

/// An element of an XML file. Its name has no prefix, since a file may choose any.
struct XmlElement {
  std::string name;
  std::string text;  ///< On one line, with single blanks and none at either end.
  std::map<std::string, std::string> attributes;
  std::vector<XmlElement> children;
  int line = 0;

  /// The first at a path such as "a/b". If there is none, an empty one that counts as false.
  [[nodiscard]] const XmlElement& at(std::string_view path) const;
  [[nodiscard]] std::vector<const XmlElement*> all(std::string_view child) const;
  /// The words of an attribute. None if it is absent.
  [[nodiscard]] std::vector<std::string_view> words(const std::string& attribute) const;
  explicit operator bool() const { return !name.empty(); }
};

/// By its name, or by how it begins.
[[nodiscard]] bool is_xml(const SourceFile& file);

/// The root. Nothing is fetched and no entity is expanded: a file with a DOCTYPE is refused. Throws
/// InputError, also if it nests more than 32 deep or has over a million elements.
[[nodiscard]] XmlElement parse_xml(const SourceFile& file, Diagnostics& diagnostics);

}  // namespace borda
