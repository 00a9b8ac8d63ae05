#include "notebook/corrections.h"

#include "anatomy/spaces.h"
#include "base/error.h"
#include "base/output.h"

/* Drops more and more of the saved corrections, until the recording opens. */
typedef enum { WITH_ALL, WITHOUT_ELECTRODES, WITHOUT_UNIT, WITHOUT_RATE, N_ATTEMPTS } Attempt;

/* Where `known` is not NULL, leaves out the saved labels that it lacks. */
static GStrv join_labels(GStrv saved, int stride, const char *const *given,
                         const BvRecording *known)
{
    g_autoptr(GStrvBuilder) list = g_strv_builder_new();
    for (; saved && *saved; saved += stride) {
        g_autofree char *entry = g_strconcat(*saved, stride > 1 ? "=" : NULL, saved[1], NULL);
        if (!known || bv_recording_find_channel(known, *saved, NULL) >= 0)
            g_strv_builder_add(list, entry);
    }
    for (; given && *given; given++)
        g_strv_builder_add(list, *given);
    return g_strv_builder_end(list);
}

static BvRecording *open_with_labels(BvWork *work, const char *path, BvCorrections corrections,
                                     Attempt attempt, const BvRecording *known, GError **error)
{
    g_auto(GStrv) saved_bad = bv_work_bad_channels(work);
    g_auto(GStrv) saved_sites = attempt == WITH_ALL ? bv_work_channel_electrodes(work) : NULL;
    g_auto(GStrv) bad = join_labels(saved_bad, 1, corrections.bad_labels, known);
    g_auto(GStrv) sites = join_labels(saved_sites, 2, corrections.channel_electrodes, known);
    corrections.bad_labels = (const char *const *)bad;
    corrections.channel_electrodes = (const char *const *)sites;
    return bv_recording_open(path, &corrections, error);
}

static BvRecording *open_corrected(BvWork *work, const char *path, BvCorrections given,
                                   GError **error)
{
    g_autofree char *unit = bv_work_unit(work);
    double rate_hz = MIN(bv_work_rate(work), BV_MAX_RATE_HZ);
    BvCorrections both = given;
    both.unit = given.unit ? given.unit : unit;
    both.rate_hz = given.rate_hz > 0 ? given.rate_hz : rate_hz;
    if (given.polarity == BV_POLARITY_UNSET && bv_work_is_inverted(work))
        both.polarity = BV_POLARITY_INVERTED;
    g_autoptr(GError) cause = NULL;
    BvRecording *recording = open_with_labels(work, path, both, WITH_ALL, NULL, &cause);
    g_autofree char *saved = bv_work_describe_corrections(work);
    for (Attempt attempt = WITH_ALL; saved && !recording && attempt < N_ATTEMPTS; attempt++) {
        both.unit = attempt >= WITHOUT_UNIT ? given.unit : both.unit;
        both.rate_hz = attempt >= WITHOUT_RATE ? given.rate_hz : both.rate_hz;
        g_autoptr(BvRecording) known = bv_recording_open(path, &both, NULL);
        recording = known ? open_with_labels(work, path, both, attempt, known, NULL) : NULL;
    }
    if (!recording)
        g_propagate_error(error, g_steal_pointer(&cause));
    else if (cause)
        g_ptr_array_add(
            recording->warnings,
            g_strdup_printf(_("Some saved corrections do not fit, and are ignored: %s."),
                            cause->message));
    return recording;
}

/* For a notebook that names an electrode file but no axes: its places are in the former ones. */
static char *former_axes(BvWork *work, const BvCapAxes *axes, char **notice)
{
    if (bv_turn_equal(axes->former, axes->found))
        return NULL;
    if (!bv_work_has_places(work)) {
        /* So that those saved from now on are not taken for such places. */
        bv_work_set_axes(work, BV_AXES_AUTO, BV_NO_TURN);
        return NULL;
    }
    g_autofree char *found = bv_turn_describe(axes->found);
    *notice = g_strdup_printf(
        _("The cap keeps the axes that it had when this recording’s places were saved, so the "
          "sides of maps and sources may be wrong: its file seems to have %s. Resetting the cap in "
          "Details corrects it, and moves the places with it."),
        found);
    return g_strdup(bv_turn_code(axes->former).text);
}

/* The same for a file that is given for one run, with which the places may have been found. */
static char *doubt_places(const BvCapAxes *axes)
{
    if (bv_turn_equal(axes->former, axes->found))
        return NULL;
    return g_strdup_printf(_("The saved places do not record their axes. If they were found with "
                             "this electrode file, they need --axes %s."),
                           bv_turn_code(axes->former).text);
}

/* The axes that are saved for these electrodes, which are NULL for the recording's own. */
static char *saved_axes(BvWork *work, const BvElectrodes *electrodes, char **notice)
{
    if (electrodes && electrodes->implant)
        return NULL;
    g_autofree char *file = bv_work_electrode_file(work), *code = bv_work_axes(work);
    if (electrodes ? !electrodes->path || !bv_path_same_file(electrodes->path, file)
                   : file != NULL) {
        if (!code && electrodes && electrodes->path && bv_work_has_places(work))
            *notice = doubt_places(&electrodes->axes);
        return NULL;
    }
    if (!code)
        return electrodes ? former_axes(work, &electrodes->axes, notice) : NULL;
    g_autoptr(GError) cause = NULL;
    BvTurn turn;
    if (g_str_equal(code, BV_AXES_AUTO) || bv_turn_parse(code, &turn, &cause))
        return g_steal_pointer(&code);
    *notice = g_strdup_printf(_("Some saved corrections do not fit, and are ignored: %s."),
                              cause->message);
    return NULL;
}

static BvRecording *open_with_axes(BvWork *work, const char *path, BvCorrections corrections,
                                   BvElectrodes *electrodes, GError **error)
{
    g_autofree char *notice = NULL, *saved = saved_axes(work, electrodes, &notice);
    const char *given = corrections.axes;
    corrections.axes = given ? given : saved;
    gboolean is_cap = electrodes && electrodes->directions;
    if (is_cap && !bv_electrodes_set_axes(electrodes, corrections.axes, error))
        return NULL;
    g_autoptr(BvRecording) recording = open_corrected(work, path, corrections, error);
    if (!recording)
        return NULL;
    if (is_cap) {
        recording->has_cap = TRUE;
        recording->cap_axes = electrodes->axes;
    }
    if (given && !recording->has_cap) {
        g_set_error(
            error, BV_ERROR, BV_ERROR_USAGE,
            _("Axes can only be given for the positions of scalp electrodes, and there are none"));
        return NULL;
    }
    if (electrodes && electrodes->notice)
        g_ptr_array_add(recording->warnings, g_strdup(electrodes->notice));
    if (notice && !given)
        g_ptr_array_add(recording->warnings, g_steal_pointer(&notice));
    if (given && g_ascii_strcasecmp(given, saved ? saved : BV_AXES_AUTO) != 0 &&
        bv_work_has_places(work))
        g_ptr_array_add(recording->warnings,
                        g_strdup(_("--axes turns the electrodes for this command only, and does "
                                   "not move the saved places.")));
    return g_steal_pointer(&recording);
}

/* An image that is given must fit, whereas a saved one may have moved since. */
static gboolean settle_contacts(BvWork *work, BvRecording *recording, BvCorrections given,
                                BvElectrodes *electrodes, GError **error)
{
    if (!electrodes || !electrodes->implant)
        return (given.space == BV_SPACE_UNKNOWN && !given.mri_path) ||
               bv_fail(error, BV_ERROR_USAGE,
                       _("A space or an MRI can only be given for the positions of intracranial "
                         "contacts, and there are none"));
    bv_recording_warn_unplaced(recording, electrodes->implant);
    g_autofree char *file = bv_work_electrode_file(work);
    gboolean is_saved = electrodes->path && bv_path_same_file(electrodes->path, file);
    g_autofree char *saved_mri = is_saved ? bv_work_mri(work) : NULL;
    BvSpace space = is_saved && given.space == BV_SPACE_UNKNOWN ? bv_work_space(work) : given.space;
    g_autoptr(GError) cause = NULL;
    if (bv_contacts_settle(electrodes, space, given.mri_path ? given.mri_path : saved_mri,
                           recording->warnings, &cause))
        return TRUE;
    if (given.mri_path)
        return bv_fail(error, BV_ERROR_INPUT, _("The MRI cannot be used. %s"), cause->message);
    g_ptr_array_add(recording->warnings,
                    g_strdup_printf(_("The saved MRI is not used. %s."), cause->message));
    return TRUE;
}

BvRecording *bv_work_open_recording(BvWork *work, const char *path, const BvCorrections *given,
                                    BvElectrodes **electrodes, GError **error)
{
    BvCorrections corrections = given ? *given : (BvCorrections){0};
    if (*electrodes)
        corrections.head = (*electrodes)->implant ? BV_HEAD_INTRACRANIAL : BV_HEAD_SCALP;
    else if (!corrections.has_head)
        corrections.head = bv_work_head(work);
    /* A file that was saved for one head is not for the other. */
    g_autofree char *file =
        *electrodes || corrections.head != bv_work_head(work) ? NULL : bv_work_electrode_file(work);
    g_autoptr(GError) unreadable = NULL;
    if (file)
        *electrodes = bv_electrodes_read_for(file, corrections.head, &unreadable);
    if (*electrodes)
        corrections.electrode_names = (const char *const *)(*electrodes)->names;
    g_autoptr(BvRecording) recording = open_with_axes(work, path, corrections, *electrodes, error);
    if (!recording)
        return NULL;
    if (!settle_contacts(work, recording, corrections, *electrodes, error))
        return NULL;
    if (unreadable) {
        g_autofree char *name = g_filename_display_name(file);
        g_ptr_array_add(recording->warnings,
                        g_strdup_printf(_("The saved electrode file %s is ignored: %s."), name,
                                        unreadable->message));
    }
    return g_steal_pointer(&recording);
}

static void add_clause(GString *text, const char *what, const char *value)
{
    if (value && *value)
        g_string_append_printf(text, "%s%s %s", text->len ? "; " : "", what, value);
}

char *bv_work_describe_corrections(BvWork *work)
{
    g_auto(GStrv) bad = bv_work_bad_channels(work), pairs = bv_work_channel_electrodes(work);
    g_auto(GStrv) sites = join_labels(pairs, 2, NULL, NULL);
    g_autofree char *bad_list = g_strjoinv(", ", bad), *site_list = g_strjoinv(", ", sites);
    g_autofree char *unit = bv_work_unit(work), *file = bv_work_electrode_file(work);
    g_autofree char *name = file ? g_filename_display_name(file) : NULL;
    g_autofree char *rate = g_strdup_printf(_("%g Hz"), bv_work_rate(work));
    GString *text = g_string_new(NULL);
    add_clause(text, _("bad channels"), bad_list);
    add_clause(text, _("unit"), unit);
    add_clause(text, _("rate"), bv_work_rate(work) > 0 ? rate : NULL);
    add_clause(text, _("polarity"), bv_work_is_inverted(work) ? _("inverted") : NULL);
    add_clause(text, _("electrodes"), site_list);
    add_clause(text, _("head"), bv_work_head(work) == BV_HEAD_SCALP ? NULL : _("intracranial"));
    add_clause(text, _("electrode file"), name);
    BvSpace space = bv_work_space(work);
    add_clause(text, _("space"),
               space == BV_SPACE_UNKNOWN ? NULL : _(bv_space_choices[space].title));
    /* The file is not named, since reports quote this. */
    g_autofree char *mri = bv_work_mri(work), *axes = bv_work_axes(work);
    add_clause(text, _("MRI"), mri ? _("of the patient") : NULL);
    add_clause(text, _("axes"), g_strcmp0(axes, BV_AXES_AUTO) == 0 ? NULL : axes);
    return g_string_free(text, text->len == 0);
}
