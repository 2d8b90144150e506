# What `cmake --install` puts where, and the Debian package that scripts/package makes of it.
include(GNUInstallDirs)

set(data ${CMAKE_INSTALL_DATADIR}/borda)
install(TARGETS borda)
install(DIRECTORY config/ DESTINATION ${data}/examples)
install(DIRECTORY schema/ DESTINATION ${data}/schema)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN borda.1 EXCLUDE)
install(FILES README.md CHANGELOG.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
# The manual links to these by their places in the source tree.
install(DIRECTORY tests/published tests/transcripts DESTINATION ${CMAKE_INSTALL_DOCDIR}/tests)
file(RELATIVE_PATH data_from_manual /${CMAKE_INSTALL_DOCDIR} /${data})
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/links)
file(CREATE_LINK ${data_from_manual}/examples ${PROJECT_BINARY_DIR}/links/config SYMBOLIC)
file(CREATE_LINK ${data_from_manual}/schema ${PROJECT_BINARY_DIR}/links/schema SYMBOLIC)
install(FILES ${PROJECT_BINARY_DIR}/links/config ${PROJECT_BINARY_DIR}/links/schema
        DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES docs/borda.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${CMAKE_CURRENT_LIST_DIR}/borda.bash RENAME borda
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES systemd/70-borda.rules DESTINATION lib/udev/rules.d)
install(FILES systemd/borda.sysusers RENAME borda.conf DESTINATION lib/sysusers.d)

# The unit names the program and its settings by their full paths. The prefix may be chosen as late
# as at the installation, and settings that are there already are their owner's.
install(CODE "set(top \"${PROJECT_SOURCE_DIR}\")" CODE [[
  set(etc ${CMAKE_INSTALL_PREFIX}/etc)
  if(CMAKE_INSTALL_PREFIX STREQUAL /usr)
    set(etc /etc)
  endif()
  if(NOT EXISTS $ENV{DESTDIR}${etc}/borda/daemon.yaml)
    file(INSTALL ${top}/config/daemon.yaml DESTINATION ${etc}/borda)
  endif()
  set(units ${CMAKE_INSTALL_PREFIX}/lib/systemd/system)
  file(INSTALL ${top}/systemd/borda.service DESTINATION ${units})
  file(READ ${top}/systemd/borda.service unit)
  string(REPLACE " /etc/borda/" " ${etc}/borda/" unit "${unit}")
  string(REPLACE "=/usr/bin/" "=${CMAKE_INSTALL_PREFIX}/bin/" unit "${unit}")
  file(WRITE $ENV{DESTDIR}${units}/borda.service "${unit}")
]])

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Runs mass comparators unattended, and solves weighing designs")
set(CPACK_PACKAGE_DESCRIPTION
    "Borda drives comparators, load exchangers and climate stations, logs every\nraw reading to SQLite, and gives masses with their full uncertainty.")
set(CPACK_PACKAGE_CONTACT "The Borda project")
set(CPACK_PACKAGING_INSTALL_PREFIX /usr)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "systemd | systemd-standalone-sysusers")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
foreach(name conffiles postinst prerm)
  list(APPEND CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/${name})
endforeach()
# With DESTDIR, the settings can go to /etc while all else is under /usr.
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
include(CPack)
