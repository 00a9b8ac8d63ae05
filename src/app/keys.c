#include "app/keys.h"

typedef struct {
    const char *keys; /* with | between alternatives */
    const char *action;
} Key;

// clang-format off
static const Key accelerators[] = {
    {"<Control>o", "win.open"},             {"<Control>n", "app.new-window"},
    {"<Control>w", "window.close"},         {"<Control>q", "app.quit"},
    {"<Control>e", "win.export('page')"},   {"<Control>s", "win.save-copy"},
    {"<Control><Shift>e", "win.export-series"},
    {"<Control>p", "win.print"},            {"<Control>i", "win.details"},
    {"<Control>g", "win.ask-time"},         {"<Control>f", "win.find"},
    {"<Control>b", "win.beamformer"},       {"<Control>m", "win.edit-montages"},
    {"<Control>1", "win.map-count(1)"},     {"<Control>2", "win.map-count(2)"},
    {"<Control>3", "win.map-count(3)"},     {"<Control>4", "win.map-count(4)"},
    {"<Control>0", "win.clinical"},         {"F1", "app.help"},
    {"F2", "win.montage('longitudinal')"},  {"F3", "win.montage('transverse')"},
    {"F4", "win.montage('average')"},       {"F5", "win.montage('ears')"},
    {"F6", "win.montage('laplacian')"},     {"F7", "win.montage('sources')"},
    {"F8", "win.montage('recorded')"},      {"F9", "win.sidebar"},
    {"<Shift>F9", "win.side-panel"},        {"<Control>l", "win.localize"},
    {"<Control>r", "win.report"},           {"<Control>d", "win.review"},
    {"<Control><Shift>r", "win.add-report-page"},
    {"<Control><Shift>b", "win.measure-background"},
    {"<Control><Shift>d", "win.seizures"},
};

static const Key plain_keys[] = {
    {"Page_Down|KP_Page_Down", "win.page(1)"},  {"Page_Up|KP_Page_Up", "win.page(-1)"},
    {"Right", "win.scroll(1)"},                 {"Left", "win.scroll(-1)"},
    {"<Shift>Right", "win.nudge(1)"},           {"<Shift>Left", "win.nudge(-1)"},
    {"<Control><Shift>Right", "win.hop(1)"},    {"<Control><Shift>Left", "win.hop(-1)"},
    {"<Control>Right", "win.step-event(1)"},    {"<Control>Left", "win.step-event(-1)"},
    {"<Alt>Right", "win.move-mark(1)"},         {"<Alt>Left", "win.move-mark(-1)"},
    {"Home", "win.start"},                      {"End", "win.end"},
    {"Up|plus|equal|KP_Add", "win.step-sensitivity(1)"},
    {"Down|minus|KP_Subtract", "win.step-sensitivity(-1)"},
    {"<Control>plus|<Control>equal", "win.step-speed(1)"},
    {"<Control>minus", "win.step-speed(-1)"},
    {"<Shift>Down", "win.scroll-rows(1)"},      {"<Shift>Up", "win.scroll-rows(-1)"},
    {"space", "win.play"},                      {"Escape", "win.escape"},
    {"<Shift>space", "win.loop-maps"},
    {"bracketleft", "win.select-end(-1)"},      {"bracketright", "win.select-end(1)"},
    {"m", "win.ask-mark"},                      {"e", "win.edit-mark"},
    {"Delete", "win.delete-mark"},              {"f", "win.search"},
    {"b", "win.cycle-shown"},                   {"<Control>c", "win.copy('page')"},
    {"<Control>z", "win.undo"},                 {"<Control><Shift>z|<Control>y", "win.redo"},
    {"<Control>x", "win.cut"},                  {"c", "win.enhance"},
    {"<Control>Down", "win.step-row(1)"},       {"<Control>Up", "win.step-row(-1)"},
    {"<Alt>Down", "win.row('lower-row')"},      {"<Alt>Up", "win.row('raise-row')"},
    {"h", "win.row('hide-row')"},               {"Menu|<Shift>F10", "win.row-menu"},
    {"s", "win.row-settings('')"},              {"<Shift>c", "win.clip-rows"},
    {"<Control><Shift>Up", "win.step-row-sensitivity(1)"},
    {"<Control><Shift>Down", "win.step-row-sensitivity(-1)"},
    {"<Control>Page_Down", "win.step-page-rows(1)"},
    {"<Control>Page_Up", "win.step-page-rows(-1)"},
    {"<Shift>t", "win.ask-seconds"},
    {"x", "win.reduce"},                        {"<Shift>x", "win.show-removed"},
    {"a", "win.decide('accept')"},              {"<Shift>a", "win.decide-group('accept')"},
    {"r", "win.decide('reject')"},              {"<Shift>r", "win.decide-group('reject')"},
    {"u", "win.decide('reset')"},               {"<Shift>u", "win.decide-group('reset')"},
    {"n", "win.step-suggestion(1)"},            {"<Shift>n", "win.step-group(1)"},
    {"p", "win.step-suggestion(-1)"},           {"<Shift>p", "win.step-group(-1)"},
    {"l", "win.find-like"},                     {"Return|KP_Enter", "win.beamform"},
    {"v", "win.average"},                       {"w", "win.why"},
    {"g", "win.gallery"},                       {"<Shift>f", "win.choose-region"},
    {"o", "win.seizure-bound-at-cursor(-1)"},   {"<Shift>o", "win.seizure-bound-at-cursor(1)"},
    {"z", "win.zoom-trends(1)"},                {"<Shift>z", "win.zoom-trends(-1)"},
    {"t", "win.trends"},
    {"1|KP_1", "win.mark-key(1)"}, {"2|KP_2", "win.mark-key(2)"}, {"3|KP_3", "win.mark-key(3)"},
    {"4|KP_4", "win.mark-key(4)"}, {"5|KP_5", "win.mark-key(5)"}, {"6|KP_6", "win.mark-key(6)"},
    {"7|KP_7", "win.mark-key(7)"}, {"8|KP_8", "win.mark-key(8)"}, {"9|KP_9", "win.mark-key(9)"},
};
// clang-format on

/* A dialog may ask before it closes, and then the program must not end under it. */
static gboolean close_dialogs_and_quit(GtkWidget *dialog, GVariant *arguments, gpointer application)
{
    g_autoptr(GtkWindow) window = g_object_ref(GTK_WINDOW(gtk_widget_get_root(dialog)));
    while (window && !GTK_IS_APPLICATION_WINDOW(window)) {
        GtkWindow *above = gtk_window_get_transient_for(window);
        g_autoptr(GtkWindow) parent = above ? g_object_ref(above) : NULL;
        gtk_window_close(window);
        if (gtk_widget_get_mapped(GTK_WIDGET(window)))
            return TRUE;
        g_set_object(&window, parent);
    }
    g_action_group_activate_action(application, "quit", NULL);
    return TRUE;
}

static void add_shortcut(GtkEventController *controller, guint key, GtkShortcutAction *action)
{
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(controller),
        gtk_shortcut_new(gtk_keyval_trigger_new(key, GDK_CONTROL_MASK), action));
}

/* Accelerators reach only the application's own windows, and GTK makes some dialogs itself.
 * An open popover keeps every key from its window. */
static gboolean give_closing_keys(GSignalInvocationHint *hint, guint count, const GValue *values,
                                  gpointer application)
{
    gpointer window = g_value_get_object(values);
    if (!(GTK_IS_WINDOW(window) || GTK_IS_POPOVER(window)) || GTK_IS_APPLICATION_WINDOW(window) ||
        g_object_get_data(window, "closing-keys"))
        return TRUE;
    GtkEventController *controller = gtk_shortcut_controller_new();
    gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_CAPTURE);
    add_shortcut(controller, GDK_KEY_w, gtk_named_action_new("window.close"));
    add_shortcut(controller, GDK_KEY_q,
                 gtk_callback_action_new(close_dialogs_and_quit, application, NULL));
    gtk_widget_add_controller(window, controller);
    g_object_set_data(window, "closing-keys", controller);
    return TRUE;
}

void bv_keys_set_accelerators(GtkApplication *application)
{
    g_type_class_ref(GTK_TYPE_WIDGET); /* which makes its signals */
    g_signal_add_emission_hook(g_signal_lookup("realize", GTK_TYPE_WIDGET), 0, give_closing_keys,
                               application, NULL);
    for (const Key *key = accelerators; key < accelerators + G_N_ELEMENTS(accelerators); key++)
        gtk_application_set_accels_for_action(application, key->action,
                                              (const char *[]){key->keys, NULL});
}

void bv_keys_install(GtkWidget *window)
{
    GtkEventController *controller = gtk_shortcut_controller_new();
    for (const Key *key = plain_keys; key < plain_keys + G_N_ELEMENTS(plain_keys); key++) {
        g_autofree char *name = NULL;
        g_autoptr(GVariant) target = NULL;
        g_action_parse_detailed_name(key->action, &name, &target, NULL);
        g_auto(GStrv) alternatives = g_strsplit(key->keys, "|", -1);
        for (GStrv trigger = alternatives; *trigger; trigger++) {
            GtkShortcut *shortcut = gtk_shortcut_new(gtk_shortcut_trigger_parse_string(*trigger),
                                                     gtk_named_action_new(name));
            gtk_shortcut_set_arguments(shortcut, target);
            gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(controller), shortcut);
        }
    }
    gtk_widget_add_controller(window, controller);
}
