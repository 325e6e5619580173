#include <ohmstar/error.h>

#include <stdarg.h>
#include <stdio.h>

ohmstar_status ohmstar_fail(ohmstar_error *error, ohmstar_status status, const char *format, ...)
{
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
        error->status = status;
    }
    return status;
}
