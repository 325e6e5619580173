#include "fields/table.h"

#include "physics/options.h"

#include <stddef.h>

/* Recovery takes a Laplacian of the means, and interpolates B from six faces. Reconstruction
 * reaches three cells, and reads only the tile's own faces. */
#define ROUND_MEANS .ghosts = {HALO_MEANS, 1, 1}
#define FACE_MEANS .ghosts = {HALO_MEANS, 1, 2, {2, 3}}
#define RECONSTRUCTED .ghosts = {HALO_PRIMITIVES, 3, 3}, .reconstructed = true
#define FACE_POINTS .ghosts = {HALO_PRIMITIVES, 3, 3, {0, 1}}

#define DENSITY .dimension = ENERGY_DENSITY
#define STRENGTH .dimension = FIELD_STRENGTH

#define TRACER_MEAN(n, name)                                                                       \
    {                                                                                              \
        SLOT_START, F_SCALAR + FIRST_TRACER + (n), SCALAR, IN_CELLS, {name}, ROUND_MEANS,          \
            .needs = WITH_TRACER << (n), DENSITY                                                   \
    }
#define TRACER(n)                                                                                  \
    {                                                                                              \
        SLOT_PRIMITIVES, F_TRACER + (n), SCALAR, IN_CELLS, RECONSTRUCTED,                          \
            .needs = WITH_TRACER << (n)                                                            \
    }
#define FOR_SOURCES .ghosts = {HALO_PRIMITIVES, 1, 1, .extends = true}

static const struct field table[] = {
    {SLOT_START, F_D, SCALAR, IN_CELLS, {"D"}, ROUND_MEANS, DENSITY},
    {SLOT_START, F_M, LIKE_VELOCITY, IN_CELLS, {"mx", "my", "mz"}, ROUND_MEANS, DENSITY},
    {SLOT_START, F_ENERGY, SCALAR, IN_CELLS, {"energy"}, ROUND_MEANS, DENSITY},
    {SLOT_START, F_E, LIKE_E, IN_CELLS, {"Ex", "Ey", "Ez"}, ROUND_MEANS, STRENGTH},
    {SLOT_START,
     F_B,
     LIKE_B,
     ON_FACES,
     {"face_Bx", "face_By", "face_Bz"},
     FACE_MEANS,
     .dimension = MAGNETIC_FIELD},
    /* It would not convert exactly, so a checkpoint holds it in the kernels' unit. */
    {SLOT_START, F_SCALAR, SCALAR, IN_CELLS, {"entropy"}, ROUND_MEANS, .needs = WITH_ENTROPY},

    TRACER_MEAN(0, "tracer_1"),
    TRACER_MEAN(1, "tracer_2"),
    TRACER_MEAN(2, "tracer_3"),
    TRACER_MEAN(3, "tracer_4"),
    TRACER_MEAN(4, "tracer_5"),
    TRACER_MEAN(5, "tracer_6"),
    TRACER_MEAN(6, "tracer_7"),
    TRACER_MEAN(7, "tracer_8"),

    /* The last u is where Newton's method starts, and the last p says whether the gas is cold. */
    {SLOT_PRIMITIVES, F_RHO, SCALAR, IN_CELLS, RECONSTRUCTED},
    {SLOT_PRIMITIVES,
     F_U,
     LIKE_VELOCITY,
     IN_CELLS,
     {"guess_ux", "guess_uy", "guess_uz"},
     RECONSTRUCTED},
    {SLOT_PRIMITIVES, F_P, SCALAR, IN_CELLS, RECONSTRUCTED},
    {SLOT_PRIMITIVES, F_P, SCALAR, IN_CELLS, {"guess_p"}, .needs = WITH_ENTROPY, DENSITY},
    {SLOT_PRIMITIVES, F_E, LIKE_E, IN_CELLS, RECONSTRUCTED},
    {SLOT_PRIMITIVES, F_B, LIKE_B, IN_CELLS, RECONSTRUCTED},
    {SLOT_PRIMITIVES, F_FACE_B, LIKE_B, ON_FACES, FACE_POINTS},
    {SLOT_PRIMITIVES, F_ENTROPY_SOURCE, SCALAR, IN_CELLS, FOR_SOURCES, .needs = WITH_ENTROPY},
    {SLOT_PRIMITIVES, F_ETA, SCALAR, IN_CELLS, FOR_SOURCES, .needs = WITH_OHM_IN_STATE},
    {SLOT_PRIMITIVES, F_PRIMITIVE_SCALAR, SCALAR, IN_CELLS, RECONSTRUCTED, .needs = WITH_ENTROPY},
    TRACER(0),
    TRACER(1),
    TRACER(2),
    TRACER(3),
    TRACER(4),
    TRACER(5),
    TRACER(6),
    TRACER(7),
    {SLOT_PRIMITIVES, F_CURRENT, LIKE_E, IN_CELLS, FOR_SOURCES, .needs = WITH_OHM_IN_STATE},
    /* It comes last in its halo, so that the others lie alike with it and without. */
    {SLOT_PRIMITIVES, F_INCREMENT, LIKE_E, IN_CELLS,
     .ghosts = {HALO_PRIMITIVES, 1, 1, .each_step = true, .extends = true}},

    /* The flags travel with the means, since recovery needs them two cells out. */
    {SLOT_FLAGS, 0, SCALAR, IN_CELLS, {"flag"}, .ghosts = {HALO_MEANS, 3, 3, .extends = true}},
    {SLOT_CURRENT, 0, LIKE_E, IN_CELLS, {"current_x", "current_y", "current_z"}, STRENGTH},
    {SLOT_CURRENT,
     F_ANOMALOUS_BEFORE,
     SCALAR,
     IN_CELLS,
     {"anomalous_before"},
     .needs = WITH_ANOMALOUS_ETA},
    {SLOT_CURRENT, F_ETA_BEFORE, SCALAR, IN_CELLS, {"eta_before"}, .needs = WITH_ETA_OF_CURRENT},
    {SLOT_REPAIRS, F_ADDED_MASS, SCALAR, IN_CELLS, {"added_mass"}, DENSITY},
    {SLOT_REPAIRS, F_ADDED_ENERGY, SCALAR, IN_CELLS, {"added_energy"}, DENSITY},
    {SLOT_REPAIRS, F_OWED_MASS, SCALAR, IN_CELLS, .needs = 0},
    {SLOT_REPAIRS, F_OWED_ENERGY, SCALAR, IN_CELLS, .needs = 0},
    {SLOT_REPAIRS, F_REPAIRED, SCALAR, IN_CELLS, .needs = WITH_FLAGS},
    {SLOT_REPAIRS, F_OWED_ENTROPY, SCALAR, IN_CELLS, .needs = WITH_ENTROPY},
    {SLOT_REPAIRS, F_DEBT, SCALAR, IN_CELLS, .needs = WITH_ENTROPY},
    {SLOT_BUDGET,
     F_CROSSED_MASS,
     SCALAR,
     IN_CELLS,
     {"boundary_mass"},
     .needs = WITH_OPEN_BOUNDARY,
     DENSITY},
    {SLOT_BUDGET,
     F_CROSSED_ENERGY,
     SCALAR,
     IN_CELLS,
     {"boundary_energy"},
     .needs = WITH_OPEN_BOUNDARY,
     DENSITY},
    {SLOT_BUDGET,
     F_SOURCED_ENERGY,
     SCALAR,
     IN_CELLS,
     {"source_energy"},
     .needs = WITH_SOURCE_BOOKS,
     DENSITY},
    {SLOT_BUDGET,
     F_DRIVEN_ENERGY,
     SCALAR,
     IN_CELLS,
     {"driving_energy"},
     .needs = WITH_SOURCE_BOOKS,
     DENSITY},
    {SLOT_BUDGET,
     F_SOURCED_MOMENTUM,
     LIKE_VELOCITY,
     IN_CELLS,
     {"source_mx", "source_my", "source_mz"},
     .needs = WITH_SOURCE_BOOKS,
     DENSITY},
    {SLOT_BUDGET,
     F_DRIVEN_MOMENTUM,
     LIKE_VELOCITY,
     IN_CELLS,
     {"driving_mx", "driving_my", "driving_mz"},
     .needs = WITH_DRIVER,
     DENSITY},
    {SLOT_ETA, 0, SCALAR, IN_CELLS, .needs = WITH_ETA_FIELD},
    {SLOT_ETA, 0, SCALAR, IN_CELLS, {"eta"}, .needs = WITH_ETA_OF_STATE},
};

const struct field *field_after(const struct field *field, unsigned features)
{
    for (field = field ? field + 1 : table; field < table + sizeof table / sizeof *table; field++) {
        if (!(field->needs & ~features))
            return field;
    }
    return NULL;
}

enum parity field_parity(const struct field *field, int component, int boundary, int axis)
{
    /* The axis is a half turn, which is the same for all vectors. */
    if (boundary == BOUNDARY_AXIS)
        return field->kind != SCALAR && component != 1 ? ODD : EVEN;
    /* Of the normal component, and of the tangential ones. */
    static const enum parity parities[BOUNDARY_KINDS][LIKE_B + 1][2] = {
        [BOUNDARY_REFLECT] = {[LIKE_VELOCITY] = {ODD, EVEN},
                              [LIKE_E] = {EVEN, ODD},
                              [LIKE_B] = {ODD_ABOUT_WALL, EVEN}},
        [BOUNDARY_NO_SLIP] = {[LIKE_VELOCITY] = {ODD, ODD},
                              [LIKE_E] = {EVEN, ODD},
                              [LIKE_B] = {ODD_ABOUT_WALL, EVEN}},
        [BOUNDARY_MIRROR] =
            {[LIKE_VELOCITY] = {ODD, EVEN}, [LIKE_E] = {ODD, EVEN}, [LIKE_B] = {EVEN, ODD}},
    };
    return parities[boundary][field->kind][component != axis];
}

unsigned reconstructed_fields(unsigned features)
{
    unsigned bits = 0;
    FOR_FIELDS (field, features) {
        if (field->reconstructed)
            bits |= ((1U << field_components(field)) - 1) << field->index;
    }
    return bits;
}

int saved_field_count(unsigned features)
{
    int count = 0;
    FOR_FIELDS (field, features)
        count += field->saved[0] ? field_components(field) : 0;
    return count;
}

struct saved_field saved_field(unsigned features, int number)
{
    FOR_FIELDS (field, features) {
        const int components = field->saved[0] ? field_components(field) : 0;
        if (number < components)
            return (struct saved_field){field, number};
        number -= components;
    }
    return (struct saved_field){NULL, 0};
}
