#include "anatomy/regions.h"
#include "anatomy/spaces.h"
#include "anatomy/template.h"
#include "cli/call.h"
#include "recording/clock.h"
#include "signal/suspects.h"

#define COLUMNS_BEFORE_UNIT 41
#define UNIT_COLUMNS 9

static void set_frequency(JsonObject *object, const char *name, double hz)
{
    if (hz > 0)
        bv_json_set_number(object, name, hz);
    else
        json_object_set_null_member(object, name);
}

/* Gives it in words: ours if it was understood, and else the file's. */
static char *list_prefilter(JsonObject *entry, const BvChannel *channel)
{
    JsonObject *prefilter = bv_json_add_object(entry, "prefilter");
    set_frequency(prefilter, "highpass_hz", channel->prefilter.highpass_hz);
    set_frequency(prefilter, "lowpass_hz", channel->prefilter.lowpass_hz);
    set_frequency(prefilter, "notch_hz", channel->prefilter.notch_hz);
    json_object_set_string_member(prefilter, "text", channel->prefilter_text);
    if (!bv_filter_settings_equal(channel->prefilter, BV_NO_FILTERS))
        return bv_filter_band_describe(channel->prefilter, 0);
    return g_strdup(channel->prefilter_text ? channel->prefilter_text : "-");
}

static void list_channels(BvCall *call, const BvRecording *recording)
{
    static const char *const kinds[] = {"eeg", "physiology", "other"};
    JsonArray *list = bv_json_add_array(call->result, "channels");
    const char *heading = _("Channel           Electrode   Rate (Hz)  Unit");
    bv_call_say(call, "\n%s%*s %s", heading,
                MAX(COLUMNS_BEFORE_UNIT + UNIT_COLUMNS - bv_text_columns(heading), 0), "",
                _("Reference   Prefilter"));
    for (const BvChannel *channel = recording->channels;
         channel < recording->channels + recording->n_channels; channel++) {
        JsonObject *entry = bv_json_append_object(list);
        json_object_set_string_member(entry, "label", channel->label);
        json_object_set_string_member(entry, "electrode", channel->electrode);
        json_object_set_string_member(entry, "reference", channel->reference);
        json_object_set_string_member(entry, "kind", kinds[channel->kind]);
        bv_json_set_number(entry, "rate_hz", channel->rate_hz);
        json_object_set_string_member(entry, "unit", channel->unit);
        json_object_set_boolean_member(entry, "bad", channel->is_bad);
        g_autofree char *prefilter = list_prefilter(entry, channel);
        bv_call_say(call, "%-17s %-11s %9g  %s%*s %-11s %s%s", channel->label,
                    channel->electrode ? channel->electrode : "-", channel->rate_hz, channel->unit,
                    MAX(UNIT_COLUMNS - bv_text_columns(channel->unit), 0), "",
                    channel->reference ? channel->reference : "-", prefilter,
                    channel->is_bad         ? _("  (bad)")
                    : channel->is_reference ? _("  (the reference)")
                                            : "");
    }
}

static void list_arrays(BvCall *call, const BvImplant *implant)
{
    JsonArray *list = bv_json_add_array(call->result, "arrays");
    for (int i = 0; implant && i < implant->n_arrays; i++) {
        const BvContactArray *array = &implant->arrays[i];
        JsonObject *entry = bv_json_append_object(list);
        json_object_set_string_member(entry, "name", array->name);
        json_object_set_string_member(entry, "kind", bv_array_kind_id(array->kind));
        bv_json_set_number(entry, "spacing_mm", array->spacing_mm);
        JsonObject *places = bv_json_add_object(entry, "contacts_mm");
        for (int k = 0; k < array->count; k++)
            bv_json_set_vec3(places, implant->contacts[array->members[k]].name,
                             implant->contacts[array->members[k]].place);
        g_autofree char *title = bv_array_title(array),
                        *description = bv_array_describe(implant, array);
        bv_call_say(call, "%s: %s", title, description);
    }
}

static void list_regions(BvCall *call, const BvImplant *implant)
{
    JsonArray *list = bv_json_add_array(call->result, "contacts");
    bv_call_say(call, "\n%s",
                _("Each contact’s MNI coordinates in mm, and its region in the template, which is "
                  "not this patient’s brain:"));
    for (const BvContact *contact = implant->contacts;
         contact < implant->contacts + implant->n_contacts; contact++) {
        double away_mm;
        int region = bv_implant_region(implant, contact->place, &away_mm);
        BvVec3 mni = bv_space_to_mni(implant->space, contact->place);
        g_autofree char *id = region == BV_NO_REGION ? NULL : bv_region_id(region),
                        *name = bv_implant_region_name(implant, contact->place);
        JsonObject *entry = bv_json_append_object(list);
        json_object_set_string_member(entry, "name", contact->name);
        bv_json_set_vec3(entry, "mni_mm", mni);
        json_object_set_string_member(entry, "region", id);
        bv_json_set_number(entry, "region_distance_mm", away_mm);
        json_object_set_string_member(entry, "description", name);
        bv_call_say(call, "%-11s %4.0f %4.0f %4.0f  %s", contact->name, mni.x, mni.y, mni.z,
                    name ? name : "-");
    }
    if (bv_template_problem())
        bv_call_warn(call, bv_template_problem());
}

static void list_anatomy(BvCall *call, const BvImplant *implant)
{
    json_object_set_string_member(call->result, "space", bv_space_choices[implant->space].id);
    json_object_set_boolean_member(call->result, "has_mri", implant->mri != NULL);
    bv_call_say(call, _("The contacts’ space: %s"), _(bv_space_choices[implant->space].title));
    if (implant->mri)
        bv_call_say(call, "%s", _("They are drawn on the patient’s own image."));
    if (bv_space_is_standard(implant->space))
        list_regions(call, implant);
}

static void list_axes(BvCall *call, const BvCapAxes *axes)
{
    static const char *const cues[] = {"assumed", "format", "names"};
    JsonObject *entry = bv_json_add_object(call->result, "axes");
    json_object_set_string_member(entry, "code", bv_turn_code(axes->used).text);
    json_object_set_string_member(entry, "from", axes->is_chosen ? "choice" : cues[axes->cue]);
    g_autofree char *description = bv_axes_describe(axes);
    bv_call_say(call, "%s", description);
}

static void list_head(BvCall *call)
{
    const BvWiring *wiring = call->wiring;
    json_object_set_string_member(call->result, "head", bv_head_choices[wiring->head].id);
    if (wiring->recording->has_cap)
        list_axes(call, &wiring->recording->cap_axes);
    if (wiring->contacts)
        list_arrays(call, wiring->implant);
    else if (!call->electrodes && bv_recording_seems_intracranial(wiring->recording))
        bv_call_say(call, "%s",
                    _("If these channels are intracranial contacts, add --head intracranial "
                      "--electrodes FILE."));
    if (wiring->implant)
        list_anatomy(call, wiring->implant);
}

static void list_gaps(BvCall *call, const BvRecording *recording)
{
    JsonArray *list = bv_json_add_array(call->result, "gaps");
    for (int s = 1; s < recording->n_segments; s++) {
        BvInterval gap = {bv_segment_interval(&recording->segments[s - 1]).to_s,
                          recording->segments[s].start_s};
        JsonObject *entry = bv_json_append_object(list);
        bv_json_set_number(entry, "onset_s", gap.from_s);
        bv_json_set_number(entry, "duration_s", bv_interval_length(gap));
        bv_call_say(call, _("Gap from %.3f s to %.3f s"), gap.from_s, gap.to_s);
    }
}

static void list_annotations(BvCall *call, const GArray *annotations)
{
    JsonArray *list = bv_json_add_array(call->result, "annotations");
    if (annotations->len > 0)
        bv_call_say(call, "\n%s", _(" Onset (s)  Length (s)  Annotation"));
    for (guint i = 0; i < annotations->len; i++) {
        const BvAnnotation *note = &g_array_index(annotations, BvAnnotation, i);
        bv_call_say(call, "%10.3f  %10.3f  %s", note->onset_s, note->duration_s, note->text);
        if (!call->wants_json)
            continue;
        JsonObject *entry = bv_json_append_object(list);
        bv_json_set_number(entry, "onset_s", note->onset_s);
        bv_json_set_number(entry, "duration_s", note->duration_s);
        json_object_set_string_member(entry, "text", note->text);
    }
}

static void list_origin(BvCall *call, const BvRecording *recording)
{
    GDateTime *time = recording->start;
    const char *form = time && g_date_time_get_microsecond(time) ? "%FT%T.%f" : "%FT%T";
    g_autofree char *start = time ? g_date_time_format(time, form) : NULL;
    json_object_set_string_member(call->result, "start", start);
    GDateTime *clock = bv_recording_clock(recording);
    g_autofree char *time_of_day = clock ? g_date_time_format(clock, "%T") : NULL;
    json_object_set_string_member(call->result, "time_of_day", time_of_day);
    if (start)
        bv_call_say(call, _("Start: %s"), start);
    else if (time_of_day)
        bv_call_say(call, _("Start: %s, on a date that the file does not give"), time_of_day);
    json_object_set_string_member(call->result, "stated_reference", recording->stated_reference);
    if (recording->stated_reference)
        bv_call_say(call, _("Stated reference: %s"), recording->stated_reference);
    JsonArray *list = bv_json_add_array(call->result, "companions");
    for (guint i = 0; i < recording->companions->len; i++) {
        g_autofree char *name = g_filename_display_name(recording->companions->pdata[i]);
        json_array_add_string_element(list, name);
        bv_call_say(call, _("Read with: %s"), name);
    }
}

static void list_suspects(BvCall *call, const GArray *suspects)
{
    JsonArray *list = bv_json_add_array(call->result, "suspects");
    if (suspects->len > 0)
        bv_call_say(call, "\n%s", _("Suspect channels, which are used unless --bad names them:"));
    for (guint i = 0; i < suspects->len; i++) {
        const BvSuspect *suspect = &g_array_index(suspects, BvSuspect, i);
        const char *label = call->wiring->recording->channels[suspect->channel].label;
        JsonObject *entry = bv_json_append_object(list);
        json_object_set_string_member(entry, "label", label);
        json_object_set_string_member(entry, "kind", bv_suspicion_ids[suspect->suspicion]);
        json_object_set_string_member(entry, "reason", suspect->reason);
        bv_call_say(call, "%-17s %s", label, suspect->reason);
    }
}

static gboolean run(BvCall *call, GError **error)
{
    const BvRecording *recording = call->wiring->recording;
    g_autoptr(GArray) annotations = bv_recording_read_annotations(recording, NULL, error);
    g_autoptr(GArray) suspects = annotations ? bv_suspects_find(call->wiring, NULL, error) : NULL;
    if (!suspects || !bv_call_survey(call, error))
        return FALSE;
    json_object_set_string_member(call->result, "format", recording->format);
    bv_json_set_number(call->result, "duration_s", recording->duration_s);
    bv_call_say(call, _("%s: %s, %g s; channels: %d; usable electrodes: %d"), recording->name,
                recording->format, recording->duration_s, recording->n_channels,
                call->wiring->n_electrodes);
    if (recording->is_synthetic)
        bv_call_say(call, "%s", _("SYNTHETIC DATA."));
    list_origin(call, recording);
    list_head(call);
    list_gaps(call, recording);
    list_channels(call, recording);
    list_suspects(call, suspects);
    list_annotations(call, annotations);
    return TRUE;
}

const BvCommand bv_info_command = {
    "info",
    "FILE",
    N_("List a recording’s channels, suspect channels, gaps and annotations"),
    "night.edf --json",
    BV_AS_MEASURED | BV_TAKES_RECORDING,
    NULL,
    run};
