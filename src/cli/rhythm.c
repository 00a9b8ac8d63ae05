#include "cli/rhythm.h"

static const char *side_of(const BvRhythm *rhythm)
{
    static const char *const sides[] = {"both", "left", "midline", "right"};
    return rhythm->stands_out && rhythm->has_sides ? sides[rhythm->side] : NULL;
}

void bv_rhythm_add_json(JsonObject *object, const BvRhythm *rhythm)
{
    if (!rhythm) {
        json_object_set_null_member(object, "rhythm");
        return;
    }
    JsonObject *own = bv_json_add_object(object, "rhythm");
    json_object_set_boolean_member(own, "stands_out", rhythm->stands_out);
    json_object_set_boolean_member(own, "was_there_before", rhythm->was_there_before);
    json_object_set_string_member(own, "side", side_of(rhythm));
    bv_json_set_number(own, "frequency_hz", rhythm->hz);
    bv_json_set_number(own, "size_uv", rhythm->size_uv);
    bv_json_set_number(own, "prominence", rhythm->prominence);
    bv_json_set_number(own, "asymmetry", rhythm->asymmetry);
    bv_json_set_number(own, "before_s", bv_interval_length(rhythm->before));
}

void bv_rhythm_add_to_estimate(JsonObject *object, const BvEstimate *estimate)
{
    static const char *const of_place[] = {"position_mm", "mni_mm",        "orientation",
                                           "peak_nam",    "confidence_mm", "explained"};
    bv_rhythm_add_json(object, estimate->rhythm);
    if (estimate->rhythm && !bv_estimate_is_focal(estimate))
        json_object_set_string_member(object, "side", side_of(estimate->rhythm));
    for (gsize i = 0; bv_estimate_is_empty(estimate) && i < G_N_ELEMENTS(of_place); i++)
        json_object_set_null_member(object, of_place[i]);
}
