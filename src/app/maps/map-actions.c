#include "app/maps/map-actions.h"

#include "app/toolkit/prompt.h"
#include "base/error.h"

#define BV_TYPE_MAP_ACTIONS (bv_map_actions_get_type())
G_DECLARE_FINAL_TYPE(BvMapActions, bv_map_actions, BV, MAP_ACTIONS, GObject)

struct _BvMapActions {
    GObject parent;
    GtkWidget *widget; /* owns us */
    GSimpleActionGroup *group;
    BvMapModel *model;
    int index;
};

G_DEFINE_FINAL_TYPE(BvMapActions, bv_map_actions, G_TYPE_OBJECT)

static BvMapSettings settings_of(BvMapActions *self)
{
    return bv_map_model_layout(self->model)->maps[self->index];
}

static void set_band(BvMapActions *self, BvBand band)
{
    BvMapSettings map = settings_of(self);
    map.band = band;
    if (map.quantity != BV_QUANTITY_RELATIVE)
        map.quantity = BV_QUANTITY_POWER;
    bv_map_model_set_map(self->model, self->index, map);
}

static gboolean accept_band(gpointer self, const char *answer, GError **error)
{
    BvBand band;
    if (!bv_band_parse(answer, &band, error))
        return FALSE;
    set_band(self, band);
    return TRUE;
}

static void on_band(GSimpleAction *action, GVariant *value, gpointer self)
{
    BvBand band = settings_of(self).band;
    g_autofree char *present = g_strdup_printf("%g-%g", band.low_hz, band.high_hz);
    if (!accept_band(self, g_variant_get_string(value, NULL), NULL))
        bv_prompt(BV_MAP_ACTIONS(self)->widget, _("Band"), _("From and to, in Hz, such as 7.5-12"),
                  present, accept_band, self);
}

static void on_choice(GSimpleAction *action, GVariant *value, gpointer data)
{
    BvMapActions *self = data;
    BvMapSettings map = settings_of(self);
    const char *name = g_action_get_name(G_ACTION(action)), *id = g_variant_get_string(value, NULL);
    if (g_str_equal(name, "origin")) {
        map.origin = bv_choice_or_first(bv_origin_choices, id);
    } else if (g_str_equal(name, "quantity")) {
        map.quantity = bv_choice_or_first(bv_quantity_choices, id);
        map.limit = 0; /* it was in another unit */
    } else if (g_str_equal(name, "style")) {
        map.style = bv_choice_or_first(bv_map_style_choices, id);
    } else {
        map.interpolation = bv_choice_or_first(bv_interpolation_choices, id);
    }
    bv_map_model_set_map(self->model, self->index, map);
}

static void on_pinned(GSimpleAction *action, GVariant *value, gpointer data)
{
    BvMapActions *self = data;
    BvViewer *viewer = bv_map_model_viewer(self->model);
    BvMapSettings map = settings_of(self);
    map.is_pinned = g_variant_get_boolean(value);
    map.pinned_s = bv_viewer_instant(viewer) + map.steps * bv_map_model_layout(self->model)->step_s;
    map.pinned_interval = bv_viewer_interval(viewer);
    bv_map_model_set_map(self->model, self->index, map);
}

static gboolean accept_limit(gpointer data, const char *answer, GError **error)
{
    BvMapActions *self = data;
    BvMapSettings map = settings_of(self);
    if (!bv_answer_number(answer, 0.001, 1e9, &map.limit, error))
        return FALSE;
    bv_map_model_set_map(self->model, self->index, map);
    return TRUE;
}

static void on_fixed(GSimpleAction *action, GVariant *value, gpointer data)
{
    BvMapActions *self = data;
    BvMapSettings map = settings_of(self);
    const BvMapSet *maps = bv_map_model_maps(self->model);
    if (g_variant_get_boolean(value) && maps) {
        g_autofree char *body = g_strdup_printf(_("The top of this map’s scale, in %s"),
                                                bv_quantity_unit(map.quantity));
        bv_prompt(self->widget, _("Fixed Scale"), body,
                  bv_text_amount(maps->maps[self->index].limit).text, accept_limit, self);
        return;
    }
    map.limit = 0;
    bv_map_model_set_map(self->model, self->index, map);
}

static void on_style_all(GSimpleAction *action, GVariant *value, gpointer data)
{
    BvMapActions *self = data;
    for (int i = 0; i < BV_MOST_MAPS; i++) {
        BvMapSettings map = bv_map_model_layout(self->model)->maps[i];
        map.style = settings_of(self).style;
        map.interpolation = settings_of(self).interpolation;
        bv_map_model_set_map(self->model, i, map);
    }
}

/* Enlarging, exporting and copying belong to the window; they only need our number. */
static void on_window_action(GSimpleAction *action, GVariant *value, gpointer data)
{
    BvMapActions *self = data;
    g_autofree char *name = g_strconcat("win.", g_action_get_name(G_ACTION(action)), NULL);
    g_autofree char *subject = g_strdup_printf("map-%d", self->index + 1);
    gtk_widget_activate_action(self->widget, name, "s", subject);
}

static void set_state(BvMapActions *self, const char *name, GVariant *state)
{
    g_simple_action_set_state(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->group), name)), state);
}

static void follow_settings(BvMapActions *self)
{
    BvMapSettings map = settings_of(self);
    const char *band = "other";
    for (int i = 0; i < BV_N_NAMED_BANDS; i++)
        if (map.band.low_hz == bv_named_bands[i].low_hz &&
            map.band.high_hz == bv_named_bands[i].high_hz)
            band = bv_band_choices[i].id;
    set_state(self, "origin", g_variant_new_string(bv_origin_choices[map.origin].id));
    set_state(self, "quantity", g_variant_new_string(bv_quantity_choices[map.quantity].id));
    set_state(self, "band", g_variant_new_string(map.quantity >= BV_QUANTITY_POWER ? band : ""));
    set_state(self, "style", g_variant_new_string(bv_map_style_choices[map.style].id));
    set_state(self, "interpolation",
              g_variant_new_string(bv_interpolation_choices[map.interpolation].id));
    set_state(self, "pinned", g_variant_new_boolean(map.is_pinned));
    set_state(self, "fixed", g_variant_new_boolean(map.limit > 0));
}

void bv_map_actions_install(GtkWidget *widget, BvMapModel *model, int index)
{
    static const GActionEntry entries[] = {
        {"origin", NULL, "s", "''", on_choice},
        {"quantity", NULL, "s", "''", on_choice},
        {"style", NULL, "s", "''", on_choice},
        {"interpolation", NULL, "s", "''", on_choice},
        {"band", NULL, "s", "''", on_band},
        {"pinned", NULL, NULL, "false", on_pinned},
        {"fixed", NULL, NULL, "false", on_fixed},
        {"style-all", on_style_all},
        {"enlarge", on_window_action},
        {"export", on_window_action},
        {"copy", on_window_action},
    };
    BvMapActions *self = g_object_new(BV_TYPE_MAP_ACTIONS, NULL);
    self->widget = widget;
    self->model = g_object_ref(model);
    self->index = index;
    g_action_map_add_action_entries(G_ACTION_MAP(self->group), entries, G_N_ELEMENTS(entries),
                                    self);
    follow_settings(self);
    g_signal_connect_object(model, "changed", G_CALLBACK(follow_settings), self, G_CONNECT_SWAPPED);
    gtk_widget_insert_action_group(widget, "map", G_ACTION_GROUP(self->group));
    g_object_set_data_full(G_OBJECT(widget), "map-actions", self, g_object_unref);
}

static void finalize(GObject *object)
{
    g_object_unref(BV_MAP_ACTIONS(object)->group);
    g_object_unref(BV_MAP_ACTIONS(object)->model);
    G_OBJECT_CLASS(bv_map_actions_parent_class)->finalize(object);
}

static void bv_map_actions_class_init(BvMapActionsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void bv_map_actions_init(BvMapActions *self)
{
    self->group = g_simple_action_group_new();
}
