/* From a text file's bytes to UTF-8. */
#ifndef OHMSTAR_CASE_ENCODING_H
#define OHMSTAR_CASE_ENCODING_H

#include "words.h"

#include <ohmstar/error.h>

enum { MAX_FILE_BYTES = 4 << 20 };

/* The caller frees `text`. Bytes of a legacy code page pass as they are. */
ohmstar_status load_text(const char *path, char **text, ohmstar_error *error);
ohmstar_status decode_text(struct span bytes, const char *origin, char **text,
                           ohmstar_error *error);

/* The length of the UTF-8 character that starts a string, or 0 if it is not one. */
int utf8_length(const char *text);

#endif
