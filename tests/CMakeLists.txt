find_package(GTest REQUIRED)
# The one that has the distribution's packages, whatever comes first on the PATH.
if(EXISTS /usr/bin/python3 AND NOT Python3_EXECUTABLE)
  set(Python3_EXECUTABLE /usr/bin/python3)
endif()
find_package(Python3 REQUIRED COMPONENTS Interpreter)
include(GoogleTest)

# The tests' own code is not worth optimising.
add_compile_options(-O0 -Wall -Wextra -Wno-missing-field-initializers)

add_library(borda_test_support STATIC)
borda_sources(borda_test_support 1 support/*.cpp)
target_link_libraries(borda_test_support PUBLIC borda_daemon SQLite::SQLite3)
target_compile_definitions(borda_test_support PRIVATE BORDA_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_precompile_headers(borda_test_support PRIVATE ${BORDA_COMMON_HEADERS} <fmt/format.h>)

add_executable(borda_tests)
borda_sources(borda_tests 4 *_test.cpp fuzz/targets.cpp)
target_link_libraries(borda_tests PRIVATE borda_test_support GTest::gmock GTest::gtest_main)
target_precompile_headers(borda_tests PRIVATE ${BORDA_COMMON_HEADERS} <fmt/format.h>
                          <gmock/gmock.h> <nlohmann/json.hpp>)
gtest_discover_tests(borda_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                     PROPERTIES TIMEOUT 600)

# The whole program, in real time, against instruments that share no code with it.
file(GLOB program_tests CONFIGURE_DEPENDS program/test_*.py)
# Three of these read and solve the same kinds of scheme many times over, and three are about
# files that it has written. The sanitizers cannot run under the unit's restrictions.
if(BORDA_SANITIZE)
  list(FILTER program_tests EXCLUDE REGEX "/test_(verdicts|schemas|jobs|installation|manual|browser|service)\\.py$")
endif()
foreach(file IN LISTS program_tests)
  cmake_path(GET file STEM name)
  add_test(NAME program.${name} COMMAND Python3::Interpreter -B -m unittest --verbose ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/program)
  set_tests_properties(program.${name} PROPERTIES ENVIRONMENT BORDA=$<TARGET_FILE:borda>
                       TIMEOUT 600)
endforeach()

file(GLOB benchmarks CONFIGURE_DEPENDS benchmarks/*.cpp)
foreach(file IN LISTS benchmarks)
  cmake_path(GET file STEM name)
  add_executable(benchmark_${name} EXCLUDE_FROM_ALL ${file})
  target_link_libraries(benchmark_${name} PRIVATE borda_test_support)
  set_target_properties(benchmark_${name} PROPERTIES UNITY_BUILD OFF)
endforeach()
