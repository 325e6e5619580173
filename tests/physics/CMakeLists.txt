ohmstar_test(physics_faces faces.c)
ohmstar_test(physics_ohm ohm.c)
ohmstar_test(physics_tableaux tableaux.c)
