#include "daemon/store/chain.h"

#include <fmt/core.h>
#include <nettle/sha2.h>

#include <array>
#include <bit>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace borda {
namespace {

void append_number(std::string& out, std::uint64_t number) {
  std::array<char, 8> bytes{};
  for (std::size_t i = 0; i < bytes.size(); ++i)
    bytes[i] = static_cast<char>(number >> (56 - 8 * i) & 0xFFU);
  out.append(bytes.data(), bytes.size());
}

struct Encoder {
  std::string& out;

  void head(char type, std::size_t length) const {
    out += type;
    append_number(out, length);
  }
  void operator()(sql::Null /*null*/) const { head('n', 0); }
  void operator()(std::int64_t value) const {
    head('i', 8);
    append_number(out, static_cast<std::uint64_t>(value));
  }
  void operator()(double value) const {
    head('r', 8);
    append_number(out, std::bit_cast<std::uint64_t>(value));
  }
  void operator()(const std::string& text) const {
    head('t', text.size());
    out += text;
  }
  void operator()(const sql::Blob& blob) const {
    head('b', blob.bytes.size());
    out += blob.bytes;
  }
};

std::string digest_of(std::string_view message) {
  sha256_ctx context{};
  sha256_init(&context);
  sha256_update(&context, message.size(), reinterpret_cast<const std::uint8_t*>(message.data()));
  std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest{};
  sha256_digest(&context, digest.size(), digest.data());
  return {digest.begin(), digest.end()};
}

}  // namespace

std::string next_hash(std::string_view previous, std::span<const sql::Value> values) {
  std::string message(previous);
  message.reserve(1024);
  for (const sql::Value& value : values) std::visit(Encoder{message}, value);
  return digest_of(message);
}

std::string sha256_of(std::string_view bytes) {
  return to_hex(digest_of(bytes));
}

std::string sha256_of_file(const std::string& path) {
  std::error_code error;
  std::ifstream file;
  if (std::filesystem::is_regular_file(path, error)) file.open(path, std::ios::binary);
  if (!file.is_open())
    throw std::runtime_error(fmt::format("cannot read '{}'. Check the path.", path));
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return sha256_of(bytes.view());
}

std::string to_hex(std::string_view bytes) {
  std::string hex;
  for (const char byte : bytes) hex += fmt::format("{:02x}", static_cast<unsigned char>(byte));
  return hex;
}

}  // namespace borda
