#include "app/notice-bar.h"

#include "app/files/head-choice.h"
#include "app/toolkit/widgets.h"
#include "base/error.h"
#include "base/portal.h"
#include "notebook/identity.h"

#define UNREADABLE_MM 60

struct _BvNoticeBar {
    GtkBox parent;
    BvViewer *viewer;
    GtkLabel *label;
    GtkButton *offer_button, *advice_button;
    GtkWidget *folder_button, *adopt_button, *reopen_button;
    GHashTable *dismissed; /* sentences */
};

G_DEFINE_FINAL_TYPE(BvNoticeBar, bv_notice_bar, GTK_TYPE_BOX)

/* Why the page may be unreadable. Advice goes once it has been taken. */
typedef struct {
    char *sentence;       /* NULL if there is none */
    char *label, *action; /* of its remedy; NULL if there is none */
} Advice;

static void clear_advice(Advice *advice)
{
    g_free(advice->sentence);
    g_free(advice->label);
    g_free(advice->action);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Advice, clear_advice)

static Advice advise(BvViewer *viewer)
{
    const BvPage *page = bv_viewer_page(viewer);
    BvFirstLook look = bv_document_first_look(bv_viewer_document(viewer));
    const char *unit = bv_document_recording(bv_viewer_document(viewer))->likely_unit;
    if (unit) {
        const char *shown = g_str_equal(unit, "uV") ? "µV" : unit;
        return (Advice){g_strdup_printf(_("The samples seem to be in %s."), shown),
                        g_strdup_printf(_("Read as %s"), shown), g_strdup("win.use-likely-unit")};
    }
    if (look.hum_hz > 0 && page->filters.notch_hz != look.hum_hz)
        return (Advice){g_strdup(_("Mains hum thickens the traces.")),
                        g_strdup_printf(_("Notch at %g Hz"), look.hum_hz),
                        g_strdup_printf("win.notch(%d.0)", (int)look.hum_hz)};
    if (look.hum_hz == 0 && look.size_uv / page->uv_per_mm > UNREADABLE_MM)
        return (Advice){g_strdup(
            _("The traces are large for this sensitivity: the Down key makes them smaller."))};
    return (Advice){NULL};
}

static char *describe_fate(BvDocument *document)
{
    switch (bv_document_fate(document)) {
    case BV_FATE_REPLACED:
        return g_strdup(
            _("The file, or one that belongs to it, has been replaced or rewritten. Your marks "
              "stay with the recording that they were made on."));
    case BV_FATE_VANISHED:
        return g_strdup(_("The file has been deleted, or moved to another disk. Your marks are "
                          "saved where it was: move their file along with it."));
    case BV_FATE_MOVED:
        return g_strdup(_("The file has been renamed or moved, and your marks go with it."));
    default:
        break;
    }
    if (!bv_document_has_moved(document))
        return NULL;
    g_autofree char *path = g_filename_display_name(bv_document_recording(document)->path);
    return g_strdup_printf(_("The file is now %s, and your marks have gone with it."), path);
}

/* Takes `sentence`, which may be NULL. */
static void put_first(GPtrArray *sentences, char *sentence)
{
    if (sentence)
        g_ptr_array_insert(sentences, 0, sentence);
}

static GPtrArray *sentences_of(BvNoticeBar *self)
{
    BvDocument *document = bv_viewer_document(self->viewer);
    GPtrArray *sentences = bv_document_notices(document);
    const char *of_montage = bv_viewer_page(self->viewer)->montage->notice,
               *problem = bv_document_save_problem(document);
    if (of_montage)
        g_ptr_array_add(sentences, g_strdup(of_montage));
    g_auto(Advice) advice = advise(self->viewer);
    put_first(sentences, g_steal_pointer(&advice.sentence));
    BvHeadOffer offer = bv_head_choice_offer(document);
    if (offer.sentence)
        g_ptr_array_insert(sentences, 0, offer.sentence);
    put_first(sentences, bv_work_describe_keeping(bv_document_work(document)));
    put_first(sentences, bv_work_describe_foreign(bv_document_work(document)));
    put_first(sentences, describe_fate(document));
    if (problem)
        g_ptr_array_insert(
            sentences, 0,
            g_strdup_printf(_("Marks and other changes are not being saved: %s."), problem));
    return sentences;
}

static void show_offer(BvNoticeBar *self)
{
    BvHeadOffer offer = bv_head_choice_offer(bv_viewer_document(self->viewer));
    g_autofree char *sentence = offer.sentence;
    gtk_widget_set_visible(GTK_WIDGET(self->offer_button),
                           sentence && !g_hash_table_contains(self->dismissed, sentence));
    if (!sentence || g_strcmp0(offer.label, gtk_button_get_label(self->offer_button)) == 0)
        return;
    gtk_button_set_label(self->offer_button, offer.label);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self->offer_button), offer.action);
}

static void show_remedies(BvNoticeBar *self)
{
    BvDocument *document = bv_viewer_document(self->viewer);
    g_autofree char *foreign = bv_work_describe_foreign(bv_document_work(document));
    gtk_widget_set_visible(self->adopt_button,
                           foreign && !g_hash_table_contains(self->dismissed, foreign));
    gtk_widget_set_visible(self->reopen_button, bv_document_fate(document) == BV_FATE_REPLACED);
    g_auto(Advice) advice = advise(self->viewer);
    gtk_widget_set_visible(GTK_WIDGET(self->advice_button),
                           advice.label &&
                               !g_hash_table_contains(self->dismissed, advice.sentence));
    if (!advice.label || g_strcmp0(advice.label, gtk_button_get_label(self->advice_button)) == 0)
        return;
    gtk_button_set_label(self->advice_button, advice.label);
    /* The old action must not meet the new target. */
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self->advice_button), NULL);
    gtk_actionable_set_detailed_action_name(GTK_ACTIONABLE(self->advice_button), advice.action);
}

static gboolean is_urgent(BvDocument *document)
{
    BvFate fate = bv_document_fate(document);
    return bv_document_save_problem(document) || fate == BV_FATE_REPLACED ||
           fate == BV_FATE_VANISHED;
}

static void update(BvNoticeBar *self)
{
    g_autoptr(GPtrArray) sentences = sentences_of(self);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < sentences->len; i++)
        if (!g_hash_table_contains(self->dismissed, sentences->pdata[i]))
            g_string_append_printf(text, "%s%s", text->len ? " " : "",
                                   (const char *)sentences->pdata[i]);
    show_offer(self);
    show_remedies(self);
    gtk_widget_set_visible(
        self->folder_button,
        bv_portal_is_lone(bv_document_recording(bv_viewer_document(self->viewer))->path));
    gtk_label_set_text(self->label, text->str);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->label), text->str);
    gtk_widget_set_visible(GTK_WIDGET(self), text->len > 0);
    bv_set_css_class(self, "urgent", is_urgent(bv_viewer_document(self->viewer)));
}

static void on_dismiss(BvNoticeBar *self)
{
    g_autoptr(GPtrArray) sentences = sentences_of(self);
    for (guint i = 0; i < sentences->len; i++)
        g_hash_table_add(self->dismissed, g_strdup(sentences->pdata[i]));
    update(self);
}

static void on_viewer_changed(BvNoticeBar *self, BvChange change)
{
    if (change & (BV_CHANGED_RECORDING | BV_CHANGED_TRACES))
        update(self);
}

void bv_notice_bar_attach(BvNoticeBar *self, BvViewer *viewer)
{
    self->viewer = g_object_ref(viewer);
    update(self);
    g_signal_connect_object(viewer, "changed", G_CALLBACK(on_viewer_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(bv_viewer_document(viewer), "state-changed", G_CALLBACK(update), self,
                            G_CONNECT_SWAPPED);
}

static void dispose(GObject *object)
{
    g_clear_object(&BV_NOTICE_BAR(object)->viewer);
    g_clear_pointer(&BV_NOTICE_BAR(object)->dismissed, g_hash_table_unref);
    G_OBJECT_CLASS(bv_notice_bar_parent_class)->dispose(object);
}

static void bv_notice_bar_class_init(BvNoticeBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/notice-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, BvNoticeBar, label);
    gtk_widget_class_bind_template_child(widget_class, BvNoticeBar, offer_button);
    gtk_widget_class_bind_template_child(widget_class, BvNoticeBar, advice_button);
    gtk_widget_class_bind_template_child(widget_class, BvNoticeBar, folder_button);
    gtk_widget_class_bind_template_child(widget_class, BvNoticeBar, adopt_button);
    gtk_widget_class_bind_template_child(widget_class, BvNoticeBar, reopen_button);
    gtk_widget_class_bind_template_callback(widget_class, on_dismiss);
}

static void bv_notice_bar_init(BvNoticeBar *self)
{
    self->dismissed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    gtk_widget_init_template(GTK_WIDGET(self));
}
