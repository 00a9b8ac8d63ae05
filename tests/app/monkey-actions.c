#include "app/monkey.h"

#include "inverse/montages.h"

/* The print dialog would reach real printers, so "print-to" stands for it. The rest are storage. */
static const char *const left_alone[] = {"win.print",  "win.maps",      "win.window",
                                         "win.recent", "win.mark-keys", NULL};

static const char *const outside_the_window[] = {
    "app.about", "app.help",   "app.new-window", "map.origin", "map.quantity",
    "map.band",  "map.style",  "map.pinned",     "map.fixed",  "map.interpolation",
    "map.copy",  "map.export", "map.style-all",  "map.enlarge"};

/* Parameters, as GVariant text with | between them, or as a word that make_parameter knows. A
 * setting with choices needs no line, nor does a step, which is 1 or -1. */
static const struct {
    const char *actions, *parameters;
} targets[] = {
    {"win.go-to win.point win.find-like-at", "TIME"},
    {"win.select", "INTERVAL"},
    {"win.hide-row win.raise-row win.lower-row win.enhance-row win.row-settings", "ROW"},
    {"win.toggle-bad", "CHANNEL"},
    {"win.montage", "MONTAGE"},
    {"win.open-path", "OLD-BYTES"},
    {"win.import-marks-from", "OLD"},
    {"win.export-marks-to", "NEW.tsv"},
    {"win.print-to", "NEW.pdf"},
    {"win.export-to", "PICTURE"},
    {"win.aim", "(-55.0, 5.0, 10.0)|(0.0, 0.0, 0.0)|(12.0, -4.0, 55.0)|(200.0, 0.0, 0.0)"},
    {"win.aim-at-place win.forget-place win.mark", "'Spike'|'<b>한 & ü'|'4'"},
    {"win.export win.copy win.enlarge", "'page'|'maps'|'map-1'|'map-4'"},
    {"win.mark-key", "1|2|9"},
    {"win.move-mark", "-1|0|1"},
    {"win.row", "'hide-row'|'raise-row'|'lower-row'"},
    {"win.ask-filter", "'highpass'|'lowpass'"},
    {"win.preset", "'event'|'sequence'|'bands'"},
    {"win.suggestions", "'detected'|'alike'"},
    {"win.decide win.decide-group", "'accept'|'reject'|'reset'"},
    {"win.event-order", "'best'|'time'"},
    {"win.select-events", "'all'|'run'|'electrode'|'none'"},
    {"win.merge-group", "'0'|'1'|'2'|'3'"},
    {"win.sensitivity", "0.5|7.0|7.0|500.0"},
    {"win.speed", "5.0|30.0|30.0|2000.0"},
    {"win.page-seconds", "0.0|0.1|7.5|10.0|10.0|300.0"},
    {"win.page-rows", "-1|0|0|1|10"},
    {"win.kind-settings", "@a{sd} {}|{'ecg-sensitivity': 50.0, 'ecg-highpass': 99.0}"},
    {"win.ruler", "0.5|1.0|2.0"},
    {"win.play-speed", "0.1|1.0|100.0"},
    {"win.filter-style", "'clinical'|'zero-phase'"},
    {"win.aim-at-region", "'left hippocampus'|'Cuneus_R'|'left'"},
    {"win.highpass", "0.0|0.1|1.0|5.0|300.0"},
    {"win.lowpass", "0.0|0.5|15.0|70.0|300.0"},
    {"win.notch", "0.0|50.0|60.0"},
    {"win.skull-ratio", "1.0|25.0|1000.0"},
    {"win.mranc-taps", "1|3|16"},
    {"win.map-count", "1|2|3|4"},
    {"win.map-step", "0.0001|0.02|60.0"},
    {"win.export-width", "200|900"},
    {"map.origin", "'measured'|'beamformed'|'residual'"},
    {"map.quantity", "'voltage'|'energy'|'power'|'relative'"},
    {"map.band", "'delta'|'alpha'|'gamma'|'other'"},
    {"map.style", "'red-green'|'dots'|'smooth'"},
    {"map.interpolation", "'spline'|'nearest4'"},
};

GPtrArray *monkey_list_actions(BvWindow *window)
{
    GPtrArray *names = g_ptr_array_new();
    g_auto(GStrv) own = g_action_group_list_actions(G_ACTION_GROUP(window));
    for (GStrv name = own; *name; name++) {
        g_autofree char *whole = g_strconcat("win.", *name, NULL);
        if (!g_strv_contains(left_alone, whole))
            g_ptr_array_add(names, (gpointer)g_intern_string(whole));
    }
    for (gsize i = 0; i < G_N_ELEMENTS(outside_the_window); i++)
        g_ptr_array_add(names, (gpointer)outside_the_window[i]);
    return names;
}

static const char *listed_parameters(const char *action)
{
    for (gsize i = 0; i < G_N_ELEMENTS(targets); i++) {
        g_auto(GStrv) actions = g_strsplit(targets[i].actions, " ", -1);
        if (g_strv_contains((const char *const *)actions, action))
            return targets[i].parameters;
    }
    return NULL;
}

static GVariant *pick_choice(Monkey *monkey, const char *key_name)
{
    g_autoptr(GSettingsSchema) schema =
        g_settings_schema_source_lookup(g_settings_schema_source_get_default(), BV_APP_ID, TRUE);
    if (!g_settings_schema_has_key(schema, key_name))
        g_error("Please add win.%s to the targets in " __FILE__, key_name);
    g_autoptr(GSettingsSchemaKey) key = g_settings_schema_get_key(schema, key_name);
    g_autoptr(GVariant) range = g_settings_schema_key_get_range(key), choices = NULL;
    g_variant_get(range, "(sv)", NULL, &choices);
    g_autofree const char **texts = g_variant_get_strv(choices, NULL);
    return g_variant_new_string(monkey_pick_text(monkey, texts));
}

static GVariant *make_parameter(Monkey *monkey, BvReadingView *view, const char *word)
{
    const BvMontage *montage = bv_viewer_page(viewer_of(view))->montage;
    const BvRecording *recording = bv_document_recording(document_of(view));
    BvInterval page = bv_viewer_time(viewer_of(view));
    double time_s = g_rand_double_range(monkey->random, page.from_s, page.to_s);
    if (g_str_equal(word, "TIME"))
        return g_variant_new_double(time_s);
    if (g_str_equal(word, "INTERVAL"))
        return g_variant_new("(dd)", time_s,
                             time_s + pow(10, g_rand_double_range(monkey->random, -3, 2)));
    if (g_str_equal(word, "ROW"))
        return g_variant_new_string(
            montage->rows->len
                ? BV_MONTAGE_ROW(montage, monkey_pick(monkey, (int)montage->rows->len))->label
                : "");
    if (g_str_equal(word, "CHANNEL"))
        return g_variant_new_string(
            recording->channels[monkey_pick(monkey, recording->n_channels)].label);
    if (g_str_equal(word, "MONTAGE")) {
        g_autoptr(GArray) all = bv_montages_list(BV_HEAD_SCALP, NULL);
        return g_variant_new_string(
            g_array_index(all, BvMontageName, monkey_pick(monkey, (int)all->len)).id);
    }
    if (g_str_equal(word, "OLD"))
        return g_variant_new_string(monkey_pick_text(monkey, monkey->paths));
    if (g_str_equal(word, "OLD-BYTES"))
        return g_variant_new_bytestring(monkey_pick_text(monkey, monkey->paths));
    if (g_str_has_prefix(word, "NEW"))
        return g_variant_new_string(test_path(word));
    if (g_str_equal(word, "PICTURE"))
        return g_variant_new(
            "(ss)", monkey_pick_text(monkey, (const char *[]){"page", "maps", "map-3", NULL}),
            test_path(monkey_pick_text(monkey, (const char *[]){"a.png", "a.svg", "a.pdf", NULL})));
    return g_variant_new_parsed(word);
}

static GVariant *pick_parameter(Monkey *monkey, BvWindow *window, const char *action)
{
    const char *listed = listed_parameters(action), *name = strchr(action, '.') + 1;
    if (listed) {
        g_auto(GStrv) words = g_strsplit(listed, "|", -1);
        return make_parameter(monkey, bv_window_reading_view(window),
                              monkey_pick_text(monkey, (const char *const *)words));
    }
    const GVariantType *type =
        g_str_has_prefix(action, "win.")
            ? g_action_group_get_action_parameter_type(G_ACTION_GROUP(window), name)
            : NULL;
    if (type && g_variant_type_equal(type, G_VARIANT_TYPE_INT32))
        return g_variant_new_int32(monkey_pick(monkey, 2) ? 1 : -1);
    return type ? pick_choice(monkey, name) : NULL;
}

void monkey_act(Monkey *monkey, BvWindow *window)
{
    if (monkey->deck->len == 0)
        g_ptr_array_extend_and_steal(monkey->deck, monkey_list_actions(window));
    const char *action =
        g_ptr_array_steal_index(monkey->deck, monkey_pick(monkey, (int)monkey->deck->len));
    GtkWidget *widget =
        g_str_has_prefix(action, "map.") ? driver_find(window, "BvMapView") : GTK_WIDGET(window);
    if (!widget)
        return;
    GVariant *floating = pick_parameter(monkey, window, action);
    g_autoptr(GVariant) parameter = floating ? g_variant_ref_sink(floating) : NULL;
    g_autofree char *text = parameter ? g_variant_print(parameter, FALSE) : g_strdup("");
    g_test_message("%s %s", action, text);
    g_assert_true(gtk_widget_activate_action_variant(widget, action, parameter));
    g_hash_table_add(monkey->done, (gpointer)action);
}
