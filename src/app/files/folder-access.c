#include "app/files/folder-access.h"

#include "base/error.h"
#include "base/portal.h"

#define BV_TYPE_FOLDER_REQUEST (bv_folder_request_get_type())
G_DECLARE_FINAL_TYPE(BvFolderRequest, bv_folder_request, BV, FOLDER_REQUEST, GObject)

struct _BvFolderRequest {
    GObject parent;
    GObject *owner;
    char *lone;
    BvPathFunc accept;
};

G_DEFINE_FINAL_TYPE(BvFolderRequest, bv_folder_request, G_TYPE_OBJECT)

static void finalize(GObject *object)
{
    g_object_unref(BV_FOLDER_REQUEST(object)->owner);
    g_free(BV_FOLDER_REQUEST(object)->lone);
    G_OBJECT_CLASS(bv_folder_request_parent_class)->finalize(object);
}

static void bv_folder_request_class_init(BvFolderRequestClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void bv_folder_request_init(BvFolderRequest *self)
{
}

static BvFolderRequest *new_request(gpointer owner, const char *lone, BvPathFunc accept)
{
    BvFolderRequest *self = g_object_new(BV_TYPE_FOLDER_REQUEST, NULL);
    self->owner = g_object_ref(owner);
    self->lone = g_strdup(lone);
    self->accept = accept;
    return self;
}

static void on_folder(gpointer data, const char *folder)
{
    BvFolderRequest *self = data;
    g_autofree char *path = bv_portal_find_in(folder, self->lone);
    if (path) {
        self->accept(self->owner, path);
        return;
    }
    g_autofree char *name = g_filename_display_basename(self->lone);
    g_autofree char *reason = g_strdup_printf(_("Choose the folder that holds “%s”."), name);
    bv_folder_access_offer(self->owner, _("That Is Another Folder"), reason, self->lone,
                           self->accept);
}

static void ask(BvFolderRequest *self)
{
    g_autofree char *name = g_filename_display_basename(self->lone);
    g_autofree char *title = g_strdup_printf(_("Choose the Folder of “%s”"), name);
    g_autofree char *host_path = bv_portal_host_path(self->lone);
    g_autofree char *start = bv_portal_is_lone(host_path) ? NULL : g_path_get_dirname(host_path);
    bv_choose_folder(self->owner, title, start, on_folder, self);
}

void bv_folder_access_ask(gpointer owner, const char *lone, BvPathFunc accept)
{
    g_autoptr(BvFolderRequest) self = new_request(owner, lone, accept);
    ask(self);
}

void bv_folder_access_offer(gpointer owner, const char *heading, const char *reason,
                            const char *lone, BvPathFunc accept)
{
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(
        adw_message_dialog_new(GTK_WINDOW(gtk_widget_get_root(owner)), heading, reason));
    adw_message_dialog_add_responses(dialog, "cancel", _("_Cancel"), "allow",
                                     _("_Allow Its Folder…"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "allow", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "allow");
    BvFolderRequest *self = new_request(owner, lone, accept);
    g_object_set_data_full(G_OBJECT(dialog), "request", self, g_object_unref);
    g_signal_connect_swapped(dialog, "response::allow", G_CALLBACK(ask), self);
    gtk_window_present(GTK_WINDOW(dialog));
}
