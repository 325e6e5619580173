/* A case: a problem, and a value for every key. */
#ifndef OHMSTAR_CASE_H
#define OHMSTAR_CASE_H

#include "problem.h"

#ifdef __cplusplus
extern "C" {
#endif

/* `name` is an .ini file, or a built-in problem. */
OHMSTAR_API ohmstar_status ohmstar_case_open(const char *name, ohmstar_case **c,
                                             ohmstar_error *error);

/* A case for the caller's own problem, which must outlive it. */
OHMSTAR_API ohmstar_status ohmstar_case_create(const ohmstar_problem *problem, ohmstar_case **c,
                                               ohmstar_error *error);

/* Sets the keys that an .ini file gives. After a failure the case is as it was. */
OHMSTAR_API ohmstar_status ohmstar_case_read(ohmstar_case *c, const char *path,
                                             ohmstar_error *error);

/* `assignment` is "section.key=value". Values are checked together, when the case is used. */
OHMSTAR_API ohmstar_status ohmstar_case_set(ohmstar_case *c, const char *assignment,
                                            ohmstar_error *error);

/* Checks the case, and gives all of it as an .ini that reads back to the same bits. The caller
 * frees `text`. */
OHMSTAR_API ohmstar_status ohmstar_case_text(ohmstar_case *c, char **text, ohmstar_error *error);

/* Checks the case, and gives the positions of the faces along a direction: one more than its cells.
 * In a cylinder, direction 0 is r and 1 is z. */
OHMSTAR_API ohmstar_status ohmstar_case_faces(ohmstar_case *c, int axis, double *faces,
                                              ohmstar_error *error);

/* Checks the case, and gives the least and the greatest width of a cell along each direction. */
OHMSTAR_API ohmstar_status ohmstar_case_widths(ohmstar_case *c, double least[3], double greatest[3],
                                               ohmstar_error *error);

/* What checking the case found that its user should know, a line for each; or an empty text. It
 * lasts until the case changes. */
OHMSTAR_API const char *ohmstar_case_notices(const ohmstar_case *c);

OHMSTAR_API void ohmstar_case_free(ohmstar_case *c);

/* A key that every case has, described for people. */
typedef struct {
    const char *name;    /* "section.key" */
    const char *preset;  /* NULL: the problem or the user must give it */
    const char *choices; /* such as "ideal, taub"; or NULL */
    const char *help;
    bool resume; /* may change when a run is resumed */
} ohmstar_key;

/* The keys in turn; false after the last. */
OHMSTAR_API bool ohmstar_describe_key(int index, ohmstar_key *key);

/* The built-in problems in turn; NULL after the last. */
OHMSTAR_API const ohmstar_problem *ohmstar_builtin_problem(int index);

#ifdef __cplusplus
}
#endif
#endif
