/* What no recording may exceed. Parsers ask before they allocate. */
#include "recording/parser.h"

#include "base/error.h"

gboolean bv_limit_channels(double count, GError **error)
{
    return count <= BV_MAX_CHANNELS ||
           bv_fail(error, BV_ERROR_INPUT, _("The file has %.15g channels; the limit is %d"), count,
                   BV_MAX_CHANNELS);
}

gboolean bv_limit_rate(double rate_hz, GError **error)
{
    if (!(rate_hz >= 1 / BV_LONGEST_S))
        return bv_fail(error, BV_ERROR_INPUT, _("The file gives no valid sampling rate"));
    return rate_hz <= BV_MAX_RATE_HZ ||
           bv_fail(error, BV_ERROR_INPUT, _("The file is sampled at %g Hz; the limit is %d Hz"),
                   rate_hz, BV_MAX_RATE_HZ);
}

gboolean bv_limit_annotations(gsize count, GError **error)
{
    return count <= BV_MAX_ANNOTATIONS ||
           bv_fail(error, BV_ERROR_INPUT,
                   _("The file has more than %d annotations, which is the limit"),
                   BV_MAX_ANNOTATIONS);
}
