#include "daemon/on_demand.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include <array>
#include <atomic>
#include <stdexcept>

namespace borda {

void* find_function(SharedLibrary library, const char* name) {
  constexpr std::array files{BORDA_ON_DEMAND};  // Those whose headers were compiled in.
  static std::array<std::atomic<void*>, files.size()> handles{};
  const auto index = static_cast<std::size_t>(library);
  std::atomic<void*>& handle = handles.at(index);
  if (handle == nullptr) handle = dlopen(files.at(index), RTLD_LAZY);
  void* function = handle == nullptr ? nullptr : dlsym(handle, name);
  if (function == nullptr) {
    throw std::runtime_error(
        fmt::format("cannot load {}: {}. Install that library.", files.at(index), dlerror()));
  }
  return function;
}

}  // namespace borda
