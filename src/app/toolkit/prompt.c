#include "app/toolkit/prompt.h"

#include "app/toolkit/workarounds.h"
#include "base/error.h"
#include "base/output.h"
#include "base/portal.h"
#include "base/text.h"

#define BV_TYPE_PROMPT (bv_prompt_get_type())
G_DECLARE_FINAL_TYPE(BvPrompt, bv_prompt, BV, PROMPT, AdwWindow)

struct _BvPrompt {
    AdwWindow parent;
    GtkLabel *heading, *body, *problem;
    GtkEditable *entry;
    BvAnswerFunc accept;
    GObject *owner;
};

G_DEFINE_FINAL_TYPE(BvPrompt, bv_prompt, ADW_TYPE_WINDOW)

static GtkWindow *window_of(gpointer widget)
{
    return GTK_WINDOW(gtk_widget_get_root(widget));
}

static void on_accept(BvPrompt *self)
{
    g_autofree char *answer = g_strstrip(g_strdup(gtk_editable_get_text(self->entry)));
    g_autoptr(GError) error = NULL;
    if (self->accept(self->owner, answer, &error)) {
        gtk_window_destroy(GTK_WINDOW(self));
        return;
    }
    gtk_label_set_text(self->problem, error->message);
    gtk_widget_set_visible(GTK_WIDGET(self->problem), TRUE);
}

static void dispose(GObject *object)
{
    g_clear_object(&BV_PROMPT(object)->owner);
    G_OBJECT_CLASS(bv_prompt_parent_class)->dispose(object);
}

static void bv_prompt_class_init(BvPromptClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class, "/org/beamview/Beamview/prompt.ui");
    gtk_widget_class_bind_template_child(widget_class, BvPrompt, heading);
    gtk_widget_class_bind_template_child(widget_class, BvPrompt, body);
    gtk_widget_class_bind_template_child(widget_class, BvPrompt, problem);
    gtk_widget_class_bind_template_child(widget_class, BvPrompt, entry);
    gtk_widget_class_bind_template_callback(widget_class, on_accept);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void bv_prompt_init(BvPrompt *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

void bv_prompt(gpointer parent, const char *heading, const char *body, const char *initial,
               BvAnswerFunc accept, gpointer owner)
{
    BvPrompt *self =
        g_object_new(BV_TYPE_PROMPT, "transient-for", window_of(parent), "title", heading, NULL);
    self->accept = accept;
    self->owner = g_object_ref(owner);
    gtk_label_set_text(self->heading, heading);
    gtk_label_set_text(self->body, body);
    gtk_editable_set_text(self->entry, initial);
    gtk_window_present(GTK_WINDOW(self));
    gtk_widget_grab_focus(GTK_WIDGET(self->entry));
}

void bv_alert(gpointer parent, const char *heading, const char *body)
{
    GtkWidget *dialog = adw_message_dialog_new(window_of(parent), heading, body);
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    gtk_window_present(GTK_WINDOW(dialog));
}

void bv_confirm(gpointer parent, const char *heading, const char *body, const char *verb,
                GCallback proceed, gpointer owner)
{
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(window_of(parent), heading, body));
    adw_message_dialog_add_responses(dialog, "cancel", _("_Cancel"), "proceed", verb, NULL);
    adw_message_dialog_set_response_appearance(dialog, "proceed", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_default_response(dialog, "cancel");
    g_signal_connect_object(dialog, "response::proceed", proceed, owner, G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}

gboolean bv_answer_number(const char *answer, double least, double most, double *number,
                          GError **error)
{
    return (bv_text_to_number(answer, number) && *number >= least && *number <= most) ||
           bv_fail(error, BV_ERROR_USAGE, _("Type a number from %g to %g"), least, most);
}

typedef struct {
    BvPathFunc accept;
    GObject *owner;
} FileRequest;

static void on_file_chosen(GtkNativeDialog *dialog, int response, FileRequest *request)
{
    g_autoptr(GFile) file = response == GTK_RESPONSE_ACCEPT
                                ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog))
                                : NULL;
    if (file && g_file_peek_path(file))
        request->accept(request->owner, g_file_peek_path(file));
    else if (file)
        bv_alert(gtk_native_dialog_get_transient_for(dialog), _("Cannot Use That Location"),
                 _("Choose a local file, or mount the share first."));
    g_object_unref(request->owner);
    g_free(request);
    bv_release_chooser(dialog);
}

static void show_chooser(GtkFileChooserNative *dialog, BvPathFunc accept, gpointer owner)
{
    FileRequest *request = g_new(FileRequest, 1);
    *request = (FileRequest){accept, g_object_ref(owner)};
    g_signal_connect(dialog, "response", G_CALLBACK(on_file_chosen), request);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

void bv_choose_file(gpointer parent, const char *title, const char *suggested_name,
                    GtkFileFilter *filter, BvPathFunc accept, gpointer owner)
{
    GtkFileChooserAction action =
        suggested_name ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN;
    GtkFileChooserNative *dialog =
        gtk_file_chooser_native_new(title, window_of(parent), action, NULL, NULL);
    if (suggested_name)
        gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), suggested_name);
    if (filter) {
        g_autoptr(GtkFileFilter) everything = gtk_file_filter_new();
        gtk_file_filter_set_name(everything, _("All Files"));
        gtk_file_filter_add_pattern(everything, "*");
        gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(dialog), filter);
        gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(dialog), everything);
        g_object_unref(filter);
    }
    show_chooser(dialog, accept, owner);
}

void bv_choose_folder(gpointer parent, const char *title, const char *start, BvPathFunc accept,
                      gpointer owner)
{
    GtkFileChooserNative *dialog = gtk_file_chooser_native_new(
        title, window_of(parent), GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, NULL, NULL);
    g_autoptr(GFile) folder = start ? g_file_new_for_path(start) : NULL;
    if (folder)
        gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(dialog), folder, NULL);
    show_chooser(dialog, accept, owner);
}

char *bv_complete_path(gpointer parent, const char *path, const char *const *extensions)
{
    for (const char *const *extension = extensions; *extension; extension++)
        if (bv_path_has_extension(path, *extension))
            return g_strdup(path);
    if (bv_portal_is_lone(path)) {
        g_autofree char *body = g_strdup_printf(_("Beamview may write only the very name that you "
                                                  "choose. Save again, with “.%s” at its end."),
                                                extensions[0]);
        bv_alert(parent, _("The Name Needs Its Ending"), body);
        return NULL;
    }
    g_autofree char *whole = g_strconcat(path, ".", extensions[0], NULL);
    if (!g_file_test(whole, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&whole);
    bv_alert(parent, _("That Name Is Taken"),
             _("Type its ending too, if you want to replace the file."));
    return NULL;
}
