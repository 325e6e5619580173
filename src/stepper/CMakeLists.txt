target_sources(ohmstar_core PRIVATE balance.c forms.c rounds.c shares.c step.c tableau.c)
