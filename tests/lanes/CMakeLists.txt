# The command, with the kernels of eight lanes as its baseline, so that any processor can run what
# AVX-512 runs. The tests build it when they first need it.
get_target_property(command ohmstar SOURCES)
list(TRANSFORM command PREPEND ${PROJECT_SOURCE_DIR}/apps/ohmstar/)

# The linker takes these kernels in place of the library's.
add_executable(eight_lanes EXCLUDE_FROM_ALL ${command} ${PROJECT_SOURCE_DIR}/codelets/backends/rows.c)
target_compile_definitions(eight_lanes PRIVATE LANES=8 ROW_KERNELS=rows_baseline ROWS_UNSPECIALISED)
target_compile_options(eight_lanes PRIVATE -O1 -fno-math-errno -ffp-contract=off -Wno-psabi)
target_link_libraries(eight_lanes PRIVATE ohmstar_core)
set_target_properties(eight_lanes PROPERTIES EXPORT_COMPILE_COMMANDS OFF
                      RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
