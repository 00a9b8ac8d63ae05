#include "inverse/montages.h"

#include "base/error.h"
#include "inverse/source-montage.h"
#include "signal/contact-montages.h"

static void clear_name(gpointer name)
{
    g_free(((BvMontageName *)name)->id);
    g_free(((BvMontageName *)name)->title);
}

static void add_name(GArray *names, const char *id, const char *title, gboolean is_own)
{
    BvMontageName name = {g_strdup(id), g_strdup(title), is_own};
    g_array_append_val(names, name);
}

GArray *bv_montages_list(BvHeadKind head, GError **problem)
{
    GArray *names = g_array_new(FALSE, FALSE, sizeof(BvMontageName));
    g_array_set_clear_func(names, clear_name);
    for (BvStandardMontage which = 0; which < BV_N_STANDARD_MONTAGES; which++) {
        const BvChoice *choice = &bv_standard_montage_choices[which];
        const char *title = head == BV_HEAD_SCALP ? choice->title : bv_contact_montage_title(which);
        if (title)
            add_name(names, choice->id, _(title), FALSE);
    }
    add_name(names, BV_SOURCE_MONTAGE_ID, _("Sources (estimated)"), FALSE);
    g_autoptr(GPtrArray) all = bv_own_montages_load(problem);
    for (guint i = 0; all && i < all->len; i++) {
        const BvOwnMontage *own = all->pdata[i];
        add_name(names, own->name, own->name, TRUE);
    }
    return names;
}

static BvMontage *own_named(const char *id, BvWiring *wiring, GError **error)
{
    g_autoptr(GPtrArray) all = bv_own_montages_load(error);
    if (!all)
        return NULL;
    const BvOwnMontage *own = bv_own_montages_find(all, id);
    if (own)
        return bv_own_montage_build(own, wiring, error);
    g_autoptr(GArray) names = bv_montages_list(wiring->head, NULL);
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 0; i < names->len; i++)
        g_string_append_printf(list, "%s%s", i ? ", " : "",
                               g_array_index(names, BvMontageName, i).id);
    g_set_error(error, BV_ERROR, BV_ERROR_USAGE, _("There is no montage “%s”; there are: %s"), id,
                list->str);
    return NULL;
}

BvMontage *bv_montage_named(const char *id, const BvMontageInputs *inputs, GError **error)
{
    int which = bv_choice_find(bv_standard_montage_choices,
                               g_str_equal(id, "bipolar") ? "longitudinal" : id, NULL);
    if (which < 0 && !g_str_equal(id, BV_SOURCE_MONTAGE_ID))
        return own_named(id, inputs->wiring, error);
    BvMontage *montage =
        which >= 0 ? bv_montage_standard(inputs->wiring, which, error)
                   : bv_source_montage_new(inputs->head, inputs->filters, inputs->places, error);
    if (montage && which != BV_MONTAGE_RECORDED)
        bv_montage_add_polygraphy(montage);
    return montage;
}
