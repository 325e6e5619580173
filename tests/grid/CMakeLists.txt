ohmstar_test(grid_tiling tiling.c)
ohmstar_test(grid_devices devices.c)
