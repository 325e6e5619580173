#include "commands.h"
#include "display.h"

#include <stdio.h>
#include <stdlib.h>

static void print_plan(const ohmstar_plan *plan)
{
    printf("# steps: %.0f, of dt = %g\n", plan->steps, plan->dt);
    printf("# cells: %.0f, in %.0f tile%s of %d x %d x %d\n", plan->cells, plan->tiles,
           plan->tiles == 1 ? "" : "s", plan->tile[0], plan->tile[1], plan->tile[2]);
    printf("# snapshots: %.0f\n", plan->snapshots);
    printf("# memory: %s", size_text(plan->bytes).text);
    if (plan->bytes > plan->host_bytes)
        printf(", which is more than this host's %s", size_text(plan->host_bytes).text);
    puts("\n");
}

ohmstar_status command_check(char **words, ohmstar_error *error)
{
    ohmstar_case *c;
    ohmstar_status status = open_named_case(words, &c, error);
    if (status)
        return status;
    ohmstar_plan plan;
    char *text = NULL;
    status = ohmstar_check(c, &plan, error);
    if (!status)
        status = ohmstar_case_text(c, &text, error);
    if (!status) {
        print_plan(&plan);
        fputs(text, stdout);
    }
    free(text);
    ohmstar_case_free(c);
    return status;
}
