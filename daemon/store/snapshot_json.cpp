#include "daemon/store/snapshot_json.h"

#include <nlohmann/json.hpp>

#include <charconv>
#include <stdexcept>

#include "daemon/store/chain.h"

namespace borda {
namespace {

Json file_json(const SourceFile& file) {
  return {{"path", file.path}, {"hex", to_hex(file.bytes)}};
}

SourceFile to_file(const Json& json) {
  SourceFile file{json.at("path").get<std::string>(), {}};
  const auto& hex = json.at("hex").get_ref<const std::string&>();
  for (std::size_t i = 0; i < hex.size(); i += 2) {
    unsigned char byte = 0;
    const char* end = hex.data() + std::min(i + 2, hex.size());
    if (std::from_chars(hex.data() + i, end, byte, 16).ptr != hex.data() + i + 2) {
      throw std::invalid_argument("a file is not in hexadecimal");
    }
    file.bytes += static_cast<char>(byte);
  }
  return file;
}

}  // namespace

Json files_json(const Snapshot& snapshot) {
  Json json{{"main", file_json(snapshot.main)}, {"named", Json::object()}};
  for (const auto& [name, file] : snapshot.named) json["named"][name] = file_json(file);
  return json;
}

Snapshot files_from(const Json& json) {
  Snapshot snapshot{to_file(json.at("main")), {}};
  for (const auto& item : json.at("named").items()) {
    if (item.key().empty()) throw std::invalid_argument("a file has no name");
    snapshot.named[item.key()] = to_file(item.value());
  }
  return snapshot;
}

}  // namespace borda
