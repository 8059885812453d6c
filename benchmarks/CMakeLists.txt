# Each NAME.c here is the program benchmark_NAME; common/ holds what they share.
get_property(layers GLOBAL PROPERTY COTREE_LAYERS)
file(GLOB shared_sources CONFIGURE_DEPENDS common/*.c)
file(GLOB programs CONFIGURE_DEPENDS *.c)
foreach(path ${programs})
  get_filename_component(name ${path} NAME_WE)
  add_executable(benchmark_${name} ${path} ${shared_sources})
  target_link_libraries(benchmark_${name} PRIVATE ${layers})
  target_compile_definitions(benchmark_${name} PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                             BINARY_DIR="${PROJECT_BINARY_DIR}")
  cotree_warnings(benchmark_${name})
endforeach()
