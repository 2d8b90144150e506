#include "daemon/text/files.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <system_error>

namespace borda {

void write_whole_file(const std::string& path, std::string_view bytes) {
  const std::string partial = fmt::format("{}.{}.partial", path, getpid());
  std::FILE* file = std::fopen(partial.c_str(), "wbe");
  const bool good = file != nullptr &&
                    std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size() &&
                    std::fflush(file) == 0 && fsync(fileno(file)) == 0;
  int error = errno;
  if (file != nullptr) std::fclose(file);
  if (good && std::rename(partial.c_str(), path.c_str()) == 0) return;
  if (good) error = errno;
  std::remove(partial.c_str());
  throw std::system_error(error, std::generic_category(), "cannot write " + path);
}

}  // namespace borda
