/* The StarPU codelets. Each runs its job's plan, on whichever worker it is given to. */
#ifndef OHMSTAR_TASKS_TASKS_H
#define OHMSTAR_TASKS_TASKS_H

#include "launch/cost.h"

#include <starpu.h>

enum codelet {
    CODELET_RECOVER,
    CODELET_IMPLICIT,
    CODELET_HALO,
    CODELET_FLUX,
    CODELET_EMF,
    CODELET_UPDATE,
    CODELET_SENSOR,
    CODELET_RECOVER_IMPLICIT,
    CODELET_FLUX_EMF_UPDATE,
    CODELET_OBSERVE,
    CODELET_MEASURE,
    CODELET_SAVE,
    CODELETS
};

const char *codelet_name(enum codelet codelet);
/* As "#rrggbb", for pictures of traces. */
const char *codelet_colour(enum codelet codelet);

/* A task that is worked out once and submitted at every step. */
struct task_form {
    enum codelet codelet;
    struct job job;
    uint32_t footprint;
    struct cost cost[2]; /* on a CPU, and on a device */
    long scratch[2];     /* doubles, likewise */
    int launches;        /* on a device */
    int buffers;
    unsigned char slot[SLOTS], access[SLOTS];
};

void task_prepare(struct task_form *form, enum codelet codelet, const struct job *job);

/* What differs between a form's tasks. */
struct task_instance {
    unsigned step;
    double dt;
    bool keeps_current;
    int priority;
    int home;   /* the memory node that is to run it, or negative */
    bool sends; /* some of its outgoing pieces are read on other nodes, which follow */
    unsigned char reader[PIECES];
    void (*when_done)(void); /* or NULL */
    long tile;               /* its number in the whole grid, for traces */
    starpu_data_handle_t *arrays, *incoming, *outgoing; /* by slot, and by piece */
};

/* The form must outlive the task. */
void task_submit(const struct task_form *form, const struct task_instance *instance);

/* The seconds that the performance model expects, or NAN. */
double task_expected(const struct task_form *form, int worker);

/* Negative if it has none, as for any task that task_submit did not make. */
int task_home(const struct starpu_task *task);

/* Gives every worker its scratch, of so many doubles on a CPU and on a device. False if there is
 * not the memory. */
bool tasks_open(const long scratch[2]);
void tasks_close(void);

/* What went wrong first in a task since tasks_open, or NULL. */
const char *tasks_fault(void);

#endif
