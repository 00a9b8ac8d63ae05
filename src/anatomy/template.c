#include "anatomy/template.h"

#include "base/error.h"

#define SUBFOLDER "mricron/templates"

static const char *const names[BV_N_TEMPLATE_PARTS] = {"ch2.nii.gz", "ch2bet.nii.gz", "aal.nii.gz"};

static GMutex lock;
static BvVolume *volumes[BV_N_TEMPLATE_PARTS];
static gboolean was_tried[BV_N_TEMPLATE_PARTS];
static gint is_damaged;

static gboolean holds_all(const char *folder)
{
    for (int part = 0; part < BV_N_TEMPLATE_PARTS; part++) {
        g_autofree char *path = g_build_filename(folder, names[part], NULL);
        if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
            return FALSE;
    }
    return TRUE;
}

/* "" if there is none. */
static gpointer find_folder(gpointer unused)
{
    const char *chosen = g_getenv("BEAMVIEW_TEMPLATES");
    if (chosen)
        return g_strdup(holds_all(chosen) ? chosen : "");
    for (const char *const *data = g_get_system_data_dirs();; data++) {
        g_autofree char *folder = g_build_filename(*data ? *data : "/usr/share", SUBFOLDER, NULL);
        if (holds_all(folder))
            return g_steal_pointer(&folder);
        if (!*data)
            return g_strdup("");
    }
}

static const char *folder(void)
{
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, find_folder, NULL);
}

const BvVolume *bv_template(BvTemplatePart part)
{
    if (bv_template_if_read(part))
        return volumes[part];
    g_mutex_lock(&lock);
    if (!was_tried[part] && *folder()) {
        g_autofree char *path = g_build_filename(folder(), names[part], NULL);
        BvVolume *volume = bv_volume_read(path, BV_VOLUME_BYTES, NULL);
        g_atomic_pointer_set(&volumes[part], volume);
        g_atomic_int_or(&is_damaged, !volume);
    }
    was_tried[part] = TRUE;
    g_mutex_unlock(&lock);
    return bv_template_if_read(part);
}

const BvVolume *bv_template_if_read(BvTemplatePart part)
{
    return g_atomic_pointer_get(&volumes[part]);
}

const char *bv_template_problem(void)
{
    if (!*folder())
        return _("Install the package mricron-data to see places on a template brain, and to name "
                 "them by its atlas.");
    return g_atomic_int_get(&is_damaged)
               ? _("The template’s file is damaged: install the package mricron-data again.")
               : NULL;
}
