target_sources(ohmstar_core PRIVATE devices.c pages.c runtime.c usage.c)
