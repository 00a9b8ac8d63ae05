#include "app/review/group-list.h"

#include "app/toolkit/widgets.h"
#include "base/error.h"

#define HEIGHT 100

struct _BvGroupList {
    AdwBin parent;
    BvReviewModel *model;
    GtkListBox *list;
    GtkAdjustment *scrolling;
    gboolean is_following; /* the selection is being set from the model, not by the reader */
};

G_DEFINE_FINAL_TYPE(BvGroupList, bv_group_list, ADW_TYPE_BIN)

static GtkListBoxRow *add_row(BvGroupList *self)
{
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8));
    gtk_box_append(box, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                                     PANGO_ELLIPSIZE_END, NULL));
    for (int i = 0; i < 2; i++) /* its runs, and its decisions */
        gtk_box_append(box, g_object_new(GTK_TYPE_LABEL, "css-classes",
                                         (const char *[]){"caption", "numeric", NULL}, NULL));
    gtk_box_append(box, g_object_new(GTK_TYPE_LABEL, "xalign", 1.0, "width-chars", 3, "css-classes",
                                     (const char *[]){"heading", "numeric", NULL}, NULL));
    GtkListBoxRow *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);
    gtk_list_box_append(self->list, GTK_WIDGET(row));
    return row;
}

static char *describe_progress(const int counts[BV_N_DECISIONS], gboolean is_brief)
{
    int total = bv_review_total(counts);
    if (counts[BV_UNDECIDED] == total)
        return g_strdup("");
    if (counts[BV_ACCEPTED] == total || counts[BV_REJECTED] == total)
        return g_strdup(counts[BV_ACCEPTED] ? _("✓ accepted") : _("✕ rejected"));
    if (counts[BV_ACCEPTED] > 0 && counts[BV_REJECTED] > 0)
        return g_strdup_printf(is_brief ? "✓ %d  ✕ %d" : _("%d accepted, %d rejected"),
                               counts[BV_ACCEPTED], counts[BV_REJECTED]);
    return counts[BV_ACCEPTED] > 0 ? g_strdup_printf(_("%d accepted"), counts[BV_ACCEPTED])
                                   : g_strdup_printf(_("%d rejected"), counts[BV_REJECTED]);
}

static void fill_row(GtkListBoxRow *row, const BvReviewGroup *group)
{
    GtkWidget *name = gtk_widget_get_first_child(gtk_list_box_row_get_child(row)),
              *runs = gtk_widget_get_next_sibling(name),
              *progress = gtk_widget_get_next_sibling(runs);
    g_autofree char *decided = describe_progress(group->counts, group->runs->len > 0),
                    *count = g_strdup_printf("%d", bv_review_total(group->counts));
    g_autofree char *rate =
                        group->runs->len
                            ? g_strdup_printf(ngettext("run at %s", "runs at %s", group->runs->len),
                                              bv_runs_rates(group->runs).text)
                            : g_strdup(""),
                    *periodic = bv_runs_describe(group->runs);
    gtk_widget_set_tooltip_text(runs, periodic);
    const char *texts[] = {group->name, rate, decided, count};
    GtkWidget *label = name;
    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++, label = gtk_widget_get_next_sibling(label))
        if (!g_str_equal(texts[i], gtk_label_get_text(GTK_LABEL(label))))
            gtk_label_set_text(GTK_LABEL(label), texts[i]);
    bv_set_css_class(name, "suggested", group->counts[BV_UNDECIDED] > 0);
    bv_set_css_class(name, "dim-label",
                     group->counts[BV_REJECTED] == bv_review_total(group->counts));
    bv_set_css_class(progress, "accepted", group->counts[BV_ACCEPTED] > 0);
}

static void select_row(BvGroupList *self, int index)
{
    GtkListBoxRow *row = gtk_list_box_get_row_at_index(self->list, index);
    graphene_rect_t bounds;
    if (gtk_list_box_row_is_selected(row))
        return;
    gtk_list_box_select_row(self->list, row);
    if (gtk_widget_compute_bounds(GTK_WIDGET(row), GTK_WIDGET(self->list), &bounds))
        gtk_adjustment_clamp_page(self->scrolling, bounds.origin.y,
                                  bounds.origin.y + bounds.size.height);
}

/* Rows are reused, so that the list keeps its place and its focus. */
static void update(BvGroupList *self)
{
    const BvReview *review = bv_review_model_review(self->model);
    int count = review ? review->n_groups : 0;
    self->is_following = TRUE;
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->list, count));)
        gtk_list_box_remove(self->list, GTK_WIDGET(row));
    for (int g = 0; g < count; g++) {
        GtkListBoxRow *row = gtk_list_box_get_row_at_index(self->list, g);
        fill_row(row ? row : add_row(self), &review->groups[g]);
    }
    if (count > 0)
        select_row(self, (int)(bv_review_model_group(self->model) - review->groups));
    self->is_following = FALSE;
}

static void on_chosen(BvGroupList *self, GtkListBoxRow *row)
{
    if (row && !self->is_following && self->model)
        bv_review_model_visit_group(
            self->model,
            &bv_review_model_review(self->model)->groups[gtk_list_box_row_get_index(row)]);
}

/* The list would keep the paging keys to itself. */
static void on_activated(BvGroupList *self, GtkListBoxRow *row)
{
    on_chosen(self, row);
    gtk_widget_activate_action(GTK_WIDGET(self), "win.focus-traces", NULL);
}

void bv_group_list_attach(BvGroupList *self, BvReviewModel *model)
{
    self->model = g_object_ref(model);
    g_signal_connect_object(model, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
}

static void dispose(GObject *object)
{
    g_clear_object(&BV_GROUP_LIST(object)->model);
    G_OBJECT_CLASS(bv_group_list_parent_class)->dispose(object);
}

static void bv_group_list_class_init(BvGroupListClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static void bv_group_list_init(BvGroupList *self)
{
    self->list = GTK_LIST_BOX(gtk_list_box_new());
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->list), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Groups of suggested events"), -1);
    GtkWidget *scrolled =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->list, "hscrollbar-policy",
                     GTK_POLICY_NEVER, "height-request", HEIGHT, "overlay-scrolling", FALSE, NULL);
    self->scrolling = gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(scrolled));
    adw_bin_set_child(ADW_BIN(self), scrolled);
    g_signal_connect_swapped(self->list, "row-selected", G_CALLBACK(on_chosen), self);
    g_signal_connect_swapped(self->list, "row-activated", G_CALLBACK(on_activated), self);
}
