file(GLOB embedded CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     ${PROJECT_SOURCE_DIR}/config/designs/*.yaml ${PROJECT_SOURCE_DIR}/config/profiles/*/*.yaml
     ${PROJECT_SOURCE_DIR}/config/starter/*.yaml ${PROJECT_SOURCE_DIR}/daemon/reports/html/*.css
     ${PROJECT_SOURCE_DIR}/config/job/* ${PROJECT_SOURCE_DIR}/config/certificate/*
     ${PROJECT_SOURCE_DIR}/config/lab.yaml ${PROJECT_SOURCE_DIR}/config/night.yaml
     ${PROJECT_SOURCE_DIR}/tests/published/*.yaml ${PROJECT_SOURCE_DIR}/tests/published/*.csv
     ${PROJECT_SOURCE_DIR}/tests/published/*.json
     ${PROJECT_SOURCE_DIR}/daemon/input/*.yaml ${PROJECT_SOURCE_DIR}/schema/[0-9]*.sql)
set(EMBEDDED "")
foreach(path IN LISTS embedded)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${path})
  file(READ ${PROJECT_SOURCE_DIR}/${path} text)
  string(APPEND EMBEDDED "{\"${path}\", R\"borda(${text})borda\"},\n")
endforeach()
configure_file(embedded.cpp.in embedded.cpp @ONLY)

borda_library(borda_daemon 2 <fmt/format.h> <nlohmann/json.hpp>)
target_sources(borda_daemon PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp PROPERTIES
                            SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(borda_daemon SYSTEM PRIVATE ${mustache_headers})
target_compile_definitions(borda_daemon PUBLIC BORDA_VERSION="${PROJECT_VERSION}")
target_link_libraries(borda_daemon
  PUBLIC borda_drivers nlohmann_json::nlohmann_json
  PRIVATE Boost::headers CLI11::CLI11 PkgConfig::nettle PkgConfig::systemd PkgConfig::xlsxwriter
          PkgConfig::zip pugixml::pugixml spdlog::spdlog SQLite::SQLite3 yaml-cpp)

add_executable(borda main.cpp)
target_compile_options(borda PRIVATE ${BORDA_WARNINGS})
target_link_libraries(borda PRIVATE borda_daemon)
set_target_properties(borda PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
