target_sources(ohmstar_core PRIVATE devices.c pages.c runtime.c usage.c)
target_sources(ohmstar_core PRIVATE binding.c pacing.c ranks.c signals.c topology.c)
