/* Which memory node each tile is at home on, under the ohmstar policy. A node holds a run of the
 * rank's tiles, which their numbering makes compact. */
#ifndef OHMSTAR_STEPPER_BALANCE_H
#define OHMSTAR_STEPPER_BALANCE_H

#include "stepper/shares.h"
#include "tasks/timing.h"

struct stepper;

struct balance {
    int count; /* of shares; 0 under other policies */
    struct share share[STARPU_MAXNODES];
    struct node_record {
        unsigned node;
        bool device, measured;
        struct node_time seen;
    } record[STARPU_MAXNODES];
    double *before; /* as in struct workload */
};

/* Divides the tiles by the performance models, or by a guess. False if out of memory. */
bool balance_start(struct stepper *stepper);
/* Once a step: shifts tiles by the speeds measured since. */
void balance_adjust(struct stepper *stepper);

/* Negative under other policies. */
int balance_home(const struct balance *balance, long tile);

#endif
