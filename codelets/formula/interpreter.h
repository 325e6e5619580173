/* Runs a compiled formula. A CPU takes a whole batch through each instruction, which spreads the
 * cost of decoding it. Results pass through the registers, so no compiler can fuse two of them. */
#ifndef OHMSTAR_FORMULA_INTERPRETER_H
#define OHMSTAR_FORMULA_INTERPRETER_H

#include "formula/functions.h"
#include "formula/program.h"

/* One copy serves all kernels, since it holds most of a maths library. */
#ifdef __CUDACC__
#define OUT_OF_LINE static __device__ __noinline__ __attribute__((unused))
#else
#define OUT_OF_LINE static __attribute__((noinline, unused))
#endif

INLINE bool true_in_some_lane(const real *condition, int count)
{
    mask found = nowhere();
    FOR_BATCH (n, count)
        found |= condition[n] != 0;
    return some(found);
}

INLINE bool false_in_some_lane(const real *condition, int count)
{
    mask found = nowhere();
    FOR_BATCH (n, count)
        found |= condition[n] == 0;
    return some(found);
}

#define OPERATION(operation, value)                                                                \
    case operation:                                                                                \
        FOR_BATCH (n, count)                                                                       \
            to[n] = (value);                                                                       \
        break;
#define LIBRARY_OPERATION(operation, function) OPERATION(operation, BY_LANE(function, a[n]))

/* Returns the instruction at which it stopped: OP_END, or an OP_NOISE that is left to the host. */
OUT_OF_LINE const GLOBAL double *run_instructions(const GLOBAL double *at, real registers[][BATCH],
                                                  int count)
{
    for (;; at += INSTRUCTION_LENGTH) {
        const long packed = (long)at[0];
        const double k = at[1];
        real *to = registers[packed_register(packed, 0)];
        const real *a = registers[packed_register(packed, 1)];
        const real *b = registers[packed_register(packed, 2)];
        switch (packed_operation(packed)) {
            OPERATION(OP_NUMBER, splat(k))
            OPERATION(OP_SHIFT, a[n] + k)
            OPERATION(OP_SCALE, a[n] * k)
            OPERATION(OP_CHOOSE, choose(registers[(int)k][n] != 0, a[n], b[n]))
            OPERATION(OP_ADD, a[n] + b[n])
            OPERATION(OP_SUBTRACT, a[n] - b[n])
            OPERATION(OP_MULTIPLY, a[n] * b[n])
            OPERATION(OP_DIVIDE, a[n] / b[n])
            OPERATION(OP_POWER, any_power(a[n], b[n]))
            OPERATION(OP_LESS, one_where(a[n] < b[n]))
            OPERATION(OP_AT_MOST, one_where(a[n] <= b[n]))
            OPERATION(OP_EQUAL, one_where(a[n] == b[n]))
            OPERATION(OP_UNEQUAL, one_where(a[n] != b[n]))
            OPERATION(OP_AND, one_where((a[n] != 0) & (b[n] != 0)))
            OPERATION(OP_OR, one_where((a[n] != 0) | (b[n] != 0)))
            OPERATION(OP_MIN, choose(is_nan(b[n]), b[n], lesser(b[n], a[n])))
            OPERATION(OP_MAX, choose(is_nan(b[n]), b[n], greater(b[n], a[n])))
            OPERATION(OP_HYPOT, hypotenuse(a[n], b[n]))
            OPERATION(OP_ATAN2, polar_angle(a[n], b[n]))
            OPERATION(OP_NEGATE, -a[n])
            OPERATION(OP_ABS, magnitude(a[n]))
            OPERATION(OP_SQRT, root(a[n]))
            OPERATION(OP_EXP, exponential(a[n]))
            OPERATION(OP_LOG, logarithm(a[n]))
            LIBRARY_OPERATION(OP_J0, BESSEL_J0)
            LIBRARY_OPERATION(OP_J1, BESSEL_J1)
            LIBRARY_FUNCTIONS(LIBRARY_OPERATION)
        case OP_SKIP_IF_FALSE:
            if (!true_in_some_lane(a, count))
                at += INSTRUCTION_LENGTH * (int)k;
            break;
        case OP_SKIP_IF_TRUE:
            if (!false_in_some_lane(a, count))
                at += INSTRUCTION_LENGTH * (int)k;
            break;
        default:
            return at;
        }
    }
}

#undef OPERATION
#undef LIBRARY_OPERATION

/* The caller has filled the first `count` vectors of the inputs' registers, which stay as they are.
 * program_input() and program_output() say which register is which. */
INLINE void run_program(const GLOBAL double *program, real registers[FORMULA_REGISTERS][BATCH],
                        int count)
{
    run_instructions(program_instructions(program), registers, count);
}

#endif
