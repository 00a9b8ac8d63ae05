#include "cli/call.h"

static struct {
    char *add, *rows, *remove;
} given;

static const GOptionEntry options[] = {
    BV_TEXT_OPTION("add", given.add, N_("Save a montage under this name"), N_("NAME")),
    BV_TEXT_OPTION(
        "rows", given.rows,
        N_("Its rows: Fp1-F7, T3-Avg, T3-(C3+F7+T5), a recorded label, or | for a break"),
        N_("ROW,…")),
    BV_TEXT_OPTION("remove", given.remove, N_("Forget the montage of this name"), N_("NAME")),
    {NULL}};

static gboolean add_montage(GError **error)
{
    if (!bv_option_required("--add", given.add, error) ||
        !bv_option_required("--rows", given.rows, error))
        return FALSE;
    g_auto(GStrv) rows = g_strsplit(given.rows, ",", -1);
    for (GStrv row = rows; *row; row++)
        g_strstrip(*row);
    return bv_own_montages_store(&(BvOwnMontage){given.add, rows}, error);
}

static gboolean run(BvCall *call, GError **error)
{
    if ((given.remove && !bv_own_montages_forget(given.remove, error)) ||
        ((given.add || given.rows) && !add_montage(error)))
        return FALSE;
    g_autoptr(GError) problem = NULL;
    g_autoptr(GArray) names = bv_montages_list(call->head_kind, &problem);
    g_autoptr(GPtrArray) all = bv_own_montages_load(NULL);
    if (problem)
        bv_call_warn(call, problem->message);
    JsonArray *list = bv_json_add_array(call->result, "montages");
    for (guint i = 0; i < names->len; i++) {
        const BvMontageName *name = &g_array_index(names, BvMontageName, i);
        const BvOwnMontage *own = name->is_own && all ? bv_own_montages_find(all, name->id) : NULL;
        JsonObject *entry = bv_json_append_object(list);
        json_object_set_string_member(entry, "id", name->id);
        json_object_set_string_member(entry, "title", name->title);
        if (own)
            bv_json_set_strv(entry, "rows", (const char *const *)own->rows);
        g_autofree char *rows = own ? g_strjoinv(", ", own->rows) : NULL;
        bv_call_say(call, "%-16s %s", name->id, rows ? rows : name->title);
    }
    return TRUE;
}

const BvCommand bv_montages_command = {"montages",
                                       "[--add NAME --rows ROW,… | --remove NAME]",
                                       N_("List the montages, or change your own"),
                                       "--add Temporal --rows \"F7-T3,T3-T5,|,F8-T4,T4-T6,|,ECG\"",
                                       0,
                                       options,
                                       run};
