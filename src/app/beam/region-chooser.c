#include "app/beam/region-chooser.h"

#include "anatomy/regions.h"
#include "base/error.h"

#define LIST_WIDTH 340
#define LIST_HEIGHT 280

static int region_of(GtkListBoxRow *row)
{
    return GPOINTER_TO_INT(g_object_get_data(G_OBJECT(row), "region"));
}

static gboolean is_wanted(GtkListBoxRow *row, gpointer entry)
{
    return bv_region_matches(region_of(row), gtk_editable_get_text(entry));
}

static void on_chosen(GtkListBox *list, GtkListBoxRow *row, GtkPopover *popover)
{
    g_autofree char *id = bv_region_id(region_of(row));
    gtk_widget_activate_action(GTK_WIDGET(popover), "win.aim-at-region", "s", id);
    gtk_popover_popdown(popover);
}

/* Return takes the first that is listed. */
static void on_activate(GtkSearchEntry *entry, GtkListBox *list)
{
    GtkListBoxRow *row;
    for (int i = 0; (row = gtk_list_box_get_row_at_index(list, i)); i++) {
        if (is_wanted(row, entry)) {
            g_signal_emit_by_name(list, "row-activated", row);
            return;
        }
    }
}

static void add_row(GtkListBox *list, int region)
{
    g_autofree char *name = bv_region_name(region), *title = bv_text_capitalise(name);
    GtkWidget *row = gtk_list_box_row_new();
    gtk_list_box_row_set_child(GTK_LIST_BOX_ROW(row),
                               g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0,
                                            "ellipsize", PANGO_ELLIPSIZE_END, NULL));
    gtk_accessible_update_property(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_PROPERTY_LABEL, title, -1);
    g_object_set_data(G_OBJECT(row), "region", GINT_TO_POINTER(region));
    gtk_list_box_append(list, row);
}

/* Lobe by lobe, with the temporal first, since most discharges are there. */
static GtkWidget *list_regions(void)
{
    static const BvLobe lobes[] = {BV_LOBE_TEMPORAL, BV_LOBE_FRONTAL,   BV_LOBE_INSULA,
                                   BV_LOBE_PARIETAL, BV_LOBE_OCCIPITAL, BV_LOBE_NONE};
    GtkListBox *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(list), "navigation-sidebar");
    for (gsize i = 0; i < G_N_ELEMENTS(lobes); i++)
        for (int region = 1; region <= BV_N_REGIONS; region++)
            if (bv_region_lobe(region) == lobes[i])
                add_row(list, region);
    gtk_list_box_set_placeholder(list, gtk_label_new(_("No region has that name")));
    return GTK_WIDGET(list);
}

static void on_shown(GtkEditable *entry)
{
    gtk_editable_set_text(entry, "");
    gtk_widget_grab_focus(GTK_WIDGET(entry));
}

void bv_region_chooser_offer(GtkMenuButton *button, gpointer unused)
{
    if (gtk_menu_button_get_popover(button))
        return;
    GtkWidget *entry = g_object_new(GTK_TYPE_SEARCH_ENTRY, "placeholder-text",
                                    _("A region or lobe, such as “left mesial temporal”"), NULL),
              *list = list_regions(), *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    gtk_accessible_update_property(GTK_ACCESSIBLE(entry), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Region"), -1);
    gtk_box_append(GTK_BOX(box), entry);
    gtk_box_append(GTK_BOX(box),
                   g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", list, "hscrollbar-policy",
                                GTK_POLICY_NEVER, "width-request", LIST_WIDTH, "height-request",
                                LIST_HEIGHT, NULL));
    GtkWidget *popover = g_object_new(GTK_TYPE_POPOVER, "child", box, NULL);
    gtk_list_box_set_filter_func(GTK_LIST_BOX(list), is_wanted, entry, NULL);
    g_signal_connect_object(entry, "changed", G_CALLBACK(gtk_list_box_invalidate_filter), list,
                            G_CONNECT_SWAPPED);
    g_signal_connect(entry, "activate", G_CALLBACK(on_activate), list);
    g_signal_connect_swapped(entry, "stop-search", G_CALLBACK(gtk_popover_popdown), popover);
    g_signal_connect(list, "row-activated", G_CALLBACK(on_chosen), popover);
    g_signal_connect_swapped(popover, "map", G_CALLBACK(on_shown), entry);
    gtk_menu_button_set_popover(button, popover);
}
