/* The workers of a memory node share one queue, in order of priority, and take no other node's
 * tasks. stepper/balance.c decides where each tile is at home. */
#include "policy.h"

#include "tasks/tasks.h"

#include <limits.h>
#include <stdatomic.h>
#include <stdlib.h>

/* How far down a queue to look for a task whose data have arrived. */
enum { LOOK_AHEAD = 16 };

static struct queue {
    starpu_pthread_mutex_t lock;
    atomic_int count;
    int room;
    struct starpu_task **task; /* the most urgent last */
} queues[STARPU_MAXNODES];

static void open_queues(unsigned context)
{
    starpu_sched_ctx_set_min_priority(context, INT_MIN);
    starpu_sched_ctx_set_max_priority(context, INT_MAX);
    for (struct queue *queue = queues; queue < queues + STARPU_MAXNODES; queue++) {
        *queue = (struct queue){0};
        starpu_pthread_mutex_init(&queue->lock, NULL);
    }
}

static void close_queues(unsigned context)
{
    (void)context;
    for (struct queue *queue = queues; queue < queues + STARPU_MAXNODES; queue++) {
        starpu_pthread_mutex_destroy(&queue->lock);
        free((void *)queue->task);
    }
}

static void lock(struct queue *queue)
{
    starpu_worker_relax_on();
    starpu_pthread_mutex_lock(&queue->lock);
    starpu_worker_relax_off();
}

static unsigned node_for(struct starpu_task *task)
{
    const int home = task_home(task);
    if (home >= 0)
        return (unsigned)home;
    unsigned worker = 0;
    while (!starpu_worker_can_execute_task_first_impl(worker, task, NULL))
        worker++;
    return starpu_worker_get_memory_node(worker);
}

static int push(struct starpu_task *task)
{
    const unsigned node = node_for(task);
    struct queue *queue = &queues[node];
    starpu_prefetch_task_input_on_node_prio(task, node, task->priority);
    lock(queue);
    if (queue->count == queue->room) {
        queue->room = 2 * queue->room + LOOK_AHEAD;
        void *larger = realloc((void *)queue->task, (size_t)queue->room * sizeof(void *));
        if (!larger)
            abort(); /* as StarPU does */
        queue->task = (struct starpu_task **)larger;
    }
    int place = queue->count;
    for (; place > 0 && queue->task[place - 1]->priority >= task->priority; place--)
        queue->task[place] = queue->task[place - 1];
    queue->task[place] = task;
    queue->count++;
    starpu_push_task_end(task);
    starpu_pthread_mutex_unlock(&queue->lock);
#if !defined(STARPU_NON_BLOCKING_DRIVERS) || defined(STARPU_SIMGRID)
    for (unsigned worker = 0; worker < starpu_worker_get_count(); worker++) {
        if (starpu_worker_get_memory_node(worker) == node &&
            starpu_wake_worker_relax_light((int)worker))
            break;
    }
#endif
    return 0;
}

static bool has_its_data(struct starpu_task *task, unsigned node)
{
    for (unsigned n = 0; n < STARPU_TASK_GET_NBUFFERS(task); n++) {
        int valid = 1;
        if (STARPU_TASK_GET_MODE(task, n) & STARPU_R)
            starpu_data_query_status(STARPU_TASK_GET_HANDLE(task, n), (int)node, NULL, &valid,
                                     NULL);
        if (!valid)
            return false;
    }
    return true;
}

static struct starpu_task *pop(unsigned context)
{
    (void)context;
    const unsigned node = starpu_worker_get_memory_node(starpu_worker_get_id_check());
    struct queue *queue = &queues[node];
    if (queue->count == 0)
        return NULL;
    lock(queue);
    struct starpu_task *task = NULL;
    const int top = queue->count - 1;
    if (top >= 0) {
        int place = top;
        while (place >= 0 && top - place < LOOK_AHEAD && !has_its_data(queue->task[place], node))
            place--;
        if (place < 0 || top - place == LOOK_AHEAD)
            place = top;
        task = queue->task[place];
        for (; place < top; place++)
            queue->task[place] = queue->task[place + 1];
        queue->count--;
    }
    starpu_pthread_mutex_unlock(&queue->lock);
    return task;
}

static void add_workers(unsigned context, int *workers, unsigned count)
{
    for (unsigned n = 0; n < count; n++)
        starpu_sched_ctx_worker_shares_tasks_lists(workers[n], (int)context);
}

struct starpu_sched_policy home_policy = {
    .init_sched = open_queues,
    .deinit_sched = close_queues,
    .add_workers = add_workers,
    .push_task = push,
    .pop_task = pop,
    .policy_name = "ohmstar",
    .policy_description = "keeps each tile with a memory node",
    .worker_type = STARPU_WORKER_LIST,
#if STARPU_MAJOR_VERSION > 1 || STARPU_MINOR_VERSION >= 4
    .prefetches = 1,
#endif
};

struct starpu_sched_policy *policy_numbered(int number)
{
    return number == 0 ? &home_policy : starpu_sched_get_predefined_policies()[number - 1];
}
