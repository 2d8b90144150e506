cmake_minimum_required(VERSION 3.22)
project(borda VERSION 0.2.0 LANGUAGES CXX)

option(BORDA_TESTS "Build the tests" OFF)
option(BORDA_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(BORDA_WERROR "Treat warnings in the source as errors" OFF)
option(CMAKE_UNITY_BUILD "Compile many sources as one file, which is several times faster" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
# Outside core/, the program waits for instruments and disks. More would only slow the build.
set(CMAKE_CXX_FLAGS_RELEASE "-O1 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(pugixml REQUIRED)
find_package(spdlog REQUIRED)
find_package(SQLite3 3.37 REQUIRED)
find_package(Threads REQUIRED)
find_package(yaml-cpp REQUIRED)
find_path(mustache_headers kainjow/mustache.hpp REQUIRED)
pkg_check_modules(nettle REQUIRED IMPORTED_TARGET nettle)
pkg_check_modules(systemd REQUIRED IMPORTED_TARGET libsystemd)
pkg_check_modules(xlsxwriter REQUIRED IMPORTED_TARGET xlsxwriter)
pkg_check_modules(zip REQUIRED IMPORTED_TARGET libzip)

# No fused multiply-add, so that a stored run gives the same digits on every processor.
add_compile_options(-ffp-contract=off)
add_compile_definitions(_GLIBCXX_ASSERTIONS)
if(CMAKE_UNITY_BUILD)
  add_compile_options(-Wno-subobject-linkage) # It would take each source for a header.
endif()
if(BORDA_SANITIZE)
  set(CMAKE_CXX_FLAGS_DEBUG "-g1")
  # UBSan would test every use of a pointer, which is most of the time of building and of testing.
  # AddressSanitizer still stops at a null one. Relocating the rest would slow every start.
  add_compile_options(-fsanitize=address,undefined -fno-sanitize=null,alignment,vptr
                      -fno-sanitize-recover=all -fno-pie)
  add_link_options(-fsanitize=address,undefined -no-pie)
endif()

set(BORDA_WARNINGS
    -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wold-style-cast
    -Wnon-virtual-dtor -Woverloaded-virtual -Wdouble-promotion -Wimplicit-fallthrough
    -Werror=switch # A switch without a default is how every case is known to be handled.
    -Wno-missing-field-initializers # Designated initialisers leave members out on purpose.
    $<$<BOOL:${BORDA_WERROR}>:-Werror>)

# Parsing these would be most of the build. scripts/lint compiles without them.
set(BORDA_COMMON_HEADERS
    <algorithm> <array> <chrono> <cmath> <coroutine> <functional> <map> <memory> <optional> <set>
    <span> <stdexcept> <string> <variant> <vector>)

# The sources in and below the calling folder that match the patterns, but for main.cpp. A unity
# build shares them evenly among `units` files, since parsing headers again is most of its time.
function(borda_sources target units)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  list(LENGTH sources count)
  math(EXPR batch "${count} / ${units} + 1")
  target_sources(${target} PRIVATE ${sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD_BATCH_SIZE ${batch})
endfunction()

# A static library of the calling folder. Further arguments are headers to precompile.
function(borda_library name units)
  add_library(${name} STATIC)
  borda_sources(${name} ${units} *.cpp)
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_compile_options(${name} PRIVATE ${BORDA_WARNINGS})
  if(NOT CMAKE_UNITY_BUILD OR units GREATER 1)
    target_precompile_headers(${name} PRIVATE ${BORDA_COMMON_HEADERS} ${ARGN})
  endif()
endfunction()

add_subdirectory(core)
add_subdirectory(drivers)
add_subdirectory(daemon)
include(scripts/packaging/install.cmake)

if(BORDA_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
