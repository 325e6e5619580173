#include "projection.h"

#include "case/entries.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static bool is_periodic(const struct grid_settings *grid, int axis)
{
    return grid->boundary[axis][0] == BOUNDARY_PERIODIC;
}

static int extent(const struct grid_settings *grid, int axis, int d)
{
    return grid->cells[d] + (d == axis && !is_periodic(grid, d));
}

size_t grid_index(const struct grid_settings *grid, int axis, const int cell[3])
{
    size_t index = 0;
    for (int d = 2; d >= 0; d--) {
        int n = extent(grid, axis, d);
        int i = cell[d];
        if (i < 0 || i >= n)
            i = is_periodic(grid, d) ? (i % n + n) % n : (i >= n) * (n - 1);
        index = index * n + i;
    }
    return index;
}

bool nth_cell(const struct grid_settings *grid, int axis, size_t n, int cell[3])
{
    for (int d = 0; d < 3; d++) {
        cell[d] = (int)(n % extent(grid, axis, d));
        n /= extent(grid, axis, d);
    }
    return n == 0;
}

/* The value `offset` places along `d` from the cell. */
static double beside(const struct grid_settings *grid, int axis, const double *values,
                     const int cell[3], int d, int offset)
{
    int other[3];
    for (int i = 0; i < 3; i++)
        other[i] = cell[i] + (i == d ? offset : 0);
    return values[grid_index(grid, axis, other)];
}

void differences(const struct grid_settings *grid, const double *values, const int cell[3],
                 int axis, double *first, double *second)
{
    int n = grid->cells[axis];
    *first = *second = 0;
    if (n < 3)
        return;
    int shift = is_periodic(grid, axis) ? 0 : (cell[axis] <= 0) - (cell[axis] >= n - 1);
    double below = beside(grid, -1, values, cell, axis, shift - 1);
    double above = beside(grid, -1, values, cell, axis, shift + 1);
    *second = (above + below) - 2 * beside(grid, -1, values, cell, axis, shift);
    *first = 0.5 * (above - below) - shift * *second;
}

/* The cubic through the four nearest centres, at a cell's lower face. */
static double on_face(const struct grid_settings *grid, const double *values, const int cell[3],
                      int axis)
{
    static const double weights[3][4] = {{35, -35, 21, -5}, {5, 15, -5, 1}, {-1, 9, 9, -1}};
    int n = grid->cells[axis];
    if (n < 4)
        return 0.5 *
               (beside(grid, -1, values, cell, axis, -1) + beside(grid, -1, values, cell, axis, 0));
    bool mirrored = 2 * cell[axis] > n;
    int depth = mirrored ? n - cell[axis] : cell[axis];
    if (depth > 2 || is_periodic(grid, axis))
        depth = 2;
    double sum = 0;
    for (int i = 0; i < 4; i++)
        sum += weights[depth][i] *
               beside(grid, -1, values, cell, axis, mirrored ? depth - 1 - i : i - depth);
    return sum / 16;
}

static void face_means(const struct grid_settings *grid, const double *centres, int axis,
                       double *work, double *faces)
{
    int cell[3];
    for (size_t n = 0; nth_cell(grid, -1, n, cell); n++) {
        work[n] = centres[n];
        for (int d = 0; d < 3; d++) {
            double first = 0;
            double second = 0;
            if (d != axis)
                differences(grid, centres, cell, d, &first, &second);
            work[n] += second / 24;
        }
    }
    for (size_t n = 0; nth_cell(grid, axis, n, cell); n++)
        faces[n] = on_face(grid, work, cell, axis);
}

/* The angle by which mode 1 advances from cell to cell is 2 pi over this. */
static long period(const struct grid_settings *grid, int axis)
{
    return is_periodic(grid, axis) ? grid->cells[axis] : 2 * (grid->cells[axis] + 1L);
}

/* So many lines are transformed together, in vector registers. */
enum { LINES = 16 };

/* Hartley's transform along a periodic axis, and else the sine transform. Each diagonalises the
 * second difference and is its own inverse. `work` has room for LINES lines and a period. */
static void transform(const struct grid_settings *grid, int axis, double *values, double *work)
{
    long n = grid->cells[axis];
    long turn = period(grid, axis);
    long first = !is_periodic(grid, axis);
    double *table = work + n * LINES;
    for (long j = 0; j < turn; j++) {
        double angle = 2 * M_PI * (double)j / (double)turn;
        table[j] = (first ? 2 * sin(angle) : sin(angle) + cos(angle)) / sqrt((double)turn);
    }
    long stride = 1;
    for (int d = 0; d < axis; d++)
        stride *= grid->cells[d];
    long lines = cell_count(grid) / n;
    for (long done = 0; done < lines; done += LINES) {
        double *start[LINES];
        for (int l = 0; l < LINES; l++) {
            long line = done + l < lines ? done + l : done;
            start[l] = values + line / stride * stride * n + line % stride;
            for (long j = 0; j < n; j++)
                work[j * LINES + l] = start[l][j * stride];
        }
        for (long mode = first; mode < n + first; mode++) {
            double sum[LINES] = {0};
            for (long j = 0, phase = mode * first; j < n; j++) {
                for (int l = 0; l < LINES; l++)
                    sum[l] += table[phase] * work[j * LINES + l];
                phase += mode - (phase + mode >= turn ? turn : 0);
            }
            for (int l = 0; l < LINES; l++)
                start[l][(mode - first) * stride] = sum[l];
        }
    }
}

/* Replaces `values` by the phi whose Laplacian they are, with phi = 0 beyond an open end. */
static void solve_poisson(const struct grid_settings *grid, double *values, double *work)
{
    for (int pass = 0; pass < 2; pass++) {
        for (int d = 0; d < grid->dims; d++)
            transform(grid, d, values, work);
        int mode[3];
        for (size_t n = 0; pass == 0 && nth_cell(grid, -1, n, mode); n++) {
            double eigenvalue = 0;
            for (int d = 0; d < grid->dims; d++) {
                double angle = M_PI * (mode[d] + !is_periodic(grid, d)) / (double)period(grid, d);
                eigenvalue -= pow(2 * sin(angle) / cell_width(grid, d), 2);
            }
            values[n] = eigenvalue < 0 ? values[n] / eigenvalue : 0;
        }
    }
}

/* Returns the largest |div B| times the smallest cell width. */
static double divergence(const struct grid_settings *grid, double *const faces[3], double *values)
{
    double largest = 0;
    double width = INFINITY;
    for (int d = 0; d < grid->dims; d++)
        width = fmin(width, cell_width(grid, d));
    int cell[3];
    for (size_t n = 0; nth_cell(grid, -1, n, cell); n++) {
        values[n] = 0;
        for (int d = 0; d < grid->dims; d++)
            values[n] +=
                (beside(grid, d, faces[d], cell, d, 1) - beside(grid, d, faces[d], cell, d, 0)) /
                cell_width(grid, d);
        largest = fmax(largest, fabs(values[n]) * width);
    }
    return largest;
}

/* On a cell's lower face. */
static double gradient(const struct grid_settings *grid, const double *phi, const int cell[3],
                       int d)
{
    bool open = !is_periodic(grid, d);
    double above = open && cell[d] == grid->cells[d] ? 0 : beside(grid, -1, phi, cell, d, 0);
    double below = open && cell[d] == 0 ? 0 : beside(grid, -1, phi, cell, d, -1);
    return (above - below) / cell_width(grid, d);
}

static struct field_change subtract_gradient(const struct grid_settings *grid, const double *phi,
                                             double *const centres[3], double *const faces[3])
{
    struct field_change change = {0};
    int cell[3];
    for (int d = 0; d < grid->dims; d++) {
        for (size_t n = 0; nth_cell(grid, d, n, cell); n++) {
            double step = gradient(grid, phi, cell, d);
            faces[d][n] -= step;
            change.largest = fmax(change.largest, fabs(step));
            change.rms += step * step;
        }
        for (size_t n = 0; nth_cell(grid, -1, n, cell); n++) {
            double lower = gradient(grid, phi, cell, d);
            cell[d]++;
            centres[d][n] -= 0.5 * (lower + gradient(grid, phi, cell, d));
        }
    }
    change.rms = sqrt(change.rms / ((double)cell_count(grid) * grid->dims));
    return change;
}

ohmstar_status project_field(const struct grid_settings *grid, double *const centres[3],
                             double *faces[3], struct field_change *change, ohmstar_error *error)
{
    size_t count = cell_count(grid);
    size_t edges = (size_t)grid->cells[0] + grid->cells[1] + grid->cells[2];
    double *phi = calloc(count + (LINES + 2) * edges, sizeof *phi);
    bool allocated = phi;
    for (int d = 0; d < grid->dims; d++) {
        faces[d] = calloc(count / grid->cells[d] * extent(grid, d, d), sizeof *faces[d]);
        allocated = allocated && faces[d];
    }
    if (!allocated) {
        free(phi);
        return case_out_of_memory(error);
    }
    double scale = DBL_MIN;
    for (int d = 0; d < 3; d++)
        for (size_t n = 0; n < count; n++)
            scale = fmax(scale, fabs(centres[d][n]));
    for (int d = 0; d < grid->dims; d++)
        face_means(grid, centres[d], d, phi, faces[d]);

    /* A second pass removes what rounding left of a large divergence. */
    *change = (struct field_change){0};
    for (int pass = 0; pass < 2 && divergence(grid, faces, phi) > 8 * DBL_EPSILON * scale; pass++) {
        solve_poisson(grid, phi, phi + count);
        struct field_change step = subtract_gradient(grid, phi, centres, faces);
        change->largest += step.largest / scale;
        change->rms += step.rms / scale;
    }
    free(phi);
    return OHMSTAR_OK;
}
