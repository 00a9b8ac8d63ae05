/* Without a pointer or a screen: names for screen readers, the Tab key, and the list of keys. */
#include "app/driver.h"

#define RESOURCES "/org/beamview/Beamview/"
#define MOST_TAB_STOPS 500
#define MOST_ARROW_STEPS 5

static GHashTable *inspected; /* the names of the types that have been met */

typedef void (*Visit)(GtkWidget *widget, gpointer data);

/* GTK 4.12 changed how names are worked out, and how the focus moves in a table. */
static gboolean is_newer_gtk(void)
{
    return gtk_check_version(4, 12, 0) == NULL;
}

static void walk(GtkWidget *widget, Visit visit, gpointer data)
{
    visit(widget, data);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        walk(child, visit, data);
}

static void complain(GtkWidget *widget, const char *complaint, GString *complaints)
{
    g_string_append_printf(complaints, "\n%s:", complaint);
    for (; widget; widget = gtk_widget_get_parent(widget)) {
        const char *id = gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget));
        if (G_OBJECT_TYPE(widget) != GTK_TYPE_BOX)
            g_string_append_printf(complaints, " %s", G_OBJECT_TYPE_NAME(widget));
        if (id && *id != '_')
            g_string_append_printf(complaints, "#%s", id);
    }
}

static gboolean is_named(gpointer widget, const char *name)
{
    g_autofree char *other =
        gtk_test_accessible_check_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name);
    return other == NULL;
}

static const char *menu_label(gpointer widget)
{
    return GTK_IS_MENU_BUTTON(widget) ? gtk_menu_button_get_label(widget) : NULL;
}

/* A tooltip does not count: GTK 4.8 would announce the widget's type. */
static gboolean has_name(gpointer widget)
{
    if (gtk_test_accessible_has_relation(widget, GTK_ACCESSIBLE_RELATION_LABELLED_BY))
        return TRUE;
    return gtk_test_accessible_has_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL) &&
           !is_named(widget, "");
}

typedef struct {
    GHashTable *stops;
    GString *complaints;
} Round;

static gboolean is_control(GtkWidget *widget)
{
    return GTK_IS_BUTTON(widget) || GTK_IS_CHECK_BUTTON(widget) || GTK_IS_TEXT(widget) ||
           GTK_IS_TEXT_VIEW(widget) || GTK_IS_SCALE(widget) || GTK_IS_SWITCH(widget) ||
           ADW_IS_COMBO_ROW(widget);
}

/* A container hands the focus on to what is in it, and a button keeps it from its content. */
static gboolean is_passed_over(GtkWidget *widget)
{
    GtkWidget *button = gtk_widget_get_ancestor(widget, GTK_TYPE_BUTTON);
    return GTK_IS_SCROLLED_WINDOW(widget) || GTK_IS_LIST_BOX(widget) || GTK_IS_LIST_VIEW(widget) ||
           (button && button != widget);
}

static void check_name(GtkWidget *widget, gpointer data)
{
    Round *round = data;
    g_hash_table_add(inspected, (gpointer)G_OBJECT_TYPE_NAME(widget));
    gboolean takes_focus = g_hash_table_contains(round->stops, widget) ||
                           (gtk_widget_get_mapped(widget) && gtk_widget_get_focusable(widget) &&
                            gtk_widget_get_can_focus(widget) && !is_passed_over(widget));
    /* An entry speaks for the text inside it, and a drop-down or a menu button for its inner
     * button, though in GTK 4.8 only a wordless one does. */
    GtkWidget *parent = gtk_widget_get_parent(widget);
    gboolean is_inner = GTK_IS_TEXT(widget) ||
                        (GTK_IS_MENU_BUTTON(parent) && (is_newer_gtk() || !menu_label(parent))) ||
                        GTK_IS_DROP_DOWN(parent);
    GtkWidget *speaker = is_inner ? parent : widget;
    if (takes_focus && !has_name(speaker))
        complain(speaker, "No name", round->complaints);
    if (takes_focus && menu_label(speaker) && !is_named(speaker, menu_label(speaker)))
        complain(speaker, "Not named by its text", round->complaints);
}

/* The spin buttons' arrows and the title bar's buttons have keys of their own. */
static gboolean has_other_keys(GtkWidget *widget)
{
    return (GTK_IS_BUTTON(widget) && GTK_IS_SPIN_BUTTON(gtk_widget_get_parent(widget))) ||
           gtk_widget_get_ancestor(widget, GTK_TYPE_WINDOW_CONTROLS);
}

static void check_popover(GtkWidget *widget, gpointer round)
{
    if (!GTK_IS_POPOVER(widget) || !gtk_widget_get_mapped(gtk_widget_get_parent(widget)))
        return;
    gtk_popover_popup(GTK_POPOVER(widget));
    WAIT_UNTIL(gtk_widget_get_mapped(widget));
    driver_settle(widget);
    walk(widget, check_name, round);
    gtk_popover_popdown(GTK_POPOVER(widget));
}

static void check_reached(GtkWidget *widget, gpointer data)
{
    Round *round = data;
    if (!is_control(widget) || !gtk_widget_get_mapped(widget) || !gtk_widget_is_sensitive(widget))
        return;
    if (!g_hash_table_contains(round->stops, widget) && !has_other_keys(widget))
        complain(widget, "Tab does not reach", round->complaints);
    if (GTK_IS_TEXT_VIEW(widget) && gtk_text_view_get_accepts_tab(GTK_TEXT_VIEW(widget)))
        complain(widget, "Tab does not leave", round->complaints);
}

/* In newer versions Tab stops at one button of a view switcher, and keeps to one column of a table.
 * The arrow keys must then lead to the others. */
static void add_arrow_stops(GtkWindow *window, GtkWidget *stop, GHashTable *stops)
{
    GtkWidget *group = gtk_widget_get_ancestor(stop, ADW_TYPE_VIEW_SWITCHER)
                           ?: gtk_widget_get_ancestor(stop, GTK_TYPE_COLUMN_VIEW);
    for (GtkDirectionType way = GTK_DIR_LEFT; group && way <= GTK_DIR_RIGHT; way++) {
        gtk_window_set_focus(window, stop);
        for (int i = 0; i < MOST_ARROW_STEPS && gtk_widget_child_focus(group, way); i++)
            g_hash_table_add(stops, gtk_window_get_focus(window));
    }
}

static GHashTable *find_stops(GtkWindow *window)
{
    GHashTable *stops = g_hash_table_new(NULL, NULL);
    driver_focus(window); /* a list's row knows that it has the focus only in the active window */
    GtkWidget *before = gtk_window_get_focus(window);
    gtk_window_set_focus(window, NULL);
    for (int i = 0; i < MOST_TAB_STOPS; i++) {
        g_signal_emit_by_name(window, "move-focus", GTK_DIR_TAB_FORWARD);
        g_hash_table_add(stops, gtk_window_get_focus(window));
    }
    g_hash_table_remove(stops, NULL);
    g_autoptr(GList) tab_stops = g_hash_table_get_keys(stops);
    for (GList *link = tab_stops; link && is_newer_gtk(); link = link->next)
        add_arrow_stops(window, link->data, stops);
    gtk_window_set_focus(window, before);
    return stops;
}

static char *complaints_about(gpointer widget)
{
    GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(widget));
    g_autoptr(GHashTable) stops = find_stops(window);
    Round round = {stops, g_string_new(NULL)};
    walk(GTK_WIDGET(window), check_name, &round);
    walk(GTK_WIDGET(window), check_reached, &round);
    walk(GTK_WIDGET(window), check_popover, &round);
    return g_string_free(round.complaints, FALSE);
}

static void inspect(gpointer widget)
{
    g_autofree char *complaints = complaints_about(widget);
    if (*complaints) {
        g_printerr("%s\n", complaints);
        g_test_fail();
    }
}

static void leave(GtkWindow *dialog)
{
    g_autoptr(GtkWindow) held = g_object_ref(dialog);
    inspect(held);
    driver_keys(held, "Escape");
    WAIT_UNTIL(!gtk_widget_get_mapped(GTK_WIDGET(held)));
}

static void faults_are_noticed(void)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0),
              *button = gtk_button_new_with_label("Named");
    GtkWindow *window = g_object_new(GTK_TYPE_WINDOW, "child", box, NULL);
    gtk_box_append(GTK_BOX(box), button);
    gtk_window_present(window);
    g_autofree char *none = complaints_about(window);
    g_assert_cmpstr(none, ==, "");
    gtk_widget_set_can_focus(button, FALSE);
    gtk_box_append(GTK_BOX(box), gtk_entry_new());
    g_autofree char *both = complaints_about(window);
    g_assert_nonnull(strstr(both, "No name: GtkEntry"));
    g_assert_nonnull(strstr(both, "Tab does not reach: GtkButton"));
    gtk_window_destroy(window);
}

static void inspect_dialogs(BvReadingView *view)
{
    static const char *const dialogs[][2] = {{"win.export('page')", "BvExportDialog"},
                                             {"win.export-series", "BvSeriesDialog"},
                                             {"win.save-copy", "BvSaveDialog"},
                                             {"win.edit-montages", "BvMontageEditor"},
                                             {"win.report", "BvReportDialog"},
                                             {"win.measure-background", "BvBackgroundDialog"},
                                             {"win.ask-time", "BvPrompt"},
                                             {"win.calibrate", "dialog"},
                                             {"win.row-settings('')", "BvRowDialog"},
                                             {"win.compare", "BvCompareWindow"},
                                             {"app.help", "help"}};
    for (gsize i = 0; i < G_N_ELEMENTS(dialogs); i++) {
        driver_act(view, dialogs[i][0]);
        leave(driver_dialog(dialogs[i][1]));
    }
    driver_act(view, "win.details");
    GtkWindow *details = driver_dialog("BvDetailsDialog");
    inspect(details);
    adw_view_stack_set_visible_child_name(driver_find(details, "AdwViewStack"), "channels");
    inspect(details);
    g_assert_nonnull(driver_find(details, "GtkColumnView")); /* no key has turned the page */
    adw_view_stack_set_visible_child_name(driver_find(details, "AdwViewStack"), "cap");
    leave(details);
    driver_act(view, "win.localize");
    GtkWindow *scans = driver_dialog("BvLocateWindow");
    WAIT_UNTIL(driver_find(scans, "slices"));
    leave(scans);
    driver_act(view, "win.evolution");
    GtkWindow *evolution = driver_dialog("BvEvolutionWindow");
    WAIT_UNTIL(!driver_find(evolution, "cancel_button"));
    leave(evolution);
}

/* So that a new part of the window cannot be forgotten here. */
static void assert_all_templates_inspected(void)
{
    g_auto(GStrv) names = g_resources_enumerate_children(RESOURCES, 0, NULL);
    g_autoptr(GRegex) pattern = g_regex_new("<template class=\"(\\w+)\"", 0, 0, NULL);
    int count = 0;
    for (GStrv name = names; *name; name++) {
        g_autofree char *path = g_strconcat(RESOURCES, *name, NULL);
        g_autoptr(GBytes) text = g_resources_lookup_data(path, 0, NULL);
        g_autoptr(GMatchInfo) match = NULL;
        if (!text || !g_regex_match(pattern, g_bytes_get_data(text, NULL), 0, &match))
            continue;
        g_autofree char *type = g_match_info_fetch(match, 1);
        if (!g_hash_table_contains(inspected, type))
            g_test_fail_printf("%s was not inspected", type);
        count++;
    }
    g_assert_cmpint(count, >, 10);
}

static void every_control_is_named_and_reached(void)
{
    inspect(driver_window());
    BvReadingView *view = driver_open(driver_planted_file("access.edf"));
    driver_act(view, "win.point(12.5)");
    driver_beam(view);
    driver_keys(view, "1 F9");
    driver_act(view, "win.select((10.0, 11.0))");
    inspect(view);
    driver_keys(view, "Escape");
    inspect_dialogs(view);
    driver_act(view, "win.review");
    WAIT_UNTIL(driver_shows(view, "to decide"));
    inspect(view);
    driver_act(view, "win.select-events('all')");
    inspect(view);
    assert_all_templates_inspected();
    driver_close(view);
}

static void add_key(GHashTable *keys, guint key, GdkModifierType modifiers)
{
    g_hash_table_add(keys, gtk_accelerator_name(key, modifiers));
}

/* "<Control>1...4" is a range. */
static void collect_listed(GtkWidget *widget, gpointer keys)
{
    g_autofree char *text = NULL;
    if (!GTK_IS_SHORTCUTS_SHORTCUT(widget))
        return;
    g_object_get(widget, "accelerator", &text, NULL);
    g_auto(GStrv) alternatives = g_strsplit(text, " ", -1);
    for (GStrv alternative = alternatives; *alternative; alternative++) {
        g_auto(GStrv) ends = g_strsplit(*alternative, "...", 2);
        guint first;
        GdkModifierType modifiers;
        g_assert_true(gtk_accelerator_parse(ends[0], &first, &modifiers));
        for (guint key = first; key <= (ends[1] ? gdk_keyval_from_name(ends[1]) : first); key++)
            add_key(keys, key, modifiers);
    }
}

/* From each key that the window answers, to its action with its target. */
static GHashTable *real_keys(GtkWidget *window)
{
    GHashTable *actions = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(window);
    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
        GListModel *shortcuts =
            GTK_IS_SHORTCUT_CONTROLLER(controller) ? G_LIST_MODEL(controller) : NULL;
        for (guint k = 0; shortcuts && k < g_list_model_get_n_items(shortcuts); k++) {
            g_autoptr(GtkShortcut) shortcut = g_list_model_get_item(shortcuts, k);
            GtkShortcutAction *action = gtk_shortcut_get_action(shortcut);
            if (GTK_IS_NAMED_ACTION(action))
                g_hash_table_insert(
                    actions, gtk_shortcut_trigger_to_string(gtk_shortcut_get_trigger(shortcut)),
                    g_action_print_detailed_name(
                        gtk_named_action_get_action_name(GTK_NAMED_ACTION(action)),
                        gtk_shortcut_get_arguments(shortcut)));
        }
    }
    return actions;
}

/* Of several keys for one action, one is enough. */
static void shortcuts_window_is_complete(void)
{
    BvReadingView *view = driver_open(NULL);
    GtkWidget *window = GTK_WIDGET(gtk_widget_get_root(GTK_WIDGET(view)));
    driver_keys(view, "ctrl+question");
    GtkWindow *overlay = driver_dialog("GtkShortcutsWindow");
    g_autoptr(GHashTable) listed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) real = real_keys(window),
                          explained = g_hash_table_new(g_str_hash, g_str_equal);
    walk(GTK_WIDGET(overlay), collect_listed, listed);
    g_assert_cmpuint(g_hash_table_size(listed), >, 50);
    GHashTableIter iter;
    gpointer key, action;
    for (g_hash_table_iter_init(&iter, listed); g_hash_table_iter_next(&iter, &key, NULL);)
        if (g_hash_table_lookup_extended(real, key, NULL, &action))
            g_hash_table_add(explained, action);
        else
            g_test_fail_printf("%s is listed, but does nothing", (char *)key);
    for (g_hash_table_iter_init(&iter, real); g_hash_table_iter_next(&iter, &key, &action);)
        if (!g_hash_table_contains(explained, action))
            g_test_fail_printf("%s, for %s, is not listed", (char *)key, (char *)action);
    g_assert_true(driver_shows(overlay, "Turn a page"));
    g_assert_cmpint(gtk_widget_get_height(GTK_WIDGET(overlay)), <=, 700); /* a laptop's screen */
    driver_close(view);
}

static void keys_reach_a_wave_as_a_click_does(void)
{
    BvReadingView *view = driver_open(driver_planted_file("hop.edf"));
    const BvPage *page = bv_viewer_page(viewer_of(view));
    driver_act(view, "win.go-to(8.0)");
    bv_viewer_look_at(viewer_of(view), 12.2);
    while (page->cursor_s < PLANTED_S - 0.02) {
        double before_s = page->cursor_s;
        driver_keys(view, "ctrl+shift+Right");
        WAIT_UNTIL(page->cursor_s > before_s);
    }
    g_assert_cmpfloat_with_epsilon(page->cursor_s, PLANTED_S, 0.02);
    driver_keys(view, "Return");
    WAIT_UNTIL(driver_shows(view, "Unusual for"));
    driver_close(view);
}

static void f1_opens_one_help(void)
{
    BvWindow *window = driver_window();
    driver_keys(window, "F1");
    g_autoptr(GtkWindow) help = g_object_ref(driver_dialog("help"));
    g_assert_true(driver_shows(help, "Is It Real?"));
    guint n_windows = g_list_model_get_n_items(gtk_window_get_toplevels());
    driver_keys(window, "F1");
    g_assert_cmpuint(g_list_model_get_n_items(gtk_window_get_toplevels()), ==, n_windows);
    GtkAdjustment *scroll =
        gtk_scrolled_window_get_vadjustment(driver_find(help, "GtkScrolledWindow"));
    driver_keys(help, "Page_Down");
    WAIT_UNTIL(gtk_adjustment_get_value(scroll) > 0);
    leave(help);
}

int main(int argc, char **argv)
{
    g_setenv("GTK_A11Y", "test", TRUE);
    driver_init(&argc, &argv);
    inspected = g_hash_table_new(g_str_hash, g_str_equal);
    g_test_add_func("/access/faults-are-noticed", faults_are_noticed);
    g_test_add_func("/access/every-control", every_control_is_named_and_reached);
    g_test_add_func("/access/shortcuts", shortcuts_window_is_complete);
    g_test_add_func("/access/wave", keys_reach_a_wave_as_a_click_does);
    g_test_add_func("/access/help", f1_opens_one_help);
    return driver_run();
}
