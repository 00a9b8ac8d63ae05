#include "render/evolution.h"
#include "cli/rhythm.h"
#include "cli/wave.h"
#include "inverse/wording.h"

static struct {
    char *from, *to, *width;
    gboolean patient;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("from", given.from, N_("The seizure’s onset"), "S"),
    BV_TEXT_OPTION("to", given.to, N_("The seizure’s end (default: the recording’s)"), "S"),
    BV_TEXT_OPTION("width", given.width, N_("A PNG’s width"), N_("PIXELS")),
    BV_FLAG_OPTION("patient", given.patient, N_("Name the patient and the file in the caption")),
    {NULL}};

static void add_course(JsonObject *result, const BvRhythm *rhythm)
{
    JsonArray *list = bv_json_add_array(result, "course");
    for (int t = 0; t < rhythm->count; t++) {
        const BvRhythmFrame *frame = &rhythm->frames[t];
        JsonObject *entry = bv_json_append_object(list);
        bv_json_set_number(entry, "time_s", frame->time_s);
        bv_json_set_number(entry, "frequency_hz", frame->is_present ? frame->hz : NAN);
        bv_json_set_number(entry, "size_uv", frame->is_present ? frame->size_uv : NAN);
        bv_json_set_number(entry, "asymmetry", bv_rhythm_asymmetry_at(rhythm, t));
    }
}

static void add_stage(BvCall *call, JsonObject *entry, const BvEstimate *stage)
{
    g_autofree char *region = bv_estimate_name_place(stage);
    bv_json_set_number(entry, "from_s", stage->interval.from_s);
    bv_json_set_number(entry, "to_s", stage->interval.to_s);
    json_object_set_string_member(entry, "region", region);
    bv_wave_add_estimate(entry, stage);
    bv_rhythm_add_to_estimate(entry, stage);
    JsonObject *field = bv_json_add_object(entry, "field_uv");
    for (int i = 0; stage->field_uv && i < call->wiring->n_electrodes; i++)
        bv_json_set_number(field, call->wiring->names[i], stage->field_uv[i]);
    BvShortText from = bv_text_time(stage->interval.from_s, 1),
                to = bv_text_time(stage->interval.to_s, 1);
    if (stage->rhythm->stands_out)
        bv_call_say(call, _("%s–%s  %4.1f Hz  %4.0f µV  %s"), from.text, to.text, stage->rhythm->hz,
                    stage->rhythm->size_uv, region);
    else
        bv_call_say(call, "%s–%s  %s", from.text, to.text, region);
}

static void report(BvCall *call, const BvEvolution *evolution)
{
    const BvRhythm *rhythm = evolution->rhythm;
    BvInterval span = bv_rhythm_span(rhythm);
    g_autofree char *summary = bv_evolution_say(evolution, NULL);
    bv_call_say(call, "%s", summary);
    json_object_set_string_member(call->result, "summary", summary);
    bv_json_set_number(call->result, "from_s", rhythm->interval.from_s);
    bv_json_set_number(call->result, "to_s", rhythm->interval.to_s);
    bv_json_set_number(call->result, "first_rhythm_s", rhythm->stands_out ? span.from_s : NAN);
    bv_json_set_number(call->result, "last_rhythm_s", rhythm->stands_out ? span.to_s : NAN);
    bv_rhythm_add_json(call->result, rhythm);
    JsonArray *stages = bv_json_add_array(call->result, "stages");
    for (int i = 0; i < evolution->n_stages; i++)
        add_stage(call, bv_json_append_object(stages), evolution->stages[i]);
    add_course(call->result, rhythm);
    for (guint i = 0; i < evolution->warnings->len; i++)
        bv_call_warn(call, evolution->warnings->pdata[i]);
}

static gboolean run(BvCall *call, GError **error)
{
    BvInterval interval;
    double width = 0;
    if (!bv_option_required("--from", given.from, error) ||
        !bv_option_interval(given.from, given.to, call->wiring->recording, &interval, error) ||
        !bv_option_number("--width", given.width, BV_SMALLEST_PNG, BV_LARGEST_PNG, &width, error) ||
        (call->output && bv_picture_format_of(call->output, error) < 0))
        return FALSE;
    g_autoptr(BvEvolution) evolution =
        bv_evolution_new(call->head, call->filters, interval, NULL, error);
    if (!evolution)
        return FALSE;
    BvEvolutionFigure figure = {evolution, BV_USUAL_EVOLUTION_LOOK, given.patient};
    BvPicture picture = call->output ? bv_evolution_picture(&figure) : (BvPicture){0};
    if (call->output && !bv_picture_save(&picture, call->output, call->operand, (int)width, error))
        return FALSE;
    report(call, evolution);
    return TRUE;
}

const BvCommand bv_evolution_command = {"evolution",
                                        "FILE --from S [--to S] [-o X.png|svg|pdf]",
                                        N_("Follow a seizure’s rhythm from onset to spread"),
                                        "night.edf --from 60 --to 120 -o seizure.pdf",
                                        BV_NAMES_PLACES | BV_TAKES_RECORDING | BV_TAKES_OUTPUT,
                                        options,
                                        run};
