/* `auto`: the posterior's mean, which of all places has the least expected squared error. */
#include "inverse/scans/method.h"

gboolean bv_scan_auto(const BvScanInput *input, BvScanPlan *plan, GError **error)
{
    plan->criterion = NULL;
    return TRUE;
}
