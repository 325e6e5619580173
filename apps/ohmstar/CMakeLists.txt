add_executable(ohmstar arguments.c bench.c check.c display.c info.c main.c problems.c ranking.c resume.c
               run.c tune.c)
target_link_libraries(ohmstar PRIVATE Ohmstar::ohmstar m)
if(OHMSTAR_SIMGRID)
  # StarPU has the real main, which starts ours as a simulated thread.
  target_compile_definitions(ohmstar PRIVATE main=starpu_main)
  target_compile_options(ohmstar PRIVATE -fvisibility=default -Wno-missing-prototypes)
  target_link_libraries(ohmstar PRIVATE MPI::MPI_C PkgConfig::STARPU simgrid)
  target_sources(ohmstar PRIVATE ${PROJECT_SOURCE_DIR}/src/simulation/locks.c)
  target_link_options(ohmstar PRIVATE LINKER:--no-as-needed)
endif()
