#include "recording/electrodes/implant.h"

#include "base/error.h"
#include "recording/electrodes/array-shape.h"
#include "recording/electrodes/contacts.h"

#include <string.h>

#define WIDEST_GAP 1.8 /* spacings, between contacts of one array */
#define WIDEST_ROW_GAP 1.3

/* Contacts with the same label are on one array. A label is the index of one of them. */
typedef struct {
    const BvContact *contacts;
    int count;
    int *labels;
} Sorting;

static const char *family_of(const BvContact *contact)
{
    return contact->group                         ? contact->group
           : bv_contact_number(contact->name) < 0 ? g_intern_static_string("")
                                                  : bv_contact_series(contact->name);
}

static GArray *points_with(const Sorting *sorting, int label)
{
    GArray *points = g_array_new(FALSE, FALSE, sizeof(BvVec3));
    for (int i = 0; i < sorting->count; i++)
        if (sorting->labels[i] == label)
            g_array_append_val(points, sorting->contacts[i].place);
    return points;
}

static void join(const Sorting *sorting, int a, int b)
{
    for (int i = 0; a != b && i < sorting->count; i++)
        if (sorting->labels[i] == MAX(a, b))
            sorting->labels[i] = MIN(a, b);
}

static void label_by_name(const Sorting *sorting)
{
    g_autofree const char **families = g_new(const char *, sorting->count + 1);
    for (int i = 0; i < sorting->count; i++) {
        families[i] = family_of(&sorting->contacts[i]);
        int first = 0;
        while (families[first] != families[i] ||
               (sorting->contacts[first].stated == BV_ARRAY_DEPTH) !=
                   (sorting->contacts[i].stated == BV_ARRAY_DEPTH))
            first++;
        sorting->labels[i] = first;
    }
}

/* Some files number every contact of the implant in one series. A named line keeps its gaps. */
static void split_at_gaps(const Sorting *sorting, int label)
{
    g_autoptr(GArray) points = points_with(sorting, label);
    const BvVec3 *places = (const BvVec3 *)points->data;
    int count = (int)points->len;
    if (*family_of(&sorting->contacts[label]) && bv_points_form_line(places, count))
        return;
    double widest = WIDEST_GAP * bv_points_spacing(places, count);
    g_autofree int *members = g_new0(int, count + 1);
    for (int i = 0, n = 0; i < sorting->count; i++)
        if (sorting->labels[i] == label)
            members[n++] = sorting->labels[i] = i;
    for (int i = 0; i < count; i++)
        for (int j = 0; j < i; j++)
            if (bv_vec3_distance(places[i], places[j]) <= widest)
                join(sorting, sorting->labels[members[i]], sorting->labels[members[j]]);
}

static gboolean lie_side_by_side(const GArray *a, const GArray *b)
{
    const BvVec3 *p = (const BvVec3 *)a->data, *q = (const BvVec3 *)b->data;
    if (a->len != b->len || a->len < 3)
        return FALSE;
    double widest = WIDEST_ROW_GAP * bv_vec3_distance(p[0], p[1]);
    for (guint i = 0; i < a->len; i++)
        if (bv_vec3_distance(p[i], q[i]) > widest)
            return FALSE;
    return bv_points_form_line(p, (int)a->len) && bv_points_form_line(q, (int)b->len);
}

/* Some grids have a letter for each row. */
static void join_rows(const Sorting *sorting)
{
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autofree int *firsts = g_new0(int, sorting->count + 1);
    for (int i = 0; i < sorting->count; i++) {
        const BvContact *contact = &sorting->contacts[i];
        if (sorting->labels[i] == i && !contact->group && contact->stated != BV_ARRAY_DEPTH) {
            firsts[rows->len] = i;
            g_ptr_array_add(rows, points_with(sorting, i));
        }
    }
    for (guint i = 0; i < rows->len; i++)
        for (guint j = 0; j < i; j++)
            if (lie_side_by_side(rows->pdata[i], rows->pdata[j]))
                join(sorting, sorting->labels[firsts[i]], sorting->labels[firsts[j]]);
}

static int compare_names(gconstpointer a, gconstpointer b, gpointer contacts)
{
    const char *p = ((BvContact *)contacts)[*(const int *)a].name;
    const char *q = ((BvContact *)contacts)[*(const int *)b].name;
    int order = strcmp(bv_contact_series(p), bv_contact_series(q));
    return order ? order : bv_contact_number(p) - bv_contact_number(q);
}

/* The family's name if it is the whole family; otherwise from its first contact to its last. */
static const char *name_array(const BvImplant *implant, const BvContactArray *array, int index)
{
    const BvContact *first = &implant->contacts[array->members[0]];
    const char *family = family_of(first);
    gboolean is_whole = *family != 0;
    for (int i = 0; is_whole && i < implant->n_contacts; i++)
        is_whole =
            (family_of(&implant->contacts[i]) == family) == (implant->contacts[i].array == index);
    g_autofree char *range = g_strdup_printf(
        "%s–%s", first->name, implant->contacts[array->members[array->count - 1]].name);
    return is_whole ? family : array->count == 1 ? first->name : g_intern_string(range);
}

static void add_array(BvImplant *implant, const int *labels, int label)
{
    int index = implant->n_arrays++;
    BvContactArray *array = &implant->arrays[index];
    GArray *members = g_array_new(FALSE, FALSE, sizeof(int));
    for (int i = 0; i < implant->n_contacts; i++) {
        if (labels[i] == label) {
            g_array_append_val(members, i);
            implant->contacts[i].array = index;
        }
    }
    g_array_sort_with_data(members, compare_names, implant->contacts);
    array->count = (int)members->len;
    array->members = (int *)g_array_free(members, FALSE);
    array->name = name_array(implant, array, index);
    bv_array_measure(array, implant->contacts);
}

const BvChoice bv_space_choices[] = {{"unknown", N_("unknown")},
                                     {"mni", N_("MNI")},
                                     {"talairach", N_("Talairach")},
                                     {"patient", N_("the patient’s own")},
                                     {NULL, NULL}};

BvImplant *bv_implant_new(const BvContact *contacts, int count)
{
    BvImplant *implant = g_atomic_rc_box_new0(BvImplant);
    *implant =
        (BvImplant){count, g_new0(BvContact, count + 1), 0, g_new0(BvContactArray, count + 1)};
    for (int i = 0; i < count; i++)
        implant->contacts[i] =
            (BvContact){g_intern_string(contacts[i].name), contacts[i].place,
                        g_intern_string(contacts[i].group), contacts[i].stated, .array = -1};
    g_autofree int *labels = g_new0(int, count + 1);
    Sorting sorting = {implant->contacts, count, labels};
    label_by_name(&sorting);
    for (int i = count; i-- > 0;)
        if (labels[i] == i && !contacts[i].group)
            split_at_gaps(&sorting, i);
    join_rows(&sorting);
    for (int i = 0; i < count; i++)
        if (labels[i] == i)
            add_array(implant, labels, i);
    return implant;
}

BvImplant *bv_implant_ref(BvImplant *implant)
{
    return g_atomic_rc_box_acquire(implant);
}

static void clear_implant(gpointer data)
{
    BvImplant *implant = data;
    for (int i = 0; i < implant->n_arrays; i++)
        g_free(implant->arrays[i].members);
    g_free(implant->arrays);
    g_free(implant->contacts);
    if (implant->mri)
        implant->free_mri(implant->mri);
}

void bv_implant_unref(BvImplant *implant)
{
    g_atomic_rc_box_release_full(implant, clear_implant);
}

const BvContact *bv_implant_find(const BvImplant *implant, const char *name)
{
    for (int i = 0; implant && i < implant->n_contacts; i++)
        if (implant->contacts[i].name == name) /* a wiring's names are interned too */
            return &implant->contacts[i];
    for (int i = 0; implant && i < implant->n_contacts; i++)
        if (bv_contact_same(implant->contacts[i].name, name))
            return &implant->contacts[i];
    return NULL;
}

const char *bv_array_kind_id(BvArrayKind kind)
{
    static const char *const ids[] = {"unknown", "grid", "strip", "depth"};
    return ids[kind];
}

char *bv_array_title(const BvContactArray *array)
{
    return array->kind == BV_ARRAY_GRID    ? g_strdup_printf(_("Grid %s"), array->name)
           : array->kind == BV_ARRAY_STRIP ? g_strdup_printf(_("Strip %s"), array->name)
           : array->kind == BV_ARRAY_DEPTH ? g_strdup_printf(_("Depth electrode %s"), array->name)
                                           : g_strdup_printf(_("Contacts %s"), array->name);
}

char *bv_array_describe(const BvImplant *implant, const BvContactArray *array)
{
    BvVec3 inward = bv_vec3_scale(array->axes[2], -1);
    if (array->count == 1)
        return g_strdup(_("1 contact"));
    if (bv_vec3_length(implant->contacts[array->members[0]].inward) == 0)
        return g_strdup_printf(_("%d contacts, %.1f mm apart"), array->count, array->spacing_mm);
    return g_strdup_printf(_("%d contacts, %.1f mm apart; the brain is towards %.1f, %.1f, %.1f"),
                           array->count, array->spacing_mm, inward.x, inward.y, inward.z);
}
