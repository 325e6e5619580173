/* SimGrid's mutexes and conditions, replaced. Each call of theirs switches to the simulator and
 * back, which was most of a simulation's cost. Simulated threads are never preempted, so a free
 * lock needs only a flag. Neither kind takes simulated time. */
#include <simgrid/actor.h>
#include <simgrid/cond.h>
#include <simgrid/mutex.h>
#include <simgrid/semaphore.h>
#include <stdbool.h>
#include <xbt/sysdep.h>

struct waiter {
    sg_sem_t wake;
    struct waiter *next;
};

/* A mutex, or a condition. */
struct gate {
    bool taken;
    struct waiter *first;
};

static struct waiter **link_to(struct gate *gate, const struct waiter *waiter)
{
    struct waiter **link = &gate->first;
    while (*link && *link != waiter)
        link = &(*link)->next;
    return link;
}

/* `held` may be NULL, and `seconds` negative for no limit. True if the time ran out. */
static bool wait_at(struct gate *gate, sg_mutex_t held, double seconds)
{
    struct waiter self = {sg_sem_init(0), NULL};
    *link_to(gate, NULL) = &self;
    if (held)
        sg_mutex_unlock(held);
    bool late = sg_sem_acquire_timeout(self.wake, seconds);
    if (late && *link_to(gate, &self)) {
        *link_to(gate, &self) = self.next;
    } else if (late) {
        sg_sem_acquire(self.wake); /* it is being woken just now */
        late = false;
    }
    sg_sem_destroy(self.wake);
    if (held)
        sg_mutex_lock(held);
    return late;
}

static bool wake_first(struct gate *gate)
{
    const struct waiter *waiter = gate->first;
    if (!waiter)
        return false;
    gate->first = waiter->next;
    sg_sem_release(waiter->wake);
    return true;
}

sg_mutex_t sg_mutex_init(void)
{
    return xbt_malloc0(sizeof(struct gate));
}

void sg_mutex_lock(sg_mutex_t mutex)
{
    struct gate *gate = (struct gate *)mutex;
    if (gate->taken)
        wait_at(gate, NULL, -1); /* it is handed over, still taken */
    gate->taken = true;
}

int sg_mutex_try_lock(sg_mutex_t mutex)
{
    struct gate *gate = (struct gate *)mutex;
    if (gate->taken) {
        sg_actor_yield();
        return 0;
    }
    gate->taken = true;
    return 1;
}

void sg_mutex_unlock(sg_mutex_t mutex)
{
    struct gate *gate = (struct gate *)mutex;
    if (!wake_first(gate))
        gate->taken = false;
}

void sg_mutex_destroy(const_sg_mutex_t mutex)
{
    free((void *)mutex);
}

sg_cond_t sg_cond_init(void)
{
    return xbt_malloc0(sizeof(struct gate));
}

void sg_cond_wait(sg_cond_t cond, sg_mutex_t mutex)
{
    wait_at((struct gate *)cond, mutex, -1);
}

int sg_cond_wait_for(sg_cond_t cond, sg_mutex_t mutex, double delay)
{
    return wait_at((struct gate *)cond, mutex, delay > 0 ? delay : 0);
}

void sg_cond_notify_one(sg_cond_t cond)
{
    wake_first((struct gate *)cond);
}

void sg_cond_notify_all(sg_cond_t cond)
{
    /* Those that it wakes may come back to wait before the rest are woken. */
    struct gate *gate = (struct gate *)cond, waiting = *gate;
    gate->first = NULL;
    while (wake_first(&waiting))
        continue;
}

void sg_cond_destroy(const_sg_cond_t cond)
{
    free((void *)cond);
}
