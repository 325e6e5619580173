/* The signals that ask a run to stop. */
#ifndef OHMSTAR_RUNTIME_SIGNALS_H
#define OHMSTAR_RUNTIME_SIGNALS_H

/* The signal that has arrived since the last call, or 0. */
int signals_take(void);
const char *signal_name(int number);

#endif
