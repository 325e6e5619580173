/* The signals that ask a run to stop. */
#ifndef OHMSTAR_RUNTIME_SIGNALS_H
#define OHMSTAR_RUNTIME_SIGNALS_H

/* Starting MPI or a device may load LLVM, which takes these signals for itself. Between these two
 * calls they are held back, and afterwards their handlers are as before. */
void signals_hold(void);
void signals_restore(void);

/* The signal that has arrived since the last call, or 0. */
int signals_take(void);
const char *signal_name(int number);

#endif
