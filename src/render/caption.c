#include "render/caption.h"

#include "base/error.h"

char *bv_caption_identity(const BvRecording *recording, gboolean names_patient)
{
    if (!names_patient)
        return g_strdup("");
    return recording->patient ? g_strdup_printf("%s, %s. ", recording->patient, recording->name)
                              : g_strdup_printf("%s. ", recording->name);
}

char *bv_caption_processed(BvFilterSettings filters)
{
    const char *what = bv_reduction_describe(filters.reduced);
    return what ? g_strdup_printf(_("Processed: %s"), what) : NULL;
}
