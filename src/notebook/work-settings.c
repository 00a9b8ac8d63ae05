/* The parts of the work that go by a name: places, rows, bad channels and corrections. */
#include "base/error.h"
#include "notebook/corrections.h"
#include "notebook/entries.h"

#define FARTHEST_MM 1e9

/* Within a step: what the entry holds now, to be edited and put back. */
static JsonObject *draft_of(BvWork *work, BvWorkPart part, const char *key)
{
    const BvEntry *old = bv_step_find(work, part, key);
    return old ? bv_json_copy(old->object) : json_object_new();
}

/* Takes `draft`; NULL removes the entry. */
static void put(BvWork *work, BvWorkPart part, const char *key, JsonObject *draft)
{
    bv_step_put(work, part, key, draft ? bv_entry_new(part, key, draft) : NULL);
}

/* A copy; empty if there is no such entry. */
static JsonObject *look_up(BvWork *work, BvWorkPart part, const char *key)
{
    g_autoptr(GPtrArray) entries = bv_work_entries(work, part);
    for (guint i = 0; i < entries->len; i++) {
        const BvEntry *entry = entries->pdata[i];
        if (g_str_equal(entry->key, key))
            return bv_json_copy(entry->object);
    }
    return json_object_new();
}

GArray *bv_work_places(BvWork *work)
{
    g_autoptr(GPtrArray) entries = bv_work_entries(work, BV_WORK_PLACES);
    GArray *places = bv_places_new();
    for (guint i = 0; i < entries->len; i++) {
        const BvEntry *entry = entries->pdata[i];
        BvVec3 place, orientation;
        if (bv_json_get_vec3(entry->object, "position_mm", &place) &&
            bv_json_get_vec3(entry->object, "orientation", &orientation)) {
            bv_places_add(places, entry->key, place, orientation);
            g_array_index(places, BvNamedPlace, places->len - 1).frame =
                g_intern_string(bv_json_get_string(entry->object, "frame"));
        }
    }
    return places;
}

GArray *bv_work_places_for(BvWork *work, BvHeadKind head)
{
    GArray *places = bv_work_places(work);
    for (guint i = places->len; i-- > 0;)
        if (!bv_frame_suits(g_array_index(places, BvNamedPlace, i).frame, head))
            g_array_remove_index(places, i);
    return places;
}

gboolean bv_work_has_places(BvWork *work)
{
    g_autoptr(GArray) places = bv_work_places(work);
    g_autoptr(GPtrArray) marks = bv_work_marks(work);
    for (guint i = 0; i < marks->len; i++)
        if (((const BvMark *)marks->pdata[i])->result.method)
            return TRUE;
    return places->len > 0;
}

void bv_work_set_place(BvWork *work, const BvNamedPlace *place)
{
    g_return_if_fail(bv_vec3_length(place->place) + bv_vec3_length(place->orientation) <
                     FARTHEST_MM);
    bv_step_begin(work, _("Save place"));
    JsonObject *draft = draft_of(work, BV_WORK_PLACES, place->name);
    bv_place_to_json(place, draft);
    put(work, BV_WORK_PLACES, place->name, draft);
    bv_step_end(work);
}

void bv_work_remove_place(BvWork *work, const char *name)
{
    bv_step_begin(work, _("Forget place"));
    put(work, BV_WORK_PLACES, name, NULL);
    bv_step_end(work);
}

static GStrv rows_of(BvWork *work, const char *montage_id, const char *list)
{
    g_autoptr(JsonObject) rows = look_up(work, BV_WORK_ROWS, montage_id);
    GStrv labels = bv_json_get_strv(rows, list);
    return labels ? labels : g_new0(char *, 1);
}

GStrv bv_work_hidden_rows(BvWork *work, const char *montage_id)
{
    return rows_of(work, montage_id, "hidden");
}

GStrv bv_work_row_order(BvWork *work, const char *montage_id)
{
    return rows_of(work, montage_id, "order");
}

static void put_rows(BvWork *work, const char *montage_id, const char *const *hidden,
                     const char *const *order)
{
    JsonObject *draft = draft_of(work, BV_WORK_ROWS, montage_id);
    bv_json_set_strv(draft, "hidden", hidden);
    bv_json_set_strv(draft, "order", order);
    put(work, BV_WORK_ROWS, montage_id, draft);
}

void bv_work_set_rows(BvWork *work, const char *montage_id, const char *const *hidden,
                      const char *const *order)
{
    bv_step_begin(work, _("Arrange rows"));
    put_rows(work, montage_id, hidden, order);
    bv_step_end(work);
}

void bv_work_hide_row(BvWork *work, const char *montage_id, const char *label, gboolean hidden)
{
    bv_step_begin(work, hidden ? _("Hide row") : _("Show row"));
    g_auto(GStrv) before = bv_work_hidden_rows(work, montage_id);
    g_auto(GStrv) order = bv_work_row_order(work, montage_id);
    g_autofree const char **after = g_new0(const char *, g_strv_length(before) + 2);
    int count = 0;
    for (GStrv other = before; *other; other++)
        if (!g_str_equal(*other, label))
            after[count++] = *other;
    after[count] = hidden ? label : NULL;
    put_rows(work, montage_id, after, (const char *const *)order);
    bv_step_end(work);
}

/* Each key, followed by its `member` unless that is NULL. */
static GStrv list_entries(BvWork *work, BvWorkPart part, const char *member)
{
    g_autoptr(GPtrArray) entries = bv_work_entries(work, part);
    g_autoptr(GStrvBuilder) list = g_strv_builder_new();
    for (guint i = 0; i < entries->len; i++) {
        const BvEntry *entry = entries->pdata[i];
        g_strv_builder_add(list, entry->key);
        if (member)
            g_strv_builder_add(list, bv_json_get_string(entry->object, member));
    }
    return g_strv_builder_end(list);
}

GStrv bv_work_bad_channels(BvWork *work)
{
    return list_entries(work, BV_WORK_BAD_CHANNELS, NULL);
}

void bv_work_set_bad(BvWork *work, const char *const *labels, gboolean is_bad)
{
    bv_step_begin(work, is_bad ? _("Mark as bad") : _("Mark as good"));
    for (; *labels; labels++)
        put(work, BV_WORK_BAD_CHANNELS, *labels,
            is_bad ? draft_of(work, BV_WORK_BAD_CHANNELS, *labels) : NULL);
    bv_step_end(work);
}

/* One step that sets a member, or removes the whole entry if `text` is NULL. */
static void set_text(BvWork *work, const char *step, BvWorkPart part, const char *key,
                     const char *member, const char *text)
{
    bv_step_begin(work, step);
    JsonObject *draft = text ? draft_of(work, part, key) : NULL;
    if (draft)
        json_object_set_string_member(draft, member, text);
    put(work, part, key, draft);
    bv_step_end(work);
}

GStrv bv_work_channel_electrodes(BvWork *work)
{
    return list_entries(work, BV_WORK_ELECTRODES, "electrode");
}

void bv_work_set_channel_electrode(BvWork *work, const char *label, const char *electrode)
{
    set_text(work, _("Correct electrode"), BV_WORK_ELECTRODES, label, "electrode", electrode);
}

char *bv_work_unit(BvWork *work)
{
    g_autoptr(JsonObject) correction = look_up(work, BV_WORK_CORRECTIONS, "unit");
    return g_strdup(bv_json_get_string(correction, "value"));
}

void bv_work_set_unit(BvWork *work, const char *unit)
{
    set_text(work, _("Correct unit"), BV_WORK_CORRECTIONS, "unit", "value", unit);
}

gboolean bv_work_is_inverted(BvWork *work)
{
    g_autoptr(JsonObject) correction = look_up(work, BV_WORK_CORRECTIONS, "polarity");
    return g_strcmp0(bv_json_get_string(correction, "value"), "inverted") == 0;
}

void bv_work_set_inverted(BvWork *work, gboolean is_inverted)
{
    set_text(work, _("Correct polarity"), BV_WORK_CORRECTIONS, "polarity", "value",
             is_inverted ? "inverted" : NULL);
}

double bv_work_rate(BvWork *work)
{
    g_autoptr(JsonObject) correction = look_up(work, BV_WORK_CORRECTIONS, "rate_hz");
    double rate_hz;
    return bv_json_get_number(correction, "value", &rate_hz) && rate_hz > 0 ? rate_hz : 0;
}

void bv_work_set_rate(BvWork *work, double rate_hz, double stretch)
{
    bv_step_begin(work, _("Correct rate"));
    if (stretch != 1)
        bv_step_stretch_time(work, stretch);
    JsonObject *draft = rate_hz > 0 ? draft_of(work, BV_WORK_CORRECTIONS, "rate_hz") : NULL;
    if (draft)
        bv_json_set_number(draft, "value", rate_hz);
    put(work, BV_WORK_CORRECTIONS, "rate_hz", draft);
    bv_step_end(work);
}

/* A path is any bytes, and JSON is UTF-8; so it is kept as a URI. */
static char *uri_of(const char *path)
{
    g_autofree char *whole = path ? g_canonicalize_filename(path, NULL) : NULL;
    return whole ? g_filename_to_uri(whole, NULL, NULL) : NULL;
}

static char *saved_path(BvWork *work, const char *key)
{
    g_autoptr(JsonObject) correction = look_up(work, BV_WORK_CORRECTIONS, key);
    const char *uri = bv_json_get_string(correction, "value");
    return uri ? g_filename_from_uri(uri, NULL, NULL) : NULL;
}

char *bv_work_electrode_file(BvWork *work)
{
    return saved_path(work, "electrode_file");
}

char *bv_work_mri(BvWork *work)
{
    return saved_path(work, "mri");
}

void bv_work_set_mri(BvWork *work, const char *path)
{
    g_autofree char *uri = uri_of(path);
    set_text(work, _("Choose MRI"), BV_WORK_CORRECTIONS, "mri", "value", uri);
}

BvSpace bv_work_space(BvWork *work)
{
    g_autoptr(JsonObject) correction = look_up(work, BV_WORK_CORRECTIONS, "space");
    const char *id = bv_json_get_string(correction, "value");
    return id ? bv_choice_or_first(bv_space_choices, id) : BV_SPACE_UNKNOWN;
}

void bv_work_set_space(BvWork *work, BvSpace space)
{
    set_text(work, _("Choose the contacts’ space"), BV_WORK_CORRECTIONS, "space", "value",
             space == BV_SPACE_UNKNOWN ? NULL : bv_space_choices[space].id);
}

static void put_correction(BvWork *work, const char *key, const char *text)
{
    JsonObject *draft = text ? draft_of(work, BV_WORK_CORRECTIONS, key) : NULL;
    if (draft)
        json_object_set_string_member(draft, "value", text);
    put(work, BV_WORK_CORRECTIONS, key, draft);
}

void bv_work_set_electrode_file(BvWork *work, const char *path)
{
    bv_work_set_head(work, bv_work_head(work), path);
}

BvHeadKind bv_work_head(BvWork *work)
{
    g_autoptr(JsonObject) correction = look_up(work, BV_WORK_CORRECTIONS, "head");
    const char *id = bv_json_get_string(correction, "value");
    return g_strcmp0(id, bv_head_choices[BV_HEAD_INTRACRANIAL].id) == 0 ? BV_HEAD_INTRACRANIAL
                                                                        : BV_HEAD_SCALP;
}

void bv_work_set_head(BvWork *work, BvHeadKind head, const char *electrode_file)
{
    g_autofree char *file = bv_work_electrode_file(work), *before = uri_of(file);
    g_autofree char *uri = uri_of(electrode_file);
    bv_step_begin(work,
                  head == bv_work_head(work) ? _("Choose electrode file") : _("Choose head model"));
    put_correction(work, "head", head == BV_HEAD_SCALP ? NULL : bv_head_choices[head].id);
    put_correction(work, "electrode_file", uri);
    if (g_strcmp0(uri, before) != 0) {
        put_correction(work, "axes", uri && head == BV_HEAD_SCALP ? BV_AXES_AUTO : NULL);
        put_correction(work, "space", NULL);
        put_correction(work, "mri", NULL);
    }
    bv_step_end(work);
}

char *bv_work_axes(BvWork *work)
{
    g_autoptr(JsonObject) correction = look_up(work, BV_WORK_CORRECTIONS, "axes");
    return g_strdup(bv_json_get_string(correction, "value"));
}

static void turn_places(BvWork *work, BvTurn change)
{
    g_autoptr(GArray) places = bv_work_places_for(work, BV_HEAD_SCALP);
    for (guint i = 0; i < places->len; i++) {
        BvNamedPlace *named = &g_array_index(places, BvNamedPlace, i);
        named->place = bv_turn_apply(change, named->place);
        named->orientation = bv_turn_apply(change, named->orientation);
        JsonObject *draft = draft_of(work, BV_WORK_PLACES, named->name);
        bv_place_to_json(named, draft);
        put(work, BV_WORK_PLACES, named->name, draft);
    }
}

static void turn_results(BvWork *work, BvWorkPart part, BvTurn change)
{
    g_autoptr(GPtrArray) entries = bv_work_entries(work, part);
    for (guint i = 0; i < entries->len; i++) {
        const BvEntry *entry = entries->pdata[i];
        BvMark mark = entry->mark;
        if (!mark.result.method || !bv_frame_suits(mark.result.frame, BV_HEAD_SCALP))
            continue;
        mark.result.place = bv_turn_apply(change, mark.result.place);
        mark.result.orientation = bv_turn_apply(change, mark.result.orientation);
        bv_step_put(work, part, entry->key, bv_entry_of_mark(&mark, entry->object));
    }
}

void bv_work_set_axes(BvWork *work, const char *code, BvTurn change)
{
    bv_step_begin(work, _("Turn cap"));
    put_correction(work, "axes", code);
    if (!bv_turn_equal(change, BV_NO_TURN)) {
        turn_places(work, change);
        turn_results(work, BV_WORK_MARKS, change);
        turn_results(work, BV_WORK_REJECTED, change);
    }
    bv_step_end(work);
}

void bv_work_turn_cap(BvWork *work, const BvRecording *recording, const BvTurn *by)
{
    /* The work is ahead of a recording that is still being opened again. */
    g_autofree char *saved = bv_work_axes(work);
    BvTurn before = saved ? recording->cap_axes.found : recording->cap_axes.used;
    if (saved)
        bv_turn_parse(saved, &before, NULL);
    BvTurn after =
        by ? bv_turn_nearest_square(bv_turn_then(before, *by)) : recording->cap_axes.found;
    bv_work_set_axes(work, by ? bv_turn_code(after).text : BV_AXES_AUTO,
                     bv_turn_then(bv_turn_inverse(before), after));
}
