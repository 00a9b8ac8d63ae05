#include "cli/background.h"

#include "cli/call.h"
#include "report/ongoing-figure.h"
#include "report/ongoing-wording.h"

static struct {
    char *from, *to, *band, *style, *width;
    gboolean patient;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("from", given.from, N_("The start (default: that of the recording)"), "S"),
    BV_TEXT_OPTION("to", given.to, N_("The end (default: that of the recording)"), "S"),
    BV_TEXT_OPTION("band", given.band,
                   N_("Compare the sides in delta, theta, alpha, beta, gamma, or a range such as "
                      "7.5-12 (default: alpha)"),
                   N_("NAME")),
    BV_TEXT_OPTION("style", given.style, N_("How maps are painted (default: red-green)"),
                   "red-green|dots|smooth"),
    BV_TEXT_OPTION("width", given.width, N_("A PNG’s width"), N_("PIXELS")),
    BV_FLAG_OPTION("patient", given.patient, N_("Name the patient and the file in the caption")),
    {NULL}};

void bv_ongoing_to_json(const BvOngoing *ongoing, JsonObject *object)
{
    static const char *const outcomes[] = {"found", "no-peak", "not-posterior", "no-electrodes"};
    bv_json_set_number(object, "from_s", ongoing->interval.from_s);
    bv_json_set_number(object, "to_s", ongoing->interval.to_s);
    bv_json_set_number(object, "recorded_s", ongoing->recorded_s);
    bv_json_set_number(object, "examined_s", ongoing->examined_s);
    bv_json_set_number(object, "used_s", ongoing->used_s);
    json_object_set_boolean_member(object, "estimate", ongoing->wiring->n_groups > 1);
    JsonObject *rhythm = bv_json_add_object(object, "posterior_rhythm");
    json_object_set_string_member(rhythm, "outcome", outcomes[ongoing->rhythm.outcome]);
    for (int s = 0; s < 2 && ongoing->rhythm.outcome != BV_RHYTHM_NO_ELECTRODES; s++) {
        const BvRhythmSide *side = &ongoing->rhythm.sides[s];
        JsonObject *entry = bv_json_add_object(rhythm, s ? "right" : "left");
        json_object_set_string_member(entry, "electrode", ongoing->wiring->names[side->electrode]);
        bv_json_set_number(entry, "frequency_hz", side->hz);
        bv_json_set_number(entry, "peak_to_peak_uv", side->uv);
    }
}

static void describe_band(const BvOngoing *ongoing, const BvField *power, JsonObject *object)
{
    const char *const *names = ongoing->wiring->names;
    bv_json_set_number(object, "low_hz", power->request.band.low_hz);
    bv_json_set_number(object, "high_hz", power->request.band.high_hz);
    JsonObject *values = bv_json_add_object(object, "power_uv2");
    for (int e = 0; e < power->count; e++)
        bv_json_set_number(values, names[e], power->values[e]);
    JsonArray *list = bv_json_add_array(object, "pairs");
    g_autoptr(GArray) pairs = bv_ongoing_compare_sides(ongoing, power);
    for (guint i = 0; i < pairs->len; i++) {
        BvMirrorPair pair = g_array_index(pairs, BvMirrorPair, i);
        JsonObject *entry = bv_json_append_object(list);
        json_object_set_string_member(entry, "left", names[pair.left]);
        json_object_set_string_member(entry, "right", names[pair.right]);
        bv_json_set_number(entry, "difference_percent", pair.percent);
    }
}

static gboolean run(BvCall *call, GError **error)
{
    BvOngoingFigure figure = {.band = bv_named_bands[BV_ALPHA], .names_patient = given.patient};
    const BvRecording *recording = call->wiring->recording;
    BvInterval interval;
    int style = BV_STYLE_RED_GREEN;
    double width = 0;
    if ((given.band && !bv_band_parse(given.band, &figure.band, error)) ||
        (call->output && bv_picture_format_of(call->output, error) < 0) ||
        !bv_option_choice("--style", given.style, bv_map_style_choices, &style, error) ||
        !bv_option_number("--width", given.width, BV_SMALLEST_PNG, BV_LARGEST_PNG, &width, error) ||
        !bv_option_interval(given.from, given.to, recording, &interval, error))
        return FALSE;
    g_autoptr(GPtrArray) marks = bv_work_marks(call->work);
    g_autoptr(BvOngoing) ongoing =
        bv_ongoing_measure(call->wiring, call->filters, interval, marks, NULL, error);
    g_autofree BvField *power = ongoing ? bv_ongoing_power(ongoing, figure.band, error) : NULL;
    if (!power)
        return FALSE;
    figure.ongoing = ongoing;
    figure.style = style;
    if (call->output) {
        BvPicture picture = bv_ongoing_picture(&figure);
        if (!bv_picture_save(&picture, call->output, recording->path, (int)width, error))
            return FALSE;
    }
    bv_ongoing_to_json(ongoing, call->result);
    describe_band(ongoing, power, bv_json_add_object(call->result, "band"));
    g_autofree char *rhythm = bv_ongoing_say_rhythm(ongoing),
                    *sides = bv_ongoing_say_sides(ongoing, figure.band),
                    *basis = bv_ongoing_say_basis(ongoing, NULL);
    bv_call_say(call, "%s\n%s%s%s", rhythm, sides ? sides : "", sides ? "\n" : "", basis);
    return TRUE;
}

const BvCommand bv_background_command = {
    "background",
    "FILE [--from S --to S] [--band NAME] [-o X.png|svg|pdf]",
    N_("Measure the posterior rhythm, and compare left with right in a band"),
    "night.edf --from 60 --to 90 --band delta -o background.png",
    BV_TAKES_RECORDING | BV_TAKES_OUTPUT,
    options,
    run};
