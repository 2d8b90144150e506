#include "daemon/input/sources.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>

#include "daemon/embedded.h"

namespace borda {
namespace {

SourceFile read_file(const std::string& path, const Location& blame) {
  const auto fail = [&](const std::string& reason, const char* remedy) {
    return InputError(blame, fmt::format("cannot read '{}': {}", path, reason), remedy);
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rbe"),
                                                             std::fclose);
  SourceFile source{path, {}};
  std::array<char, 16384> block{};
  while (file && source.bytes.size() <= largest_file) {
    const std::size_t size = std::fread(block.data(), 1, block.size(), file.get());
    source.bytes.append(block.data(), size);
    if (size < block.size()) break;
  }
  if (!file || std::ferror(file.get()) != 0) {
    throw fail(
        std::generic_category().message(errno),
        "Check the path. A path that is written in a file is relative to that file's folder");
  }
  if (source.bytes.size() > largest_file) {
    throw fail("it is larger than 8 MiB", "Check that this is the right file");
  }
  return source;
}

}  // namespace

Sources Sources::from_disk(const std::string& path) {
  return {{read_file(path, {path}), {}}, Origin::disk};
}

Sources Sources::from_program(const std::string& folder, const std::string& name) {
  Snapshot snapshot;
  for (const EmbeddedFile& file : embedded_files(folder)) {
    const std::string own(file.path.substr(folder.size()));
    (own == name ? snapshot.main : snapshot.named[own]) = {own, std::string(file.text)};
  }
  return from_snapshot(std::move(snapshot));
}

const SourceFile& Sources::named(const std::string& path, const Location& where) {
  if (const auto found = snapshot_.named.find(path); found != snapshot_.named.end()) {
    return found->second;
  }
  if (origin_ != Origin::disk) {
    throw InputError(where, fmt::format("'{}' did not come with the scheme", path),
                     "Give the scheme again, with the files that it names");
  }
  const auto beside = std::filesystem::path(snapshot_.main.path).parent_path() / path;
  return snapshot_.named[path] = read_file(beside.string(), where);
}

const Choice& Sources::choice(const std::string& name, const std::function<Choice()>& choose) {
  const bool keeps = origin_ == Origin::store || origin_ == Origin::amendment;
  if (!keeps || !snapshot_.choices.contains(name)) snapshot_.choices[name] = choose();
  return snapshot_.choices.at(name);
}

const SourceFile& NamedFiles::get(const std::string& path, const Location& where) const {
  return sources_.named((std::filesystem::path(own_path_).parent_path() / path).string(), where);
}

}  // namespace borda
