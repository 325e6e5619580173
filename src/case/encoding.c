#include "encoding.h"

#include "entries.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int utf8_length(const char *text)
{
    const unsigned char *byte = (const unsigned char *)text;
    if (byte[0] < 0x80)
        return 1;
    int length = 2 + (byte[0] >= 0xe0) + (byte[0] >= 0xf0);
    unsigned code = byte[0] & (0x7fU >> length);
    for (int i = 1; i < length; i++) {
        if ((byte[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (byte[i] & 0x3fU);
    }
    const unsigned least[] = {0x80, 0x800, 0x10000};
    bool valid = byte[0] >= 0xc0 && byte[0] < 0xf8 && code >= least[length - 2] &&
                 code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
    return valid ? length : 0;
}

/* By the byte-order mark or, without one, by the zero bytes of a first ASCII character. */
static const char *wide_encoding(struct span bytes)
{
    if (bytes.length < 4)
        return NULL;
    const unsigned char *b = (const unsigned char *)bytes.start;
    if (!b[0] && !b[1])
        return "UTF-32BE";
    if (!b[2] && !b[3])
        return "UTF-32LE";
    if (!b[0] || (b[0] == 0xfe && b[1] == 0xff))
        return "UTF-16BE";
    if (!b[1] || (b[0] == 0xff && b[1] == 0xfe))
        return "UTF-16LE";
    return NULL;
}

static bool convert(const char *encoding, struct span bytes, char *text, size_t *length)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    char *from = (char *)bytes.start;
    char *to = text;
    size_t room = 2 * bytes.length;
    bool whole = iconv(converter, &from, &bytes.length, &to, &room) != (size_t)-1;
    iconv_close(converter);
    *length = (size_t)(to - text);
    return whole;
}

ohmstar_status decode_text(struct span bytes, const char *origin, char **text, ohmstar_error *error)
{
    *text = calloc(2 * bytes.length + 1, 1);
    if (!*text)
        return case_out_of_memory(error);
    const char *encoding = wide_encoding(bytes);
    size_t length = bytes.length;
    if (!encoding)
        memcpy(*text, bytes.start, length);
    if ((encoding && !convert(encoding, bytes, *text, &length)) || strlen(*text) != length) {
        free(*text);
        *text = NULL;
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT, "%s: not a text file, so not a case", origin);
    }
    return OHMSTAR_OK;
}

ohmstar_status load_text(const char *path, char **text, ohmstar_error *error)
{
    *text = NULL;
    char *bytes = malloc(MAX_FILE_BYTES + 1);
    if (!bytes)
        return case_out_of_memory(error);
    FILE *file = fopen(path, "rbe");
    size_t length = file ? fread(bytes, 1, MAX_FILE_BYTES + 1, file) : 0;
    ohmstar_status status = OHMSTAR_BAD_INPUT;
    if (!file || ferror(file))
        ohmstar_fail(error, status, "cannot read the case file %s: %s", path, strerror(errno));
    else if (length > MAX_FILE_BYTES)
        ohmstar_fail(error, status, "%s: a case file may have at most %d MiB", path,
                     MAX_FILE_BYTES >> 20);
    else
        status = decode_text((struct span){bytes, length}, path, text, error);
    if (file)
        (void)fclose(file);
    free(bytes);
    return status;
}
