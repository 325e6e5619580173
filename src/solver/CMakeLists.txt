target_sources(ohmstar_core PRIVATE export.c initial.c limits.c report.c saved.c solver.c start.c)
