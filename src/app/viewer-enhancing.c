/* The view of the traces with their background cancelled. It ends with its window, so that no
 * recording opens as anything but measured. */
#include "app/viewer-private.h"

#include "base/error.h"

static gpointer ref_mranc(gpointer mranc)
{
    return bv_mranc_ref(mranc);
}

static gboolean prepare(gpointer mranc, BvInterval interval, GCancellable *cancellable,
                        GError **error)
{
    return bv_mranc_prepare(mranc, interval, cancellable, error);
}

static gboolean is_ready(gpointer mranc, BvInterval interval)
{
    return bv_mranc_is_ready(mranc, interval);
}

static const BvPreparation cancelling = {ref_mranc, (GDestroyNotify)bv_mranc_unref, prepare,
                                         is_ready};

static void drop_enhancer(BvViewer *self)
{
    g_clear_object(&self->enhancer);
    self->page.mranc = NULL;
    self->page.awaits_mranc = FALSE;
}

static void give_up(BvViewer *self, const char *reason)
{
    bv_viewer_tell(self, reason);
    g_clear_pointer(&self->enhanced, g_free);
    drop_enhancer(self);
}

void bv_viewer_enhance_page(BvViewer *self)
{
    if (self->enhancer)
        self->page.awaits_mranc = !bv_preparer_want(self->enhancer, bv_viewer_time(self));
}

static void on_ready(BvViewer *self)
{
    gboolean awaited = self->page.awaits_mranc;
    if (bv_preparer_problem(self->enhancer))
        give_up(self, bv_preparer_problem(self->enhancer));
    bv_viewer_enhance_page(self);
    if (!self->enhancer || awaited != self->page.awaits_mranc)
        bv_viewer_emit(self, self->enhancer ? BV_CHANGED_PREPARED : BV_CHANGED_TRACES);
}

void bv_viewer_renew_enhancer(BvViewer *self)
{
    drop_enhancer(self);
    if (!self->enhanced)
        return;
    int row = *self->enhanced ? bv_viewer_find_row(self, self->enhanced) : BV_MRANC_EVERY_ROW;
    if (*self->enhanced && row < 0) {
        give_up(self, _("The row whose background was cancelled is no longer shown"));
        return;
    }
    BvMrancSettings settings = BV_MRANC_DEFAULTS;
    settings.method = bv_viewer_chosen(self, "mranc-method", bv_mranc_methods);
    settings.references = bv_viewer_chosen(self, "mranc-references", bv_mranc_references);
    settings.taps = (int)bv_options_number(self->options, "mranc-taps");
    g_autoptr(GError) error = NULL;
    BvMranc *mranc = bv_mranc_new(self->montage, self->page.filters, settings, row, &error);
    if (!mranc) {
        give_up(self, error->message);
        return;
    }
    self->enhancer = bv_preparer_new(&cancelling, mranc);
    self->page.mranc = mranc;
    self->page.awaits_mranc = TRUE;
    g_signal_connect_object(self->enhancer, "ready", G_CALLBACK(on_ready), self, G_CONNECT_SWAPPED);
}

void bv_viewer_enhance(BvViewer *self, const char *label)
{
    if (g_strcmp0(label, self->enhanced) == 0)
        return;
    g_free(self->enhanced);
    self->enhanced = g_strdup(label);
    bv_viewer_renew_enhancer(self);
    bv_viewer_emit(self, BV_CHANGED_TRACES);
}

const char *bv_viewer_enhanced(BvViewer *self)
{
    return self->enhanced;
}
