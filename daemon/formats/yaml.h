#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "daemon/formats/diagnostics.h"
#include "daemon/model/snapshot.h"

namespace borda {

/// A YAML value. Scalars stay text: only the reader of a key knows what they should mean.
struct Node {
  enum class Kind { empty, scalar, list, mapping };

  Kind kind = Kind::empty;
  std::string text;
  std::vector<Node> children;  ///< Of a mapping: key, value, key, value, ...
  int line = 0;
  /// It follows a comma that stands between two digits, as the 5 of `[1,5]` does.
  bool after_digit_and_comma = false;

  /// The value of a key of this mapping, or null.
  [[nodiscard]] const Node* find(std::string_view key) const;
  [[nodiscard]] Node* find(std::string_view key);

  // For documents that the program writes.
  [[nodiscard]] static Node scalar(std::string text) { return {Kind::scalar, std::move(text)}; }
  [[nodiscard]] static Node list(const std::vector<std::string>& texts);
  /// The value of a key, which is added if need be. That makes this a mapping, and may move its
  /// other values.
  Node& operator[](std::string_view key);
  /// Makes this a list.
  Node& append(Node item);
  void erase(std::string_view key);
};

/// Parses one YAML document, with its aliases expanded. Repeated keys are reported.
/// Throws InputError if it cannot be parsed, nests more than 32 deep or has over a million values.
[[nodiscard]] Node parse_document(const SourceFile& file, Diagnostics& diagnostics);

[[nodiscard]] std::string to_yaml(const Node& node);

}  // namespace borda
