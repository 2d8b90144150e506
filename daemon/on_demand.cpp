#include "daemon/on_demand.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include <array>
#include <stdexcept>

namespace borda {

void* find_function(SharedLibrary library, const char* name) {
  constexpr std::array files{BORDA_ON_DEMAND};  // Those whose headers were compiled in.
  const char* file = files.at(static_cast<std::size_t>(library));
  void* handle = dlopen(file, RTLD_LAZY);
  void* function = handle == nullptr ? nullptr : dlsym(handle, name);
  if (function == nullptr) {
    throw std::runtime_error(
        fmt::format("cannot load {}: {}. Install that library.", file, dlerror()));
  }
  return function;
}

}  // namespace borda
