if(OHMSTAR_SIMGRID)
  target_sources(ohmstar_core PRIVATE costs.c)
  target_include_directories(ohmstar_core PUBLIC without_mpi)
endif()
