#include "notebook/places.h"

const char *bv_frame_of(BvHeadKind head)
{
    return g_intern_static_string(head == BV_HEAD_SCALP ? "sphere" : "contacts");
}

gboolean bv_frame_suits(const char *frame, BvHeadKind head)
{
    return !frame || g_str_equal(frame, bv_frame_of(head));
}

static void clear_place(gpointer place)
{
    g_free(((BvNamedPlace *)place)->name);
}

GArray *bv_places_new(void)
{
    GArray *places = g_array_new(FALSE, FALSE, sizeof(BvNamedPlace));
    g_array_set_clear_func(places, clear_place);
    return places;
}

const BvNamedPlace *bv_places_find(const GArray *places, const char *name)
{
    for (guint i = 0; i < places->len; i++)
        if (g_str_equal(g_array_index(places, BvNamedPlace, i).name, name))
            return &g_array_index(places, BvNamedPlace, i);
    return NULL;
}

void bv_places_add(GArray *places, const char *name, BvVec3 place, BvVec3 orientation)
{
    BvNamedPlace named = {g_strdup(name), place, orientation};
    g_array_append_val(places, named);
}

void bv_place_to_json(const BvNamedPlace *named, JsonObject *entry)
{
    json_object_set_string_member(entry, "name", named->name);
    bv_json_set_vec3(entry, "position_mm", named->place);
    bv_json_set_vec3(entry, "orientation", named->orientation);
    if (named->frame)
        json_object_set_string_member(entry, "frame", named->frame);
}
