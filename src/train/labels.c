#include "train/labels.h"

#include "base/error.h"
#include "base/table.h"
#include "judge/judgement.h"
#include "notebook/corrections.h"
#include "notebook/decisions.h"
#include "notebook/identity.h"

typedef enum { RECORDING, PERSON, LABEL, ONSET, DURATION, DATA_SET, LICENCE, N_COLUMNS } Column;
static const char *const headings[N_COLUMNS] = {"recording", "person",   "label",  "onset",
                                                "duration",  "data_set", "licence"};

typedef enum { DISCHARGE, MIMIC, REVIEWED, DECISIONS } Label;
static const BvChoice label_choices[] = {
    {"discharge"}, {"not_discharge"}, {"reviewed"}, {"decisions"}, {NULL}};

gboolean bv_times_near(const GArray *times_s, double time_s, double reach_s)
{
    for (guint i = 0; i < times_s->len; i++)
        if (fabs(g_array_index(times_s, double, i) - time_s) <= reach_s)
            return TRUE;
    return FALSE;
}

gboolean bv_labelled_is_reviewed(const BvLabelled *labelled, double time_s)
{
    for (guint i = 0; i < labelled->reviewed->len; i++)
        if (bv_interval_holds(g_array_index(labelled->reviewed, BvInterval, i), time_s))
            return TRUE;
    return FALSE;
}

static void free_labelled(gpointer data)
{
    BvLabelled *labelled = data;
    g_free(labelled->path);
    g_array_unref(labelled->discharges_s);
    g_array_unref(labelled->mimics_s);
    g_array_unref(labelled->reviewed);
    g_clear_pointer(&labelled->wiring, bv_wiring_unref);
    g_free(labelled);
}

static BvWiring *open_as_saved(BvWork *work, const char *path, GError **error)
{
    g_autoptr(BvElectrodes) electrodes = NULL;
    g_autoptr(BvRecording) recording = bv_work_open_recording(work, path, NULL, &electrodes, error);
    return recording ? bv_wiring_new(recording, electrodes) : NULL;
}

static gboolean open_labelled(BvLabelled *labelled, GError **error)
{
    g_autoptr(BvWork) work = bv_work_new(labelled->path);
    labelled->wiring =
        bv_work_sync(work, error) ? open_as_saved(work, labelled->path, error) : NULL;
    if (labelled->wiring && bv_work_identify(work, labelled->wiring->recording)) {
        bv_wiring_unref(labelled->wiring);
        labelled->wiring = open_as_saved(work, labelled->path, error);
    }
    if (!labelled->wiring || !bv_judge_check(labelled->wiring, error))
        return FALSE;
    bv_work_add_decided_peaks(work, BV_ACCEPTED, labelled->discharges_s);
    bv_work_add_decided_peaks(work, BV_REJECTED, labelled->mimics_s);
    return TRUE;
}

/* Takes `path`. */
static BvLabelled *find_or_open(GPtrArray *all, char *path, const char *const *cells,
                                GError **error)
{
    for (guint i = 0; i < all->len; i++) {
        BvLabelled *known = all->pdata[i];
        if (!g_str_equal(known->path, path))
            continue;
        g_free(path);
        return g_str_equal(known->person, cells[PERSON])
                   ? known
                   : bv_refuse(error, _("It is listed for two people"));
    }
    BvLabelled *labelled = g_new(BvLabelled, 1);
    *labelled = (BvLabelled){path,
                             g_intern_string(cells[PERSON]),
                             g_intern_string(cells[DATA_SET]),
                             g_intern_string(cells[LICENCE]),
                             g_array_new(FALSE, FALSE, sizeof(double)),
                             g_array_new(FALSE, FALSE, sizeof(double)),
                             g_array_new(FALSE, FALSE, sizeof(BvInterval))};
    g_ptr_array_add(all, labelled);
    return open_labelled(labelled, error) ? labelled : NULL;
}

static gboolean read_seconds(const char *cell, gboolean may_be_absent, double *seconds,
                             GError **error)
{
    return (may_be_absent && bv_table_is_absent(cell)) ||
           (bv_text_to_number(cell, seconds) && *seconds >= 0) ||
           bv_fail(error, BV_ERROR_INPUT, _("“%s” is no number of seconds"), cell);
}

static gboolean add_label(BvLabelled *labelled, const char *const *cells, GError **error)
{
    const BvRecording *recording = labelled->wiring->recording;
    int label = bv_choice_find(label_choices, cells[LABEL], error);
    double onset_s = 0, duration_s = recording->duration_s;
    if (label < 0 || !read_seconds(cells[ONSET], label >= REVIEWED, &onset_s, error) ||
        !read_seconds(cells[DURATION], TRUE, &duration_s, error) ||
        bv_recording_segment_at(recording, onset_s, error) < 0)
        return FALSE;
    if (label == REVIEWED)
        g_array_append_val(labelled->reviewed, ((BvInterval){onset_s, onset_s + duration_s}));
    else if (label != DECISIONS)
        g_array_append_val(label == DISCHARGE ? labelled->discharges_s : labelled->mimics_s,
                           onset_s);
    return TRUE;
}

static gboolean add_row(GPtrArray *all, const char *folder, GStrv row, const int *columns,
                        GError **error)
{
    const char *cells[N_COLUMNS];
    for (int c = 0; c < N_COLUMNS; c++)
        cells[c] = bv_table_cell(row, columns[c]);
    if (!*cells[RECORDING] || !*cells[PERSON])
        return bv_fail(error, BV_ERROR_INPUT, _("A row names no recording, or no person"));
    BvLabelled *labelled =
        find_or_open(all, g_canonicalize_filename(cells[RECORDING], folder), cells, error);
    if (labelled && add_label(labelled, cells, error))
        return TRUE;
    g_prefix_error(error, "%s: ", cells[RECORDING]);
    if (error && (*error)->domain == BV_ERROR)
        (*error)->code = BV_ERROR_INPUT; /* a wrong label is the list's fault, not the command's */
    return FALSE;
}

GPtrArray *bv_labels_read(const char *list_path, GError **error)
{
    g_autoptr(GPtrArray) rows = bv_table_read(list_path, error);
    if (!rows)
        return NULL;
    int columns[N_COLUMNS];
    for (int c = 0; c < N_COLUMNS; c++) {
        columns[c] = rows->len ? bv_table_column(rows->pdata[0], headings[c]) : -1;
        if (columns[c] < 0 && c <= LABEL)
            return bv_refuse(error, _("The list has no column “%s”"), headings[c]);
    }
    g_autofree char *whole = g_canonicalize_filename(list_path, NULL),
                    *folder = g_path_get_dirname(whole);
    g_autoptr(GPtrArray) all = g_ptr_array_new_with_free_func(free_labelled);
    for (guint i = 1; i < rows->len; i++)
        if (!bv_table_is_comment(rows->pdata[i]) &&
            !add_row(all, folder, rows->pdata[i], columns, error))
            return NULL;
    return g_steal_pointer(&all);
}
