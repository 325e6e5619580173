/* A time step as tasks. */
#ifndef OHMSTAR_STEPPER_STEPPER_H
#define OHMSTAR_STEPPER_STEPPER_H

#include "grid/tiles.h"
#include "stepper/balance.h"
#include "tasks/tasks.h"

/* The tasks that are no part of a step. */
enum side_task {
    TASK_SEND_MEANS,
    TASK_SEND_PRIMITIVES,
    TASK_FIRST_FLAGS,
    TASK_FIRST_RESISTIVITY,
    TASK_MEASURE,
    TASK_RECEIVE_AND_MEASURE,
    TASK_OBSERVE,
    TASK_OBSERVE_AND_SEND,
    TASK_RECEIVE_OBSERVED,
    TASK_SAVE,
    SIDE_TASKS
};

/* Tiles of one shape share their templates. */
struct tile_templates {
    struct setup setup;
    struct task_template round[MAX_STAGES][ROUND_TASKS], side_task[SIDE_TASKS];
    struct tile_templates *next;
};

struct stepper {
    struct rounds rounds;
    struct tiles tiles;
    struct tile_templates *templates, **templates_of_tile;
    struct balance balance;
    long scratch[2];  /* the most that any task needs, on a CPU and on a device */
    struct step step; /* the last submitted */

    /* Called before the tasks that read a halo are submitted, with the time of their stage. */
    void (*before_reading)(void *context, enum halo halo, double time);
    void *context;
};

/* Needs `rounds` and `tiles`. */
bool stepper_prepare(struct stepper *stepper, bool fused);
void stepper_free(struct stepper *stepper);

/* Of one tile. */
struct step_cost {
    struct cost cost[2];   /* on a CPU, and on a device */
    double device_seconds; /* by each task's roofline */
    int launches, tasks, buffers;
    long scratch; /* on a CPU, in doubles */
};
struct step_cost step_cost(const struct setup *setup, const struct rounds *rounds, bool fused,
                           struct speed device);

/* Submits stepper->step. */
void stepper_step(struct stepper *stepper);
void stepper_submit(const struct stepper *stepper, long tile, enum side_task task);

#endif
