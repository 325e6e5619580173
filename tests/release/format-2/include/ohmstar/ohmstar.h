/* Ohmstar: fourth-order resistive relativistic MHD on StarPU. */
#ifndef OHMSTAR_OHMSTAR_H
#define OHMSTAR_OHMSTAR_H

#include "bench.h"
#include "case.h"
#include "error.h"
#include "problem.h"
#include "process.h"
#include "run.h"
#include "runner.h"

#endif
