target_sources(ohmstar_core PRIVATE forms.c rounds.c step.c tableau.c)
