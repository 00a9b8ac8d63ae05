#include "base/error.h"

G_DEFINE_QUARK(bv - error - quark, bv_error)

gboolean bv_errors_first(GError **errors, int count, GError **error)
{
    gboolean has_none = TRUE;
    for (int i = 0; i < count; i++) {
        if (errors[i] && has_none)
            g_propagate_error(error, g_error_copy(errors[i]));
        has_none &= !errors[i];
        g_clear_error(&errors[i]);
    }
    return has_none;
}
