/* The body of every codelet. */
#ifndef OHMSTAR_TASKS_EXECUTE_H
#define OHMSTAR_TASKS_EXECUTE_H

#include "tasks/tasks.h"

struct task_argument {
    const struct task_form *form;
    struct job job;
    int home;
    bool sends;
    unsigned char reader[PIECES];
    void (*when_done)(void);
};

void task_execute(void *interfaces[], void *argument);

#endif
