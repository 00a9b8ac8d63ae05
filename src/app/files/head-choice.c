#include "app/files/head-choice.h"

#include "app/toolkit/prompt.h"
#include "base/error.h"
#include "notebook/corrections.h"

static gboolean fits(const char *path, BvHeadKind head, gpointer parent)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(BvElectrodes) electrodes = bv_electrodes_read_for(path, head, &error);
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *body = error ? g_strdup_printf("%s: %s", name, error->message) : NULL;
    if (body)
        bv_alert(parent, _("Cannot Use These Electrodes"), body);
    return electrodes != NULL;
}

void bv_head_choice_use_file(BvDocument *document, gpointer parent, const char *path)
{
    BvWork *work = bv_document_work(document);
    if (path && !fits(path, bv_work_head(work), parent))
        return;
    bv_work_set_electrode_file(work, path);
    bv_document_commit(document);
}

void bv_head_choice_use_head(BvDocument *document, gpointer parent, BvHeadKind head)
{
    BvWork *work = bv_document_work(document);
    const BvRecording *recording = bv_document_recording(document);
    if (head == bv_work_head(work) || !recording->path)
        return;
    g_autofree char *chosen = bv_work_electrode_file(work);
    const char *path = head == BV_HEAD_SCALP ? NULL : chosen ? chosen : recording->electrodes_path;
    bv_work_set_head(work, head, path && fits(path, head, parent) ? path : NULL);
    bv_document_commit(document);
}

void bv_head_choice_suit_options(BvDocument *document, BvOptions *options)
{
    gboolean is_scalp = bv_document_wiring(document)->head == BV_HEAD_SCALP;
    double uv_per_mm = bv_first_look_sensitivity(bv_document_first_look(document));
    bv_options_lend(options, "montage", is_scalp ? NULL : g_variant_new_string(""));
    bv_options_lend(options, "sensitivity", is_scalp ? NULL : g_variant_new_double(uv_per_mm));
}

BvHeadOffer bv_head_choice_offer(BvDocument *document)
{
    const BvWiring *wiring = bv_document_wiring(document);
    const BvRecording *recording = wiring->recording;
    if (wiring->contacts && !wiring->implant)
        return (BvHeadOffer){g_strdup(_("Maps and sources need the contacts’ positions.")),
                             _("Choose Electrode File…"), "win.choose-electrodes"};
    if (!recording->path || !bv_recording_seems_intracranial(recording))
        return (BvHeadOffer){NULL};
    g_autofree char *name =
        recording->electrodes_path ? g_filename_display_basename(recording->electrodes_path) : NULL;
    return (BvHeadOffer){
        name ? g_strdup_printf(
                   _("These channels may be intracranial contacts, with their positions in %s."),
                   name)
             : g_strdup(_("These channels may be intracranial contacts.")),
        _("Read as Intracranial"), "win.intracranial"};
}
