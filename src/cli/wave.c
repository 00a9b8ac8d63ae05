#include "cli/wave.h"

#include "head/backdrop.h"
#include "inverse/wording.h"

static struct {
    char *row, *input, *background;
    gboolean snap, average;
} given;

const GOptionEntry bv_wave_options[] = {
    BV_FLAG_OPTION("snap", given.snap,
                   N_("Move the time to the strongest peak within 50 ms, as a click does")),
    BV_TEXT_OPTION("row", given.row,
                   N_("The montage’s row that is clicked; it decides between two waves"),
                   N_("LABEL")),
    BV_FLAG_OPTION("average", given.average, N_("Take the average of the wave and its repeats")),
    BV_TEXT_OPTION("input", given.input, N_("The channels to work on (default: referential)"),
                   "referential|bipolar"),
    BV_TEXT_OPTION("background", given.background,
                   N_("Learn from this interval (default: the 40 s around the event)"),
                   N_("FROM,TO")),
    {NULL}};

static gboolean parse_background(BvInterval *interval, GError **error)
{
    double ends[2];
    if (!given.background)
        return TRUE;
    if (!bv_text_to_numbers(given.background, 2, ends) || ends[1] <= ends[0])
        return bv_fail(error, BV_ERROR_USAGE,
                       _("--background takes a start and a later end, such as 10,40"));
    *interval = (BvInterval){ends[0], ends[1]};
    return TRUE;
}

static gboolean parse_row(BvCall *call, const char **electrodes, GError **error)
{
    if (!given.row)
        return TRUE;
    g_autoptr(BvMontage) montage = bv_call_montage(call, error);
    g_autoptr(BvMontage) row =
        montage ? bv_montage_select(montage, (const char *[]){given.row, NULL}, error) : NULL;
    if (row)
        bv_montage_row_electrodes(row, 0, electrodes);
    return row != NULL;
}

gboolean bv_wave_options_read(BvCall *call, BvEpochRequest *request, GError **error)
{
    int input = BV_INPUT_REFERENTIAL;
    if (!bv_option_choice("--input", given.input, bv_input_choices, &input, error))
        return FALSE;
    request->input = input;
    request->snaps = given.snap;
    request->averages = given.average;
    return parse_background(&request->background, error) && parse_row(call, request->row, error);
}

void bv_wave_add_anatomy(JsonObject *object, const BvHead *head, BvVec3 place,
                         const BvSourceName *name)
{
    static const char *const sides[] = {NULL, "left", "midline", "right"};
    BvVec3 mni;
    if (bv_wiring_mni(bv_head_wiring(head), place, &mni))
        bv_json_set_vec3(object, "mni_mm", mni);
    else
        json_object_set_null_member(object, "mni_mm");
    json_object_set_string_member(object, "side", sides[name->side]);
    json_object_set_string_member(object, "lobe",
                                  name->lobe ? bv_lobe_choices[name->lobe].id : NULL);
    bv_json_set_number(object, "probability", name->probability > 0 ? name->probability : NAN);
    JsonArray *list = bv_json_add_array(object, "regions");
    for (int i = 0; i < name->n_regions; i++) {
        JsonObject *entry = bv_json_append_object(list);
        g_autofree char *id = bv_region_id(name->regions[i].region),
                        *title = bv_region_name(name->regions[i].region);
        json_object_set_string_member(entry, "id", id);
        json_object_set_string_member(entry, "name", title);
        bv_json_set_number(entry, "probability", name->regions[i].probability);
    }
}

static void add_main_anatomy(JsonObject *object, const BvEstimate *estimate)
{
    const BvSource *main = estimate->sources, *last = main + estimate->n_sources - 1;
    bv_wave_add_anatomy(object, estimate->head, main->position,
                        bv_estimate_is_focal(estimate) ? &main->name : &(BvSourceName){0});
    gboolean are_opposite =
        abs((int)main->name.side - (int)last->name.side) == BV_SIDE_RIGHT - BV_SIDE_LEFT &&
        main->name.side && last->name.side;
    if (estimate->extent == BV_EXTENT_GENERALISED ||
        (estimate->extent == BV_EXTENT_TWO && are_opposite))
        json_object_set_string_member(object, "side", "both");
}

void bv_wave_add_estimate(JsonObject *object, const BvEstimate *estimate)
{
    BvArtefact artefact = estimate->judgement.artefact;
    json_object_set_int_member(object, "events", estimate->n_events);
    json_object_set_string_member(object, "lone_electrode",
                                  artefact.kind == BV_ARTEFACT_POP ? artefact.electrode : NULL);
    json_object_set_boolean_member(object, "eye_like",
                                   artefact.kind == BV_ARTEFACT_BLINK ||
                                       artefact.kind == BV_ARTEFACT_EYE_MOVEMENT);
    json_object_set_string_member(object, "verdict",
                                  bv_verdict_choices[estimate->judgement.verdict].id);
    json_object_set_string_member(object, "artefact",
                                  artefact.kind ? bv_artefact_choices[artefact.kind].id : NULL);
    bv_json_set_number(object, "score", estimate->judgement.score);
    json_object_set_string_member(object, "extent", bv_extent_choices[estimate->extent].id);
    add_main_anatomy(object, estimate);
    JsonArray *list = bv_json_add_array(object, "sources");
    for (int i = 0; bv_estimate_is_focal(estimate) && i < estimate->n_sources; i++) {
        const BvSource *source = &estimate->sources[i];
        JsonObject *entry = bv_json_append_object(list);
        g_autofree char *region = bv_source_name_place(estimate->head, source);
        bv_json_set_vec3(entry, "position_mm", source->position);
        json_object_set_string_member(entry, "region", region);
        bv_wave_add_anatomy(entry, estimate->head, source->position, &source->name);
        bv_json_set_vec3(entry, "orientation", source->orientation);
        bv_json_set_number(entry, "peak_nam", source->peak_nam);
        bv_json_set_number(entry, "confidence_mm", source->confidence_mm);
    }
}
