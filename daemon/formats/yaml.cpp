#include "daemon/formats/yaml.h"

#include <fmt/core.h>
#include <yaml-cpp/emitter.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <utility>

#include "daemon/formats/encoding.h"

namespace borda {
namespace {

/// Our choice, far beyond any scheme. They bound the stack, and what aliases can expand to.
constexpr std::size_t deepest = 32;
constexpr std::size_t most_values = 1'000'000;
constexpr std::size_t most_text = 4 * largest_file;

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

/// Builds our own tree from the parser's events. yaml-cpp's tree hides repeated keys, lets aliases
/// form loops and reads numbers by the locale.
class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(std::string file, std::string_view text, Diagnostics& diagnostics)
      : file_(std::move(file)), text_(text), diagnostics_(diagnostics) {}

  Node take() { return std::move(root_); }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add({.line = mark.line + 1}, anchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    const auto at = static_cast<std::size_t>(mark.pos);
    const bool split = at >= 2 && at < text_.size() && is_digit(text_[at - 2]) &&
                       text_[at - 1] == ',' && is_digit(text_[at]);
    add({Node::Kind::scalar, value, {}, mark.line + 1, split}, anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) {
      throw InputError(at(mark.line + 1), "this alias is inside its own anchor",
                       "Write the value out");
    }
    count_copy(found->second, mark.line + 1, open_.size());
    add(found->second, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::list, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Node::Kind::mapping, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override {
    report_repeated_keys(open_.back().first);
    close();
  }

 private:
  [[nodiscard]] Location at(int line) const { return {file_, line}; }

  void count(const Node& node, int line, std::size_t depth) {
    text_size_ += node.text.size();
    if (++values_ <= most_values && text_size_ <= most_text && depth <= deepest) return;
    throw InputError(at(line),
                     "the file nests more than 32 deep or expands to over a million values",
                     "Check its brackets and aliases");
  }

  void count_copy(const Node& node, int line, std::size_t depth) {
    count(node, line, depth);
    for (const Node& child : node.children) count_copy(child, line, depth + 1);
  }

  void add(Node node, YAML::anchor_t anchor) {
    count(node, node.line, open_.size());
    if (anchor != YAML::NullAnchor) {
      count_copy(node, node.line, 0);
      anchors_[anchor] = node;
    }
    if (!open_.empty()) return open_.back().first.children.push_back(std::move(node));
    if (node.kind == Node::Kind::empty) return;
    if (root_.kind != Node::Kind::empty) {
      throw InputError(at(node.line), "a second YAML document starts here",
                       "Remove the '---' before it, or move it to a file of its own");
    }
    root_ = std::move(node);
  }

  void open(Node::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    open_.emplace_back(Node{.kind = kind, .line = mark.line + 1}, anchor);
    count({}, mark.line + 1, open_.size());
  }

  void close() {
    auto [node, anchor] = std::move(open_.back());
    open_.pop_back();
    add(std::move(node), anchor);
  }

  void report_repeated_keys(const Node& mapping) {
    std::map<std::string_view, int> seen;
    for (std::size_t i = 0; i < mapping.children.size(); i += 2) {
      const Node& key = mapping.children[i];
      const auto [first, is_new] = seen.emplace(key.text, key.line);
      if (is_new || key.after_digit_and_comma) continue;
      diagnostics_.error(at(key.line),
                         fmt::format("the key '{}' is repeated; it first stands on line {}",
                                     key.text, first->second),
                         "Keep one of the two");
    }
  }

  std::string file_;
  std::string_view text_;
  Diagnostics& diagnostics_;
  std::vector<std::pair<Node, YAML::anchor_t>> open_;
  std::map<YAML::anchor_t, Node> anchors_;
  Node root_;
  std::size_t values_ = 0;
  std::size_t text_size_ = 0;
};

std::string remedy_for(const YAML::Exception& error, std::string_view text) {
  if (error.msg == YAML::ErrorMsg::UNKNOWN_ANCHOR) {
    return "Put a name that starts with '*' in quotes";
  }
  if (text.find("\n\t") != std::string_view::npos) return "Indent with blanks, not tabs";
  return "Check the indentation, brackets and quotes on this line and the ones before it";
}

void emit(YAML::Emitter& out, const Node& node) {
  if (node.kind == Node::Kind::empty) out << YAML::Null;
  if (node.kind == Node::Kind::scalar) out << node.text;
  if (node.kind != Node::Kind::list && node.kind != Node::Kind::mapping) return;
  const auto is_scalar = [](const Node& child) { return child.kind == Node::Kind::scalar; };
  const bool is_sides =
      node.children.size() == 4 && node.find("a") != nullptr && node.find("b") != nullptr;
  if (is_sides || ((node.children.size() <= 8 || node.kind == Node::Kind::list) &&
                   std::ranges::all_of(node.children, is_scalar)))
    out << YAML::Flow;
  out << (node.kind == Node::Kind::list ? YAML::BeginSeq : YAML::BeginMap);
  for (const Node& child : node.children) emit(out, child);
  out << (node.kind == Node::Kind::list ? YAML::EndSeq : YAML::EndMap);
}

template <class SomeNode>
SomeNode* find_in(SomeNode& mapping, std::string_view key) {
  if (mapping.kind != Node::Kind::mapping) return nullptr;
  for (std::size_t i = 0; i < mapping.children.size(); i += 2) {
    if (mapping.children[i].text == key) return &mapping.children[i + 1];
  }
  return nullptr;
}

}  // namespace

const Node* Node::find(std::string_view key) const {
  return find_in(*this, key);
}

Node* Node::find(std::string_view key) {
  return find_in(*this, key);
}

Node Node::list(const std::vector<std::string>& texts) {
  Node list{Kind::list};
  for (const std::string& one : texts) list.append(scalar(one));
  return list;
}

Node& Node::operator[](std::string_view key) {
  kind = Kind::mapping;
  if (Node* found = find(key)) return *found;
  children.push_back({Kind::scalar, std::string(key), {}, line});
  return children.emplace_back(Node{.line = line});
}

Node& Node::append(Node item) {
  kind = Kind::list;
  return children.emplace_back(std::move(item));
}

void Node::erase(std::string_view key) {
  const Node* value = find(key);
  if (value == nullptr) return;
  const auto at = children.begin() + (value - children.data());
  children.erase(at - 1, at + 1);
}

Node parse_document(const SourceFile& file, Diagnostics& diagnostics) {
  const std::string text = decode_text(file, diagnostics);
  std::istringstream stream(text);
  TreeBuilder builder(file.path, text, diagnostics);
  try {
    YAML::Parser parser(stream);
    // Ends at the latest with the limit on values: yaml-cpp can loop on a stray comma.
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    throw InputError({file.path, error.mark.line + 1}, "this is not valid YAML: " + error.msg,
                     remedy_for(error, text));
  }
  Node root = builder.take();
  if (root.kind != Node::Kind::mapping) {
    throw InputError({file.path, root.line},
                     root.kind == Node::Kind::empty ? "the file is empty"
                                                    : "the file holds no 'key: value' lines",
                     "Check that this is the right file; config/ has examples");
  }
  return root;
}

std::string to_yaml(const Node& node) {
  YAML::Emitter out;
  emit(out, node);
  return std::string(out.c_str()) + "\n";
}

}  // namespace borda
