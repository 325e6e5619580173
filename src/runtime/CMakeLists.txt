target_sources(ohmstar_core PRIVATE devices.c models.c pages.c paje.c policy.c runtime.c trace.c tree.c usage.c)
target_sources(ohmstar_core PRIVATE allowance.c binding.c pacing.c polling.c ranks.c signals.c topology.c)
target_sources(ohmstar_core PRIVATE buses.c claims.c cuda_devices.c faults.c opencl_devices.c)
