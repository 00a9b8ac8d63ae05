#include "notebook/mark.h"

#define MARK_MEMBERS 4
#define RESULT_MEMBERS 6
#define FINDING_MEMBERS 2

static void finding_to_json(BvFoundBy finding, JsonObject *mark)
{
    JsonObject *object = bv_json_get_object(mark, "found");
    if (!object)
        object = bv_json_add_object(mark, "found");
    json_object_set_string_member(object, "by", finding.by);
    bv_json_set_number(object, "score", finding.score);
}

void bv_mark_to_json(const BvMark *mark, JsonObject *object)
{
    json_object_set_int_member(object, "id", mark->id);
    bv_json_set_number(object, "onset_s", mark->onset_s);
    bv_json_set_number(object, "duration_s", mark->duration_s);
    json_object_set_string_member(object, "text", mark->text);
    if (mark->found.by)
        finding_to_json(mark->found, object);
    if (!mark->result.method) {
        json_object_remove_member(object, "result");
        return;
    }
    JsonObject *result = bv_json_get_object(object, "result");
    if (!result)
        result = bv_json_add_object(object, "result");
    json_object_set_string_member(result, "method", mark->result.method);
    bv_json_set_vec3(result, "position_mm", mark->result.place);
    bv_json_set_vec3(result, "orientation", mark->result.orientation);
    bv_json_set_number(result, "er", mark->result.er);
    if (mark->result.extent)
        json_object_set_string_member(result, "extent", mark->result.extent);
    else
        json_object_remove_member(result, "extent");
    if (mark->result.frame)
        json_object_set_string_member(result, "frame", mark->result.frame);
    bv_json_set_number(result, "explained", mark->result.explained);
    bv_json_set_number(result, "chance", mark->result.chance);
}

static double figure_of(JsonObject *object, const char *name)
{
    double number;
    return bv_json_get_number(object, name, &number) ? number : NAN;
}

static gboolean result_from_json(JsonObject *object, BvKeptResult *result)
{
    *result = (BvKeptResult){bv_json_get_string(object, "method"),
                             .er = figure_of(object, "er"),
                             .extent = g_intern_string(bv_json_get_string(object, "extent")),
                             .frame = g_intern_string(bv_json_get_string(object, "frame")),
                             .explained = figure_of(object, "explained"),
                             .chance = figure_of(object, "chance")};
    return result->method && bv_json_get_vec3(object, "position_mm", &result->place) &&
           bv_json_get_vec3(object, "orientation", &result->orientation);
}

gboolean bv_mark_from_json(JsonObject *object, BvMark *mark)
{
    double id = figure_of(object, "id");
    if (!(id >= 1 && id == floor(id)))
        return FALSE;
    *mark = (BvMark){(BvMarkId)id, figure_of(object, "onset_s"), figure_of(object, "duration_s"),
                     bv_json_get_string(object, "text")};
    JsonObject *found = bv_json_get_object(object, "found");
    if (found)
        mark->found = (BvFoundBy){bv_json_get_string(found, "by"), figure_of(found, "score")};
    JsonObject *result = bv_json_get_object(object, "result");
    return !isnan(mark->onset_s) && mark->duration_s >= 0 && mark->text &&
           (result ? result_from_json(result, &mark->result)
                   : !json_object_has_member(object, "result"));
}

gboolean bv_mark_json_has_more(JsonObject *object)
{
    JsonObject *result = bv_json_get_object(object, "result");
    JsonObject *found = bv_json_get_object(object, "found");
    gboolean is_found = found && bv_json_get_string(found, "by");
    return json_object_get_size(object) != MARK_MEMBERS + (guint)(result != NULL) + is_found ||
           (found && (json_object_get_size(found) != FINDING_MEMBERS ||
                      !json_object_has_member(found, "score"))) ||
           (result && json_object_get_size(result) != RESULT_MEMBERS);
}
