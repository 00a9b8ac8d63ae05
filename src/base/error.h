/* Errors. Each message is for the reader, and names its cause. */
#pragma once

#include <glib/gi18n-lib.h>

#define BV_ERROR (bv_error_quark())

typedef enum {
    BV_ERROR_INPUT,      /* a file, time or place that cannot be used */
    BV_ERROR_USAGE,      /* a request that makes no sense with any input */
    BV_ERROR_OUTPUT,     /* a file that cannot be written */
    BV_ERROR_NEEDS_RATE, /* a text recording that gives no rate; BvCorrections.rate_hz can */
} BvError;

GQuark bv_error_quark(void);

/* Frees the errors of a parallel loop's turns. FALSE, with the first, if there is any. */
gboolean bv_errors_first(GError **errors, int count, GError **error);

/* Sets the error, and evaluates to FALSE. */
#define bv_fail(error, code, ...) (g_set_error((error), BV_ERROR, (code), __VA_ARGS__), FALSE)

/* Sets an input error, and evaluates to NULL. */
#define bv_refuse(error, ...) (g_set_error((error), BV_ERROR, BV_ERROR_INPUT, __VA_ARGS__), NULL)
