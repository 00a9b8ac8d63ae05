#include "app/files/opening.h"

#include "base/error.h"
#include "base/portal.h"
#include "notebook/corrections.h"
#include "notebook/identity.h"
#include "notebook/notebook.h"
#include "signal/suspects.h"
#include "simulate/planting.h"

#include <glib/gstdio.h>

#define WRITTEN_WITHIN_S 10 /* then the file may still be growing */

typedef struct {
    char *path;
    BvWork *work;
    double rate_hz;
    gboolean is_growing;
} Request;

static void free_request(gpointer data)
{
    Request *request = data;
    g_free(request->path);
    g_clear_pointer(&request->work, bv_work_unref);
    g_free(request);
}

/* Recorders leave the count of records open, or keep it up to date. Only time can tell. */
static gboolean was_just_written(const char *path)
{
    GStatBuf status;
    return g_stat(path, &status) == 0 &&
           ABS(g_get_real_time() / G_USEC_PER_SEC - status.st_mtime) < WRITTEN_WITHIN_S;
}

/* The demo has no file to open again, so its bad channels are set in a fresh copy. */
static BvRecording *open_demo(BvWork *work)
{
    BvRecording *demo = bv_recording_demo();
    g_auto(GStrv) bad = bv_work_bad_channels(work);
    for (BvChannel *channel = demo->channels; channel < demo->channels + demo->n_channels;
         channel++) {
        channel->is_bad = g_strv_contains((const char *const *)bad, channel->label);
        channel->fault = channel->is_bad ? BV_FAULT_NAMED : BV_FAULT_NONE;
    }
    return demo;
}

static void gather_notices(BvOpening *opening, GCancellable *cancellable)
{
    const BvRecording *recording = opening->wiring->recording;
    if (bv_portal_is_lone(recording->path))
        g_ptr_array_add(
            opening->notices,
            g_strdup(_("Beamview may read only this file, and not the marks or other files beside "
                       "it. New marks are saved in Beamview’s own folder.")));
    for (guint i = 0; i < recording->warnings->len; i++)
        g_ptr_array_add(opening->notices, g_strdup(recording->warnings->pdata[i]));
    g_autofree char *corrections = bv_work_describe_corrections(opening->work);
    if (corrections)
        g_ptr_array_add(opening->notices,
                        g_strdup_printf(_("Your corrections apply: %s."), corrections));
    opening->suspects = bv_suspects_find(opening->wiring, cancellable, NULL);
    g_autoptr(GString) labels = g_string_new(NULL);
    for (guint i = 0; opening->suspects && i < opening->suspects->len; i++)
        g_string_append_printf(
            labels, "%s%s", i ? ", " : "",
            recording->channels[g_array_index(opening->suspects, BvSuspect, i).channel].label);
    if (labels->len > 0)
        g_ptr_array_add(opening->notices,
                        g_strdup_printf(_("These channels may be faulty: %s."), labels->str));
}

/* A lone file from the portal is opened through its folder, if that was granted before. */
static void load_work(BvOpening *opening, Request *request)
{
    g_autofree char *given = request->path;
    char *granted = bv_portal_find_granted(given);
    request->path = granted ? granted : g_strdup(given);
    g_autoptr(GError) error = NULL;
    if (given && !bv_notebook_bring_home(given, request->path, &error))
        g_ptr_array_add(
            opening->notices,
            g_strdup_printf(_("This file’s marks in Beamview’s own folder are not shown: %s."),
                            error->message));
    opening->work = bv_work_new(request->path);
    bv_work_sync(opening->work, NULL);
}

static BvRecording *open_as_saved(BvOpening *opening, const Request *request, GError **error)
{
    BvCorrections given = {.rate_hz = request->rate_hz, .is_growing = request->is_growing};
    g_clear_pointer(&opening->electrodes, bv_electrodes_free);
    return bv_work_open_recording(opening->work, request->path, &given, &opening->electrodes,
                                  error);
}

static BvRecording *open_first(BvOpening *opening, const Request *request, GError **error)
{
    g_autoptr(BvRecording) recording = open_as_saved(opening, request, error);
    if (!recording)
        return NULL;
    gboolean had_other_corrections = bv_work_identify(opening->work, recording);
    bv_work_sync(opening->work, &opening->work_problem);
    if (request->rate_hz > 0)
        bv_work_set_rate(opening->work, request->rate_hz, 1);
    return had_other_corrections ? open_as_saved(opening, request, error)
                                 : g_steal_pointer(&recording);
}

static BvRecording *open_again(BvOpening *opening, const Request *request, GError **error)
{
    g_autoptr(BvRecording) recording = open_as_saved(opening, request, error);
    if (recording && !bv_work_recognises(opening->work, recording))
        return bv_refuse(error, _("The file has been replaced by another"));
    return g_steal_pointer(&recording);
}

static gpointer open_recording(gpointer data, const BvProgress *progress, GError **error)
{
    Request *request = data;
    g_autoptr(BvOpening) opening = g_new0(BvOpening, 1);
    opening->notices = g_ptr_array_new_with_free_func(g_free);
    if (request->work)
        opening->work = bv_work_ref(request->work);
    else
        load_work(opening, request);
    g_autoptr(BvRecording) recording = !request->path  ? open_demo(opening->work)
                                       : request->work ? open_again(opening, request, error)
                                                       : open_first(opening, request, error);
    if (!recording)
        return NULL;
    opening->wiring = bv_wiring_new(recording, opening->electrodes);
    opening->watch =
        request->path ? bv_file_watch_new(recording->path, recording->companions) : NULL;
    opening->may_grow =
        request->path && bv_recording_can_grow(recording) && was_just_written(request->path);
    opening->first_look = bv_first_look(opening->wiring);
    gather_notices(opening, progress->cancellable);
    return g_steal_pointer(&opening);
}

void bv_opening_start(BvJob **slot, const char *path, BvWork *work, double rate_hz,
                      gboolean is_growing, BvJobDone done, gpointer owner)
{
    Request *request = g_new(Request, 1);
    *request = (Request){g_strdup(path), work ? bv_work_ref(work) : NULL, rate_hz, is_growing};
    bv_job_start(slot,
                 &(BvJobKind){open_recording, done, free_request, (GDestroyNotify)bv_opening_free},
                 owner, request);
}

gboolean bv_opening_grow(BvOpening *opening, GError **error)
{
    g_autoptr(BvRecording) grown = bv_recording_grown(opening->wiring->recording, error);
    if (!grown)
        return FALSE;
    bv_wiring_unref(opening->wiring);
    opening->wiring = bv_wiring_new(grown, opening->electrodes);
    return TRUE;
}

void bv_opening_free(BvOpening *opening)
{
    bv_work_unref(opening->work);
    g_clear_error(&opening->work_problem);
    g_clear_pointer(&opening->electrodes, bv_electrodes_free);
    g_clear_pointer(&opening->wiring, bv_wiring_unref);
    g_clear_pointer(&opening->watch, bv_file_watch_unref);
    g_clear_pointer(&opening->suspects, g_array_unref);
    g_ptr_array_unref(opening->notices);
    g_free(opening);
}
