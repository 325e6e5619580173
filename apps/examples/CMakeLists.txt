# Built with the project, and on its own against an installed Ohmstar.
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  cmake_minimum_required(VERSION 3.20)
  project(OhmstarExample LANGUAGES C)
  find_package(Ohmstar REQUIRED)
endif()

add_executable(density_wave density_wave.c)
target_link_libraries(density_wave PRIVATE Ohmstar::ohmstar m)
