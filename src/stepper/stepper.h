/* A time step as tasks. */
#ifndef OHMSTAR_STEPPER_STEPPER_H
#define OHMSTAR_STEPPER_STEPPER_H

#include "grid/tiles.h"
#include "stepper/balance.h"

/* The most tasks that a tile has in one round, and how many come before the primitives travel. */
enum { ROUND_TASKS = 7, FIRST_EXPLICIT_TASK = 2 };

/* The tasks that are no part of a step. */
enum errand {
    ERRAND_SEND_MEANS,
    ERRAND_SEND_PRIMITIVES,
    ERRAND_FIRST_FLAGS,
    ERRAND_MEASURE,
    ERRAND_OBSERVE,
    ERRAND_OBSERVE_AND_SEND,
    ERRAND_RECEIVE_OBSERVED,
    ERRAND_SAVE,
    ERRANDS
};

/* Tiles of one shape share their forms. */
struct tile_forms {
    struct setup setup;
    struct task_form round[MAX_STAGES][ROUND_TASKS], errand[ERRANDS];
    struct tile_forms *next;
};

struct stepper {
    struct rounds rounds;
    struct tiles tiles;
    struct tile_forms *forms, **forms_of_tile;
    struct balance balance;
    long scratch[2]; /* the most that any task needs, on a CPU and on a device */
    long step;       /* the last submitted */
};

/* Needs `rounds` and `tiles`. */
bool stepper_prepare(struct stepper *stepper, bool fused);
void stepper_free(struct stepper *stepper);

/* Of one tile. */
struct cost device_step_cost(const struct setup *setup, const struct rounds *rounds, bool fused);

void stepper_step(struct stepper *stepper, double dt, bool keeps_current);
void stepper_errand(const struct stepper *stepper, long tile, enum errand errand);

#endif
