/* From an option's text to its value. */
#include "cli/aim.h"

#include "head/reach.h"

gboolean bv_option_required(const char *flag, const void *value, GError **error)
{
    return value || bv_fail(error, BV_ERROR_USAGE, _("%s is needed"), flag);
}

gboolean bv_option_number(const char *flag, const char *text, double least, double most,
                          double *number, GError **error)
{
    if (!text)
        return TRUE;
    if (!bv_text_to_number(text, number))
        return bv_fail(error, BV_ERROR_USAGE, _("%s takes a number, not “%s”"), flag, text);
    return (*number >= least && *number <= most) ||
           bv_fail(error, BV_ERROR_USAGE, _("%s must be from %g to %g"), flag, least, most);
}

gboolean bv_option_times(const char *flag, const char *text, GArray *times, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text ? text : "", ",", -1);
    for (GStrv part = parts; *part; part++) {
        double time_s;
        if (!bv_option_number(flag, *part, 0, BV_LATEST_S, &time_s, error))
            return FALSE;
        g_array_append_val(times, time_s);
    }
    return TRUE;
}

gboolean bv_option_choice(const char *flag, const char *text, const BvChoice *choices, int *index,
                          GError **error)
{
    if (!text)
        return TRUE;
    *index = bv_choice_find(choices, text, error);
    if (*index < 0)
        g_prefix_error(error, "%s: ", flag);
    return *index >= 0;
}

static gboolean parse_triple(const char *flag, const char *text, BvVec3 *triple, GError **error)
{
    double numbers[3];
    if (!bv_text_to_numbers(text, 3, numbers) ||
        !isfinite(bv_vec3_length(bv_vec3_from_array(numbers))))
        return bv_fail(error, BV_ERROR_USAGE,
                       _("%s takes three numbers with commas between them, not “%s”"), flag, text);
    *triple = bv_vec3_from_array(numbers);
    return TRUE;
}

gboolean bv_option_direction(const char *flag, const char *text, BvVec3 *direction, GError **error)
{
    if (!text)
        return TRUE;
    if (!parse_triple(flag, text, direction, error))
        return FALSE;
    if (bv_vec3_length(*direction) == 0)
        return bv_fail(error, BV_ERROR_USAGE, _("%s cannot be zero"), flag);
    *direction = bv_vec3_unit(*direction);
    return TRUE;
}

gboolean bv_option_contact_place(const char *xyz, const char *at, BvVec3 *place, gboolean *is_given,
                                 GError **error)
{
    *is_given = xyz != NULL;
    if (at)
        return bv_fail(error, BV_ERROR_USAGE,
                       _("--at is for the scalp; among contacts, give --xyz"));
    return !xyz || parse_triple("--xyz", xyz, place, error);
}

gboolean bv_option_place_in(const BvWiring *wiring, const char *xyz, const char *at, BvVec3 *place,
                            gboolean *is_given, GError **error)
{
    if (wiring->head == BV_HEAD_SCALP)
        return bv_option_place(xyz, at, place, is_given, error);
    return bv_option_contact_place(xyz, at, place, is_given, error) &&
           (!*is_given || bv_reach_check(wiring, *place, error));
}

gboolean bv_option_place(const char *xyz, const char *at, BvVec3 *place, gboolean *is_given,
                         GError **error)
{
    *is_given = xyz || at;
    if (!*is_given)
        return TRUE;
    if (xyz && at)
        return bv_fail(error, BV_ERROR_USAGE, _("Give only one of %s"), "--xyz, --at");
    if (!parse_triple(xyz ? "--xyz" : "--at", xyz ? xyz : at, place, error))
        return FALSE;
    if (at && place->z < 0)
        return bv_fail(error, BV_ERROR_USAGE, _("An eccentricity cannot be negative"));
    if (at)
        *place = bv_place_from_angles(place->x, place->y, place->z);
    return bv_place_check(*place, error);
}

gboolean bv_option_mni(const BvWiring *wiring, const char *text, BvVec3 *place, GError **error)
{
    BvVec3 mni;
    return parse_triple("--mni", text, &mni, error) && bv_reach_of_mni(wiring, mni, place, error);
}

gboolean bv_option_interval(const char *from, const char *to, const BvRecording *recording,
                            BvInterval *interval, GError **error)
{
    *interval = (BvInterval){0, INFINITY};
    if (!bv_option_number("--from", from, 0, BV_LATEST_S, &interval->from_s, error) ||
        !bv_option_number("--to", to, 0, INFINITY, &interval->to_s, error))
        return FALSE;
    if (interval->to_s <= interval->from_s)
        return bv_fail(error, BV_ERROR_USAGE, _("--to must come after --from"));
    if (recording->n_channels == 0)
        return bv_fail(error, BV_ERROR_INPUT, _("The file holds annotations, but no signals"));
    if (interval->from_s >= recording->duration_s)
        return bv_recording_segment_at(recording, interval->from_s, error) >= 0;
    interval->to_s = MIN(interval->to_s, recording->duration_s);
    return TRUE;
}
