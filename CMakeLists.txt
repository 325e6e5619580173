cmake_minimum_required(VERSION 3.20)
project(Ohmstar VERSION 0.3.0 LANGUAGES C
        DESCRIPTION "Fourth-order resistive relativistic MHD on StarPU")

option(OHMSTAR_CUDA "Build the CUDA kernels where nvcc and StarPU allow" ON)
option(OHMSTAR_OPENCL "Build the OpenCL kernels where StarPU allows" ON)
option(OHMSTAR_SIMGRID "Build against a StarPU that simulates a node; see scripts/simulate" OFF)
option(OHMSTAR_TESTS "Build the tests" ON)
option(OHMSTAR_STAND_IN "Offer the tests' stand-ins for CUDA and AVX-512 even without OHMSTAR_TESTS" OFF)
option(OHMSTAR_WERROR "Treat warnings as errors" OFF)
option(OHMSTAR_SANITIZE "Build with ASan and UBSan" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

include(cmake/Dependencies.cmake)

set(c_options -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes)
if(CMAKE_C_COMPILER_ID MATCHES Clang)
  # The kernels join masks with | to stay free of branches, and their unrolling is only a hint.
  list(APPEND c_options -Wno-bitwise-instead-of-logical -Wno-pass-failed)
endif()
if(OHMSTAR_WERROR)
  list(APPEND c_options -Werror)
endif()
if(OHMSTAR_SANITIZE)
  include(cmake/Sanitizers.cmake)
endif()
add_compile_options("$<$<COMPILE_LANGUAGE:C>:${c_options}>")
add_compile_definitions(_GNU_SOURCE)

# The whole library with its private symbols, for the tests. Each folder adds its own sources.
add_library(ohmstar_core STATIC src/base/error.c)
target_include_directories(ohmstar_core PUBLIC include src codelets)
target_compile_definitions(ohmstar_core PUBLIC OHMSTAR_VERSION="${PROJECT_VERSION}")
target_link_libraries(ohmstar_core PUBLIC ohmstar_dependencies)

# What users and the command link to: the same code, with only the public API exported.
set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
add_library(ohmstar_shared SHARED include/ohmstar/ohmstar.h)
add_library(Ohmstar::ohmstar ALIAS ohmstar_shared)
target_include_directories(ohmstar_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(ohmstar_shared PRIVATE
                      -Wl,--whole-archive ohmstar_core -Wl,--no-whole-archive)
target_link_options(ohmstar_shared PRIVATE LINKER:--version-script=${exports} LINKER:--as-needed)
set_target_properties(ohmstar_shared PROPERTIES OUTPUT_NAME ohmstar EXPORT_NAME ohmstar
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                      LINKER_LANGUAGE C LINK_DEPENDS ${exports})

if(OHMSTAR_TESTS)
  enable_testing()
  include(cmake/Tests.cmake)
endif()

file(GLOB parts CONFIGURE_DEPENDS
     codelets/CMakeLists.txt src/*/CMakeLists.txt apps/*/CMakeLists.txt)
if(OHMSTAR_TESTS)
  file(GLOB test_parts CONFIGURE_DEPENDS tests/*/CMakeLists.txt)
elseif(OHMSTAR_STAND_IN)
  set(test_parts ${PROJECT_SOURCE_DIR}/tests/cuda/CMakeLists.txt
                 ${PROJECT_SOURCE_DIR}/tests/lanes/CMakeLists.txt)
endif()
foreach(part IN LISTS parts test_parts)
  cmake_path(GET part PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()

include(cmake/Install.cmake)
