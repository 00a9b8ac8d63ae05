#include "app/files/channel-table.h"

#include "anatomy/spaces.h"
#include "app/toolkit/prompt.h"
#include "app/toolkit/widgets.h"
#include "base/error.h"

typedef enum { LABEL, ELECTRODE, RATE, BAD, REGION, REMARK, N_COLUMNS } Column;

/* A cell is made for one column, and shows whichever channel its list item is at. */
#define BV_TYPE_CHANNEL_CELL (bv_channel_cell_get_type())
G_DECLARE_FINAL_TYPE(BvChannelCell, bv_channel_cell, BV, CHANNEL_CELL, AdwBin)

struct _BvChannelCell {
    AdwBin parent;
    BvDocument *document;
    Column column;
    int index;
};

G_DEFINE_FINAL_TYPE(BvChannelCell, bv_channel_cell, ADW_TYPE_BIN)

static const BvChannel *channel_of(BvChannelCell *self)
{
    const BvRecording *recording = bv_document_recording(self->document);
    return self->index >= 0 && self->index < recording->n_channels
               ? &recording->channels[self->index]
               : NULL;
}

static const char *remark_on(BvChannelCell *self, const BvChannel *channel)
{
    static const char *const faults[] = {NULL, N_("Flat"), N_("No valid range in the header"),
                                         N_("Marked as bad in its files"),
                                         N_("Marked as bad by you")};
    const char *suspicion = bv_document_suspicion(self->document, self->index);
    if (channel->is_bad && channel->fault != BV_FAULT_NONE)
        return _(faults[channel->fault]);
    const BvWiring *wiring = bv_document_wiring(self->document);
    if (channel->is_reference)
        return _("The reference: an electrode at 0 µV");
    gboolean is_placed =
        channel->electrode &&
        (!wiring->contacts || bv_implant_find(wiring->implant, channel->electrode));
    if (!suspicion && channel->kind == BV_CHANNEL_EEG && !is_placed)
        return _("No position: left out of maps and sources");
    return suspicion                         ? suspicion
           : channel->kind == BV_CHANNEL_EEG ? ""
                                             : _("Not EEG: drawn at its own scale");
}

static char *region_of(const BvImplant *implant, const char *electrode)
{
    const BvContact *contact = electrode ? bv_implant_find(implant, electrode) : NULL;
    return contact ? bv_implant_region_name(implant, contact->place) : NULL;
}

/* A pair of contacts may span two. */
static char *regions_of(BvChannelCell *self, const BvChannel *channel)
{
    const BvImplant *implant = bv_document_wiring(self->document)->implant;
    g_autofree char *own = region_of(implant, channel->electrode),
                    *other = region_of(implant, channel->reference);
    return other && g_strcmp0(own, other) != 0
               ? g_strdup_printf("%s – %s", own ? own : _("None"), other)
               : g_strdup(own ? own : "");
}

static void on_bad_toggled(BvChannelCell *self, GtkCheckButton *button)
{
    const BvChannel *channel = channel_of(self);
    if (!channel)
        return;
    bv_work_set_bad(bv_document_work(self->document), (const char *[]){channel->label, NULL},
                    gtk_check_button_get_active(button));
    bv_document_commit(self->document);
}

static void refresh(BvChannelCell *self)
{
    const BvChannel *channel = channel_of(self);
    gpointer child = adw_bin_get_child(ADW_BIN(self));
    if (!channel)
        return;
    if (self->column == BAD) {
        g_signal_handlers_block_by_func(child, on_bad_toggled, self);
        gtk_check_button_set_active(child, channel->is_bad);
        g_signal_handlers_unblock_by_func(child, on_bad_toggled, self);
        gtk_widget_set_sensitive(child, !channel->is_bad || channel->fault == BV_FAULT_NAMED);
        gtk_accessible_update_property(child, GTK_ACCESSIBLE_PROPERTY_LABEL, channel->label, -1);
    } else if (self->column == ELECTRODE) {
        g_autofree char *text = g_strjoin("-", channel->electrode ? channel->electrode : _("None"),
                                          channel->reference, NULL);
        gtk_button_set_label(child, text);
        gtk_widget_set_sensitive(child, bv_document_recording(self->document)->path != NULL);
    } else if (self->column == REGION) {
        g_autofree char *regions = regions_of(self, channel);
        gtk_label_set_text(child, regions);
        gtk_widget_set_tooltip_text(child, *regions ? regions : NULL);
    } else {
        g_autofree char *rate = g_strdup_printf(_("%g Hz, %s"), channel->rate_hz,
                                                *channel->unit ? channel->unit : _("no unit"));
        const char *text = self->column == LABEL  ? channel->label
                           : self->column == RATE ? rate
                                                  : remark_on(self, channel);
        gtk_label_set_text(child, text);
        gtk_widget_set_tooltip_text(child, self->column == RATE ? channel->prefilter_text
                                           : self->column == REMARK && *text ? text
                                                                             : NULL);
        bv_set_css_class(child, "warning",
                         self->column == REMARK &&
                             bv_document_suspicion(self->document, self->index));
    }
}

static gboolean accept_electrode(gpointer data, const char *answer, GError **error)
{
    BvChannelCell *self = data;
    const BvChannel *channel = self->document ? channel_of(self) : NULL;
    if (!channel)
        return TRUE;
    g_autofree char *file = bv_work_electrode_file(bv_document_work(self->document));
    g_autofree char *first = g_strstrip(g_strndup(answer, strcspn(answer, "-:/_")));
    gboolean is_none = g_str_equal(answer, "-");
    if (*answer && !is_none && !file && !bv_document_wiring(self->document)->contacts &&
        !bv_electrodes_direction(bv_document_recording(self->document)->electrodes, first))
        return bv_fail(error, BV_ERROR_USAGE, _("“%s” is no 10-20, 10-10 or 10-5 site"), first);
    bv_work_set_channel_electrode(bv_document_work(self->document), channel->label,
                                  is_none   ? ""
                                  : *answer ? answer
                                            : NULL);
    bv_document_commit(self->document);
    return TRUE;
}

static void on_electrode_clicked(BvChannelCell *self)
{
    const BvChannel *channel = channel_of(self);
    if (channel)
        bv_prompt(
            self, channel->label,
            bv_document_wiring(self->document)->contacts
                ? _("Type the channel’s contact, such as LA3, or its pair, such as LA3-LA4. A dash "
                    "means that it has none. Leave this empty to use the channel’s label.")
                : _("Type the channel’s electrode, such as T3, or its derivation, such as F7-T3. A "
                    "dash means that it has none. Leave this empty to use the channel’s label."),
            "", accept_electrode, self);
}

static void dispose(GObject *object)
{
    g_clear_object(&BV_CHANNEL_CELL(object)->document);
    G_OBJECT_CLASS(bv_channel_cell_parent_class)->dispose(object);
}

static void bv_channel_cell_class_init(BvChannelCellClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static void bv_channel_cell_init(BvChannelCell *self)
{
    self->index = -1;
}

static void on_setup(GObject *factory, GtkListItem *item, BvDocument *document)
{
    BvChannelCell *cell = g_object_new(BV_TYPE_CHANNEL_CELL, NULL);
    cell->document = g_object_ref(document);
    cell->column = GPOINTER_TO_INT(g_object_get_data(factory, "column"));
    GtkWidget *child;
    if (cell->column == BAD) {
        child = gtk_check_button_new();
        g_signal_connect_swapped(child, "toggled", G_CALLBACK(on_bad_toggled), cell);
    } else if (cell->column == ELECTRODE) {
        child = g_object_new(GTK_TYPE_BUTTON, "has-frame", FALSE, "tooltip-text",
                             _("Correct the Electrode"), NULL);
        g_signal_connect_swapped(child, "clicked", G_CALLBACK(on_electrode_clicked), cell);
    } else {
        child =
            g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize",
                         cell->column >= REGION ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE, NULL);
    }
    adw_bin_set_child(ADW_BIN(cell), child);
    g_signal_connect_object(document, "recording-changed", G_CALLBACK(refresh), cell,
                            G_CONNECT_SWAPPED);
    gtk_list_item_set_child(item, GTK_WIDGET(cell));
    gtk_list_item_set_activatable(item, FALSE);
}

static void on_bind(GObject *factory, GtkListItem *item, gpointer unused)
{
    BvChannelCell *cell = BV_CHANNEL_CELL(gtk_list_item_get_child(item));
    cell->index = (int)gtk_list_item_get_position(item);
    refresh(cell);
}

static void show_regions(GtkColumnViewColumn *column, BvDocument *document)
{
    const BvImplant *implant = bv_document_wiring(document)->implant;
    gtk_column_view_column_set_visible(column, implant && bv_space_is_standard(implant->space));
}

GtkWidget *bv_channel_table_new(BvDocument *document)
{
    static const char *const titles[N_COLUMNS] = {N_("Channel"),
                                                  N_("Electrode"),
                                                  N_("Rate and Unit"),
                                                  N_("Bad"),
                                                  N_("Region in the Template"),
                                                  N_("Remark")};
    const BvRecording *recording = bv_document_recording(document);
    GtkStringList *labels = gtk_string_list_new(NULL);
    for (int i = 0; i < recording->n_channels; i++)
        gtk_string_list_append(labels, recording->channels[i].label);
    GtkWidget *table =
        gtk_column_view_new(GTK_SELECTION_MODEL(gtk_no_selection_new(G_LIST_MODEL(labels))));
    gtk_column_view_set_reorderable(GTK_COLUMN_VIEW(table), FALSE);
    gtk_column_view_set_show_row_separators(GTK_COLUMN_VIEW(table), TRUE);
    gtk_widget_add_css_class(table, "channel-table");
    for (Column which = 0; which < N_COLUMNS; which++) {
        GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
        g_object_set_data(G_OBJECT(factory), "column", GINT_TO_POINTER(which));
        g_signal_connect_object(factory, "setup", G_CALLBACK(on_setup), document, 0);
        g_signal_connect(factory, "bind", G_CALLBACK(on_bind), NULL);
        g_autoptr(GtkColumnViewColumn) column =
            gtk_column_view_column_new(_(titles[which]), factory);
        gtk_column_view_column_set_expand(column, which >= REGION);
        if (which == REGION) {
            show_regions(column, document);
            g_signal_connect_object(document, "recording-changed", G_CALLBACK(show_regions), column,
                                    G_CONNECT_SWAPPED);
        }
        gtk_column_view_append_column(GTK_COLUMN_VIEW(table), column);
    }
    return table;
}
