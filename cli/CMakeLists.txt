# The command line sees the public header and its own files, and nothing else.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_executable(cotree_cli ${sources})
target_include_directories(cotree_cli PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}"
                           "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(cotree_cli PRIVATE cotree PkgConfig::jansson Threads::Threads m)
cotree_warnings(cotree_cli)
file(RELATIVE_PATH library_from_program "${CMAKE_INSTALL_FULL_BINDIR}"
     "${CMAKE_INSTALL_FULL_LIBDIR}")
set_target_properties(cotree_cli PROPERTIES OUTPUT_NAME cotree
                      RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}"
                      INSTALL_RPATH "$ORIGIN/${library_from_program}")
install(TARGETS cotree_cli)

# commands/NAME.c defines NAME_command.
file(GLOB commands CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/commands" commands/*.c)
list(TRANSFORM commands REPLACE "(.*)\\.c" "X(\\1_command)")
list(JOIN commands " " commands)
file(CONFIGURE OUTPUT command_list.h CONTENT "#define COMMANDS(X) ${commands}\n")

# The program writes its own man page and completion, from the tables behind --help.
if(NOT CMAKE_CROSSCOMPILING)
  set(man_page "${PROJECT_BINARY_DIR}/cotree.1")
  set(completion "${PROJECT_BINARY_DIR}/cotree.bash")
  add_custom_command(OUTPUT "${man_page}" "${completion}" DEPENDS cotree_cli VERBATIM
                     COMMAND cotree_cli manual man -o "${man_page}"
                     COMMAND cotree_cli manual bash -o "${completion}")
  add_custom_target(manual ALL DEPENDS "${man_page}" "${completion}")
  install(FILES "${man_page}" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
  install(FILES "${completion}" RENAME cotree
          DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
endif()
