#include "app/beam/place-entry.h"

#include "anatomy/mni.h"
#include "app/toolkit/widgets.h"
#include "base/error.h"
#include "head/reach.h"

struct _BvPlaceEntry {
    GtkBox parent;
    BvViewer *viewer;
    GtkWidget *labels[3], *entries[3];
};

G_DEFINE_FINAL_TYPE(BvPlaceEntry, bv_place_entry, GTK_TYPE_BOX)

typedef enum { FORM_MNI, FORM_ANGLES, FORM_CONTACTS } Form;

static const struct {
    const char *name, *symbol, *meaning;
    int decimals;
} fields[][3] = {
    [FORM_MNI] = {{"x", "MNI", N_("MNI x: millimetres to the right")},
                  {"y", "", N_("MNI y: millimetres forwards")},
                  {"z", "", N_("MNI z: millimetres upwards")}},
    [FORM_ANGLES] = {{"theta", "θ", N_("Degrees from the vertex")},
                     {"phi", "φ", N_("Degrees from the right ear towards the nose")},
                     {"eccentricity", "e",
                      N_("Eccentricity: 0 at the centre, 0.87 at the brain’s surface"), 2}},
    [FORM_CONTACTS] = {{"x", "x", N_("Millimetres along the electrode file’s x axis")},
                       {"y", "y", N_("Millimetres along the electrode file’s y axis")},
                       {"z", "z", N_("Millimetres along the electrode file’s z axis")}},
};

static const BvWiring *wiring_of(BvPlaceEntry *self)
{
    return bv_document_wiring(bv_viewer_document(self->viewer));
}

static Form form_of(BvPlaceEntry *self)
{
    if (wiring_of(self)->head != BV_HEAD_SCALP)
        return FORM_CONTACTS;
    return bv_options_flag(bv_viewer_options(self->viewer), "place-angles") ? FORM_ANGLES
                                                                            : FORM_MNI;
}

static void read_aim(BvPlaceEntry *self, double *numbers)
{
    BvVec3 place = bv_viewer_beam(self->viewer)->aim.place;
    if (form_of(self) == FORM_MNI)
        place = bv_mni_of_place(place);
    else if (form_of(self) == FORM_ANGLES)
        place = (BvVec3){bv_vec3_theta(place), bv_vec3_phi(place), bv_place_eccentricity(place)};
    numbers[0] = place.x;
    numbers[1] = place.y;
    numbers[2] = place.z;
}

static void name_fields(BvPlaceEntry *self)
{
    Form form = form_of(self);
    for (int i = 0; i < 3; i++) {
        const char *meaning = _(fields[form][i].meaning);
        gtk_label_set_text(GTK_LABEL(self->labels[i]), fields[form][i].symbol);
        gtk_widget_set_visible(self->labels[i], *fields[form][i].symbol != 0);
        gtk_widget_set_name(self->entries[i], fields[form][i].name);
        gtk_widget_set_tooltip_text(self->labels[i], meaning);
        gtk_widget_set_tooltip_text(self->entries[i], meaning);
        gtk_accessible_update_property(GTK_ACCESSIBLE(self->entries[i]),
                                       GTK_ACCESSIBLE_PROPERTY_LABEL, meaning, -1);
    }
}

static void on_changed(BvPlaceEntry *self, BvChange change)
{
    if (change & BV_CHANGED_RECORDING)
        name_fields(self);
    const BvBeamState *state = bv_viewer_beam(self->viewer);
    double numbers[3];
    read_aim(self, numbers);
    for (int i = 0; (change & BV_CHANGED_BEAM) && i < 3; i++) {
        g_autofree char *text =
            state->beam || state->is_pinned
                ? g_strdup_printf("%.*f", fields[form_of(self)][i].decimals, numbers[i])
                : g_strdup("");
        if (!g_str_equal(text, gtk_editable_get_text(GTK_EDITABLE(self->entries[i]))))
            gtk_editable_set_text(GTK_EDITABLE(self->entries[i]), text);
        bv_set_css_class(self->entries[i], "error", FALSE);
    }
}

/* An empty field keeps the number that the place has now. */
static gboolean read_place(BvPlaceEntry *self, BvVec3 *place, GError **error)
{
    gboolean is_angles = form_of(self) == FORM_ANGLES;
    double numbers[3];
    read_aim(self, numbers);
    for (int i = 0; i < 3; i++) {
        const char *text = gtk_editable_get_text(GTK_EDITABLE(self->entries[i]));
        gboolean is_valid = !*text || bv_text_to_number(text, &numbers[i]);
        bv_set_css_class(self->entries[i], "error", !is_valid);
        if (!is_valid)
            return bv_fail(error, BV_ERROR_USAGE, "%s",
                           is_angles ? _("θ, φ and e must be numbers")
                                     : _("x, y and z must be numbers"));
    }
    *place = is_angles ? bv_place_from_angles(numbers[0], numbers[1], numbers[2])
                       : bv_vec3_from_array(numbers);
    gboolean is_in_reach =
        is_angles && numbers[2] < 0
            ? bv_fail(error, BV_ERROR_USAGE, _("An eccentricity cannot be negative"))
        : form_of(self) == FORM_MNI ? bv_reach_of_mni(wiring_of(self), *place, place, error)
                                    : bv_reach_check(wiring_of(self), *place, error);
    for (int i = is_angles ? 2 : 0; i < 3; i++)
        bv_set_css_class(self->entries[i], "error", !is_in_reach);
    return is_in_reach;
}

static void on_typed(BvPlaceEntry *self)
{
    BvVec3 place;
    g_autoptr(GError) error = NULL;
    if (read_place(self, &place, &error))
        bv_beam_runner_pin_place(bv_viewer_runner(self->viewer), place);
    else
        bv_viewer_tell(self->viewer, error->message);
}

static void show_all(BvPlaceEntry *self)
{
    on_changed(self, BV_CHANGED_RECORDING | BV_CHANGED_BEAM);
}

void bv_place_entry_attach(BvPlaceEntry *self, BvViewer *viewer)
{
    self->viewer = g_object_ref(viewer);
    show_all(self);
    g_signal_connect_object(bv_viewer_options(viewer), "changed::place-angles",
                            G_CALLBACK(show_all), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(viewer, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
}

static void dispose(GObject *object)
{
    g_clear_object(&BV_PLACE_ENTRY(object)->viewer);
    G_OBJECT_CLASS(bv_place_entry_parent_class)->dispose(object);
}

static void bv_place_entry_class_init(BvPlaceEntryClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static void bv_place_entry_init(BvPlaceEntry *self)
{
    gtk_box_set_spacing(GTK_BOX(self), 4);
    for (int i = 0; i < 3; i++) {
        self->labels[i] = g_object_new(GTK_TYPE_LABEL, "margin-start", 3, NULL);
        self->entries[i] =
            g_object_new(GTK_TYPE_ENTRY, "width-chars", 4, "max-width-chars", 4, "xalign", 1.0,
                         "input-purpose", GTK_INPUT_PURPOSE_NUMBER, NULL);
        gtk_widget_add_css_class(self->entries[i], "numeric");
        g_signal_connect_swapped(self->entries[i], "activate", G_CALLBACK(on_typed), self);
        gtk_box_append(GTK_BOX(self), self->labels[i]);
        gtk_box_append(GTK_BOX(self), self->entries[i]);
    }
}
