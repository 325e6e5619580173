ohmstar_test(builtin_problems builtin.c)
ohmstar_test(formula_problem formula.c)
