#include "app/application.h"

#include "app/jobs.h"
#include "app/keys.h"
#include "app/toolkit/access.h"
#include "app/toolkit/renderer.h"
#include "app/toolkit/theme.h"
#include "app/toolkit/workarounds.h"
#include "app/window.h"
#include "base/error.h"
#include "judge/model.h"

#include <stdio.h>

struct _BvApplication {
    AdwApplication parent;
    gboolean opens_demo;
    GtkWindow *help; /* weak */
};

G_DEFINE_FINAL_TYPE(BvApplication, bv_application, ADW_TYPE_APPLICATION)

static BvWindow *present_new_window(gpointer application)
{
    BvWindow *window = bv_window_new(application);
    gtk_window_present(GTK_WINDOW(window));
    return window;
}

static void on_new_window(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    present_new_window(self);
}

/* Each window may have unsaved work to ask about. */
static void on_quit(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(self));
    for (GList *link = windows; link; link = link->next)
        gtk_window_close(link->data);
}

static void on_about(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    AdwAboutWindow *about = g_object_new(
        ADW_TYPE_ABOUT_WINDOW, "transient-for", gtk_application_get_active_window(self),
        "application-name", _("Beamview"), "application-icon", BV_APP_ID, "version", BV_VERSION,
        "developer-name", _("The Beamview project"), "license-type", GTK_LICENSE_GPL_3_0,
        "comments",
        _("An EEG viewer with topographic maps and an adaptive beamformer.\n\nThis is research "
          "software, and no certified medical device."),
        NULL);
    adw_about_window_add_legal_section(about, _("Template brain and atlas"), NULL,
                                       GTK_LICENSE_CUSTOM,
                                       _("The template is Colin27 (Holmes et al., 1998), and the "
                                         "atlas is AAL (Tzourio-Mazoyer et al., 2002). "
                                         "Both come with Chris Rorden’s MRIcron, which Debian "
                                         "distributes under the 3-clause BSD licence. "
                                         "Their authors’ own terms may also apply."));
    adw_about_window_add_legal_section(about, "nifticlib", NULL, GTK_LICENSE_CUSTOM,
                                       _("It reads the images, and the NIfTI Data Format Working "
                                         "Group has placed it in the public domain."));
    gtk_window_present(GTK_WINDOW(about));
}

static void on_help(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    BvApplication *application = self;
    g_autoptr(GtkBuilder) builder = NULL;
    if (!application->help) {
        builder = gtk_builder_new_from_resource("/org/beamview/Beamview/help.ui");
        g_set_weak_pointer(&application->help, GTK_WINDOW(gtk_builder_get_object(builder, "help")));
    }
    gtk_window_set_transient_for(application->help, gtk_application_get_active_window(self));
    gtk_window_present(application->help);
}

static void startup(GApplication *application)
{
    static const GActionEntry entries[] = {
        {"new-window", on_new_window}, {"quit", on_quit}, {"about", on_about}, {"help", on_help}};
    bv_avoid_software_gl();
    G_APPLICATION_CLASS(bv_application_parent_class)->startup(application);
    bv_choose_renderer(gdk_display_get_default());
    gtk_window_set_default_icon_name(BV_APP_ID);
    g_action_map_add_action_entries(G_ACTION_MAP(application), entries, G_N_ELEMENTS(entries),
                                    application);
    bv_keys_set_accelerators(GTK_APPLICATION(application));
    bv_theme_install();
    bv_access_name_by_content();
    bv_workarounds_install();
}

static void shut_down(GApplication *application)
{
    g_clear_weak_pointer(&BV_APPLICATION(application)->help);
    bv_jobs_wait();
    G_APPLICATION_CLASS(bv_application_parent_class)->shutdown(application);
}

static void activate(GApplication *application)
{
    BvWindow *window = present_new_window(application);
    if (BV_APPLICATION(application)->opens_demo)
        bv_window_open(window, NULL);
}

static void open_files(GApplication *application, GFile **files, int count, const char *hint)
{
    for (int i = 0; i < count; i++) {
        g_autofree char *name =
            g_file_peek_path(files[i]) ? g_file_get_path(files[i]) : g_file_get_uri(files[i]);
        bv_window_open(present_new_window(application), name);
    }
}

static int handle_local_options(GApplication *application, GVariantDict *options)
{
    BV_APPLICATION(application)->opens_demo = g_variant_dict_contains(options, "demo");
    const char *model;
    g_autoptr(GError) error = NULL;
    if (g_variant_dict_lookup(options, "model", "^&ay", &model) && !bv_model_use(model, &error)) {
        g_autofree char *name = g_filename_display_name(model);
        g_printerr("beamview: %s: %s\n", name, error->message);
        return 1;
    }
    if (!g_variant_dict_contains(options, "version"))
        return -1;
    puts("beamview " BV_VERSION);
    return 0;
}

BvApplication *bv_application_new(void)
{
    gtk_disable_setlocale(); /* it would undo bv_setup */
    /* A process for each start, so that one recording's trouble never closes another's window. */
    return g_object_new(BV_TYPE_APPLICATION, "application-id", BV_APP_ID, "flags",
                        G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE, NULL);
}

static void bv_application_class_init(BvApplicationClass *class)
{
    GApplicationClass *application_class = G_APPLICATION_CLASS(class);
    application_class->startup = startup;
    application_class->shutdown = shut_down;
    application_class->activate = activate;
    application_class->open = open_files;
    application_class->handle_local_options = handle_local_options;
}

static void bv_application_init(BvApplication *self)
{
    GApplication *application = G_APPLICATION(self);
    g_set_application_name(_("Beamview"));
    g_application_set_option_context_parameter_string(application, _("[FILE…]"));
    g_application_add_main_option(application, "demo", 0, 0, G_OPTION_ARG_NONE,
                                  _("Open a synthetic recording with planted spikes"), NULL);
    g_application_add_main_option(
        application, "model", 0, 0, G_OPTION_ARG_FILENAME,
        _("Judge waves by this model, from “train”, in place of the built-in one"), _("FILE"));
    g_application_add_main_option(application, "version", 0, 0, G_OPTION_ARG_NONE,
                                  _("Print the version"), NULL);
}
