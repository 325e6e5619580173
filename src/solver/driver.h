/* The random acceleration that drives turbulence. Each mode's amplitude is an Ornstein-Uhlenbeck
 * process, drawn at evenly spaced knots in time and linear between them. So it is a function of the
 * seed and the time alone, whatever the steps, the ranks or the restarts. */
#ifndef OHMSTAR_SOLVER_DRIVER_H
#define OHMSTAR_SOLVER_DRIVER_H

#include "solver/drive.h"

struct driver;

/* NULL without memory. It is one block, for free(). */
struct driver *driver_create(const struct settings *settings);

/* Of SLOT_DRIVING. */
long driver_length(const struct driver *driver);

/* No time before this one will be asked for again. */
void driver_advance(struct driver *driver, double time);

/* Lists the modes, whose mean square is expected to be the drive's size squared. */
void driver_list(const struct driver *driver, double time, const struct drive *drive, double *list);

#endif
