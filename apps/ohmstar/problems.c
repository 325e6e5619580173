#include "commands.h"

#include <stdio.h>

ohmstar_status command_problems(char **words, ohmstar_error *error)
{
    if (*words)
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                            "problems takes no arguments; `ohmstar check PROBLEM` shows its keys");
    const ohmstar_problem *problem;
    for (int i = 0; (problem = ohmstar_builtin_problem(i)); i++)
        printf("%-18s%s\n", problem->name, problem->summary);
    return OHMSTAR_OK;
}
