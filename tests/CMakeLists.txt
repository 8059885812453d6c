pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)

# The harness and every test see all layers. From an archive a test takes only what it calls.
get_property(layers GLOBAL PROPERTY COTREE_LAYERS)
file(GLOB harness_sources CONFIGURE_DEPENDS harness/*.c ../benchmarks/common/true_error.c)
add_library(harness STATIC ${harness_sources})
target_link_libraries(harness PUBLIC ${layers} PkgConfig::cmocka PkgConfig::jansson
                      external::cxsparse)
# So that a test which main() does not list is noticed.
target_compile_options(harness PUBLIC -Wunused-function)
target_compile_definitions(harness PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           BINARY_DIR="${PROJECT_BINARY_DIR}")

# FOLDER/test_NAME.c is the program test_FOLDER_NAME, and FOLDER/test_NAME.sh a script that is
# given the source and build folders. Exit status 77 means skipped, for want of an optional program.
file(GLOB_RECURSE tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
     test_*.c test_*.sh)
foreach(path ${tests})
  string(REGEX REPLACE "/test_(.*)\\.(c|sh)$" "_\\1" name ${path})
  string(REPLACE "/" "_" name ${name})
  if(path MATCHES "\\.c$")
    add_executable(test_${name} ${path})
    target_link_libraries(test_${name} PRIVATE harness)
    if(path MATCHES "^cli/")
      add_dependencies(test_${name} cotree_cli)
    endif()
    add_test(NAME ${name} COMMAND test_${name})
  else()
    add_test(NAME ${name} COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/${path}"
             "${PROJECT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}")
  endif()
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()

# Built here too, so that the linters see them. install/test_install.sh builds the program as a user
# would, and formulations/test_manual_example.c includes the formulation.
add_library(example_formulation OBJECT ../docs/examples/formulation/all_currents.c)
target_link_libraries(example_formulation PRIVATE cotree_formulations)
add_executable(example_low_pass ../docs/examples/library/low_pass.c)
target_link_libraries(example_low_pass PRIVATE cotree)

if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/fuzz/CMakeLists.txt")
  add_subdirectory(fuzz)
endif()
