file(GLOB embedded CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     ${PROJECT_SOURCE_DIR}/config/designs/*.yaml ${PROJECT_SOURCE_DIR}/config/profiles/*/*.yaml
     ${PROJECT_SOURCE_DIR}/config/starter/*.yaml ${PROJECT_SOURCE_DIR}/daemon/reports/html/*.css
     ${PROJECT_SOURCE_DIR}/schema/[0-9]*.sql)
set(EMBEDDED "")
foreach(path IN LISTS embedded)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${path})
  file(READ ${PROJECT_SOURCE_DIR}/${path} text)
  string(APPEND EMBEDDED "{\"${path}\", R\"borda(${text})borda\"},\n")
endforeach()
configure_file(embedded.cpp.in embedded.cpp @ONLY)

borda_library(borda_daemon <fmt/format.h> <nlohmann/json.hpp>)
target_sources(borda_daemon PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
target_compile_definitions(borda_daemon PUBLIC BORDA_VERSION="${PROJECT_VERSION}")
target_link_libraries(borda_daemon
  PUBLIC borda_drivers nlohmann_json::nlohmann_json
  PRIVATE Boost::headers CLI11::CLI11 PkgConfig::nettle pugixml::pugixml spdlog::spdlog
          SQLite::SQLite3 yaml-cpp ${CMAKE_DL_LIBS})

# These are not linked: see on_demand.h, whose order they follow.
set(on_demand "")
foreach(library systemd xlsxwriter zip)
  target_include_directories(borda_daemon SYSTEM PRIVATE ${${library}_INCLUDE_DIRS})
  list(GET ${library}_LINK_LIBRARIES 0 path)
  file(REAL_PATH ${path} path)
  string(REGEX MATCH "lib${library}\\.so\\.[0-9]+" file ${path})
  list(APPEND on_demand ${file})
endforeach()
set(BORDA_ON_DEMAND ${on_demand} PARENT_SCOPE)
list(JOIN on_demand "\",\"" files)
set_source_files_properties(on_demand.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON
                            COMPILE_DEFINITIONS "BORDA_ON_DEMAND=\"${files}\"")

add_executable(borda main.cpp)
target_compile_options(borda PRIVATE ${BORDA_WARNINGS})
target_link_libraries(borda PRIVATE borda_daemon)
set_target_properties(borda PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
