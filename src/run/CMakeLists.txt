target_sources(ohmstar_core PRIVATE
               accuracy.c info.c loop.c outcome.c plan.c resume.c run.c schedule.c usage.c)
