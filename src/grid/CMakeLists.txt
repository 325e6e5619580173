target_sources(ohmstar_core PRIVATE auto_tile.c messages.c tiles.c tiling.c)
