#include "anatomy/mni.h"
#include "base/csv.h"
#include "base/output.h"
#include "cli/aim.h"
#include "cli/rhythm.h"
#include "cli/wave.h"
#include "inverse/ifcn.h"
#include "inverse/wording.h"

#define OUTPUT_REACH_S 2.0

static struct {
    char *time;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("time", given.time, N_("The event’s peak"), "S"), {NULL}};

static gboolean write_csv(const BvCall *call, const BvBeam *beam, const BvMontage *montage,
                          GError **error)
{
    g_autoptr(BvOutput) output = bv_output_begin(call->output, call->operand, error);
    if (!output)
        return FALSE;
    double rate_hz = call->wiring->rate_hz, start_s;
    BvInterval interval =
        bv_interval_around(bv_beam_epoch(beam)->time_s, OUTPUT_REACH_S + 0.25 / rate_hz);
    g_autoptr(BvMatrix) source = bv_beam_cut(beam, beam->source, interval, &start_s),
                        moment = bv_beam_cut(beam, beam->moment, interval, &start_s),
                        courses = bv_beam_cut(beam, beam->courses.data, interval, &start_s);
    g_autoptr(BvMatrix) projector = bv_beam_projector(beam, montage),
                        projected = bv_matrix_ab(projector, courses);
    fputs("time_s,source,x,y,z", output->stream);
    for (int row = 0; row < projector->rows; row++)
        if (isfinite(BV_AT(projector, row, 0)))
            bv_csv_text(output->stream, 1, BV_MONTAGE_ROW(montage, row)->label);
    fputc('\n', output->stream);
    for (int i = 0; i < source->cols; i++) {
        bv_csv_number(output->stream, 0, start_s + i / rate_hz);
        bv_csv_number(output->stream, 1, source->data[i]);
        for (int axis = 0; axis < 3; axis++)
            bv_csv_number(output->stream, 1, BV_AT(moment, axis, i));
        for (int row = 0; row < projector->rows; row++)
            if (isfinite(BV_AT(projector, row, 0)))
                bv_csv_number(output->stream, 1, BV_AT(projected, row, i));
        fputc('\n', output->stream);
    }
    return bv_output_commit(output, error);
}

static void add_background(JsonObject *result, const BvEpoch *epoch)
{
    JsonObject *summary = bv_json_add_object(result, "background");
    bv_json_set_number(summary, "used_s", bv_background_seconds(epoch->background));
    json_object_set_int_member(summary, "look_alikes", bv_epoch_count_repeats(epoch));
    JsonArray *list = bv_json_add_array(summary, "intervals");
    BvInterval run;
    BvUse use;
    for (int block = 0; bv_background_next_run(epoch->background, &block, &run, &use);) {
        JsonObject *entry = bv_json_append_object(list);
        bv_json_set_number(entry, "from_s", run.from_s);
        bv_json_set_number(entry, "to_s", run.to_s);
        json_object_set_string_member(entry, "use", bv_use_choices[use].id);
    }
}

static void add_repeats(JsonObject *result, const BvEpoch *epoch)
{
    JsonObject *summary = bv_json_add_object(result, "repeats");
    BvRegularity run = bv_regularity_of(epoch->timebase, epoch->waves);
    json_object_set_int_member(summary, "count", bv_epoch_count_repeats(epoch));
    bv_json_set_number(summary, "searched_s", bv_timebase_seconds(epoch->timebase));
    bv_json_set_number(summary, "interval_s", run.interval_s);
    bv_json_set_number(summary, "variation", run.variation);
    json_object_set_boolean_member(summary, "regular", run.is_regular);
    JsonArray *times = bv_json_add_array(summary, "times_s");
    for (int i = epoch->n_asked; i < (int)epoch->waves->len; i++)
        json_array_add_double_element(times, bv_timebase_time(epoch->timebase, BV_WAVE(epoch, i)));
}

static void add_residual(BvCall *call, const BvBeam *beam)
{
    g_autoptr(BvFieldReader) reader = bv_field_reader_new(call->wiring, NULL);
    BvFieldRequest request = {BV_ORIGIN_RESIDUAL, .time_s = bv_beam_epoch(beam)->time_s};
    g_autofree BvField *field = bv_field_read(reader, call->filters, beam, request, NULL);
    JsonObject *values = bv_json_add_object(call->result, "residual_uv");
    for (int i = 0; field && i < field->count; i++)
        bv_json_set_number(values, call->wiring->names[i], field->values[i]);
}

static void to_json(BvCall *call, const BvAimed *aimed, const char *best_channel)
{
    const BvBeam *beam = aimed->beam;
    const BvEpoch *epoch = bv_beam_epoch(beam);
    JsonObject *result = call->result;
    BvVec3 place = beam->aim.place;
    g_autofree char *region = bv_verdict_place(beam);
    bv_json_set_number(result, "time_s", epoch->time_s);
    json_object_set_string_member(result, "method", bv_method_choices[beam->aim.method].id);
    bv_json_set_vec3(result, "position_mm", place);
    if (call->wiring->head == BV_HEAD_SCALP)
        bv_json_set_vec3(
            result, "at",
            (BvVec3){bv_vec3_theta(place), bv_vec3_phi(place), bv_place_eccentricity(place)});
    json_object_set_string_member(result, "region", region);
    bv_json_set_vec3(result, "orientation", beam->orientation);
    bv_json_set_number(result, "peak_nam", beam->source->data[beam->peak]);
    bv_json_set_number(result, "snr", beam->snr);
    json_object_set_string_member(result, "best_channel", best_channel);
    bv_json_set_number(result, "best_channel_snr", beam->input_snr);
    bv_json_set_number(result, "er", beam->er);
    bv_json_set_number(result, "mean_er", beam->mean_er);
    bv_json_set_number(result, "explained", beam->explained);
    bv_json_set_number(result, "passed", beam->share);
    bv_json_set_number(result, "chance", aimed->chance.chance);
    json_object_set_int_member(result, "chance_moments", aimed->chance.n_moments);
    json_object_set_int_member(result, "rank", epoch->data->rows);
    bv_wave_add_estimate(result, beam->beamformer->estimate);
    bv_rhythm_add_to_estimate(result, beam->beamformer->estimate);
    if (!beam->aim.is_estimate) {
        BvSourceName name =
            call->wiring->contacts ? (BvSourceName){0} : bv_source_name_at(place, NULL);
        g_autofree char *aim = bv_verdict_aim(call->wiring, beam->aim);
        bv_wave_add_anatomy(result, call->head, place, &name);
        json_object_set_string_member(result, "aim", aim);
    }
    add_repeats(result, epoch);
    add_residual(call, beam);
    add_background(result, epoch);
}

static void report_verdict(BvCall *call, const BvBeam *beam)
{
    g_autoptr(BvIfcn) criteria = bv_ifcn_measure(beam->beamformer);
    g_autofree char *headline = bv_verdict_headline(beam), *reasons = bv_verdict_reasons(beam),
                    *count = bv_ifcn_say_count(criteria);
    json_object_set_string_member(call->result, "verdict",
                                  bv_verdict_choices[bv_verdict_at_aim(beam)].id);
    json_object_set_string_member(call->result, "wave_verdict",
                                  bv_verdict_choices[bv_beam_epoch(beam)->judgement.verdict].id);
    json_object_set_boolean_member(call->result, "from_elsewhere", bv_beam_misses_wave(beam));
    JsonObject *summary = bv_json_add_object(call->result, "criteria");
    json_object_set_string_member(summary, "electrode", criteria->electrode);
    json_object_set_int_member(summary, "met", bv_ifcn_count_met(criteria));
    const struct {
        const char *name;
        double value;
    } values[] = {
        {"height_uv", criteria->wave.height_uv},  {"rise_s", -criteria->wave.onset_s},
        {"fall_s", criteria->wave.end_s},         {"usual_duration_s", criteria->usual_duration_s},
        {"slow_wave_uv", criteria->slow_wave_uv}, {"aftermath_ratio", criteria->aftermath_ratio}};
    for (gsize i = 0; i < G_N_ELEMENTS(values); i++)
        bv_json_set_number(summary, values[i].name, values[i].value);
    bv_call_say(call, "%s\n%s\n%s", headline, reasons, count);
    for (int i = 0; i < BV_N_CRITERIA; i++) {
        const BvChoice *outcome = &bv_outcome_choices[criteria->outcomes[i]];
        g_autofree char *value = bv_ifcn_say(criteria, i);
        json_object_set_string_member(summary, bv_ifcn_choices[i].id, outcome->id);
        bv_call_say(call, "  %s: %s (%s)", _(bv_ifcn_choices[i].title), _(outcome->title), value);
    }
}

static void say_place(BvCall *call, const BvBeam *beam)
{
    const BvEstimate *estimate = beam->beamformer->estimate;
    BvVec3 place = beam->aim.place;
    BvVec3 mni = bv_mni_of_place(place);
    g_autofree char *regions = bv_source_say_regions(estimate->head, estimate->sources);
    g_autofree char *region = beam->aim.is_estimate ? bv_verdict_place(beam)
                                                    : bv_verdict_aim(call->wiring, beam->aim),
                    *headline = bv_estimate_say_place(estimate),
                    *confidence = bv_estimate_say_confidence(estimate);
    if (beam->n_places > 1 || bv_beam_is_widespread(beam))
        bv_call_say(call, "%s", headline);
    else if (call->wiring->contacts)
        bv_call_say(call, _("Estimated place: %s, at %.0f, %.0f, %.0f mm"), region, place.x,
                    place.y, place.z);
    else
        bv_call_say(
            call,
            _("Estimated place: %s, at MNI %.0f, %.0f, %.0f (%.0f, %.0f, %.0f mm in the sphere)"),
            region, mni.x, mni.y, mni.z, place.x, place.y, place.z);
    if (beam->aim.is_estimate && regions && bv_estimate_is_focal(estimate))
        bv_call_say(call, "%s", regions);
    if (beam->aim.is_estimate)
        bv_call_say(call, "%s", confidence);
}

static void report(BvCall *call, const BvAimed *aimed)
{
    const BvBeam *beam = aimed->beam;
    const BvEpoch *epoch = bv_beam_epoch(beam);
    const char *best_channel = BV_MONTAGE_ROW(epoch->subspace->input, beam->best_input)->label;
    g_autofree char *gain = bv_verdict_gain(beam), *explained = bv_verdict_explained(beam),
                    *count = bv_verdict_count(aimed->chance), *repeats = bv_verdict_repeats(epoch);
    to_json(call, aimed, best_channel);
    report_verdict(call, beam);
    if (epoch->n_subjects > 1)
        bv_call_say(call, "%s", _("The estimate is of the average of the wave and its repeats."));
    say_place(call, beam);
    bv_call_say(call, _("Peak: %.0f nA·m along %.2f, %.2f, %.2f"), beam->source->data[beam->peak],
                beam->orientation.x, beam->orientation.y, beam->orientation.z);
    if (epoch->rhythm) {
        bv_call_say(call, "%s\n%s", gain, explained);
        return;
    }
    bv_call_say(call, _("%s: SNR %.1f against %.1f on %s; mean ER %.2f"), gain, beam->snr,
                beam->input_snr, best_channel, beam->mean_er);
    bv_call_say(call, "%s\n%s\n%s: %s", explained, repeats, bv_verdict_chance(aimed->chance),
                count);
}

static gboolean run(BvCall *call, GError **error)
{
    double time_s = 0;
    if (!bv_option_required("--time", given.time, error) ||
        !bv_option_number("--time", given.time, -BV_LATEST_S, BV_LATEST_S, &time_s, error))
        return FALSE;
    if (call->output && !bv_path_has_extension(call->output, "csv"))
        return bv_fail(error, BV_ERROR_USAGE, _("The output’s name must end in %s"), ".csv");
    g_autoptr(BvMontage) montage = bv_call_montage(call, error);
    g_autoptr(BvAimed) aimed = montage ? bv_aim_run(call, time_s, error) : NULL;
    if (!aimed || (call->output && !write_csv(call, aimed->beam, montage, error)))
        return FALSE;
    report(call, aimed);
    return TRUE;
}

const BvCommand bv_beamform_command = {
    "beamform",
    "FILE --time S [--xyz=… | --at=…] [--search] [-o X.csv]",
    N_("Bring out the wave at one time, and say whether it is like a discharge"),
    "night.edf --time 23.415 --search -o source.csv",
    BV_NAMES_PLACES | BV_TAKES_RECORDING | BV_TAKES_OUTPUT | BV_TAKES_WAVE | BV_TAKES_AIM,
    options,
    run};
