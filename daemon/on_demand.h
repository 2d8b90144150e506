#pragma once

/// A function of a library that few commands need: `ON_DEMAND(zip, zip_fopen)(archive, ...)`.
/// The library is loaded at first use, since loading these at the start would take longer than
/// solving a design does. Throws std::runtime_error if it is not installed.
#define ON_DEMAND(library, function)                                                               \
  ([] {                                                                                            \
    static void* const found = ::borda::find_function(::borda::SharedLibrary::library, #function); \
    return reinterpret_cast<decltype(&(function))>(found);                                         \
  }())

namespace borda {

enum class SharedLibrary { systemd, xlsxwriter, zip };

[[nodiscard]] void* find_function(SharedLibrary library, const char* name);

}  // namespace borda
