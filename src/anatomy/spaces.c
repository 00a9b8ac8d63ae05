#include "anatomy/spaces.h"

#include "anatomy/atlas.h"
#include "base/error.h"
#include "recording/recording.h"

#define NEAR_MM 10
/* The outermost contacts of a depth electrode may well lie in the air. */
#define MOST_OUTSIDE_SHARE 0.25
#define DIMMEST_TISSUE 25 /* of 255 */
/* Contacts may lie in dark fluid or bone, or just off an image of the brain alone. */
#define TISSUE_WITHIN_MM 6.0
#define MIDLINE_MM 5.0

/* Lancaster's icbm2tal for templates other than SPM's and FSL's, from BrainMap's icbm_other2tal. */
static const BvAffine to_talairach = {{{0.9357, 0.0029, -0.0072, -1.0423},
                                       {-0.0065, 0.9396, -0.0726, -1.3940},
                                       {0.0103, 0.0752, 0.8967, 3.6475}}};

/* An ellipsoid within the template's skull, so that opening a recording need not read that. */
static const BvVec3 head_centre = {0, -17, 5}, head_radii = {82, 100, 88};

BvVec3 bv_space_to_mni(BvSpace space, BvVec3 point)
{
    BvAffine to_mni;
    return space == BV_SPACE_TALAIRACH && bv_affine_invert(&to_talairach, &to_mni)
               ? bv_affine_apply(&to_mni, point)
               : point;
}

BvVec3 bv_space_from_mni(BvSpace space, BvVec3 mni)
{
    return space == BV_SPACE_TALAIRACH ? bv_affine_apply(&to_talairach, mni) : mni;
}

/* The points of a cube around the origin, `reach` steps each way, by an index below cube_size. */
static int cube_size(int reach)
{
    return (2 * reach + 1) * (2 * reach + 1) * (2 * reach + 1);
}

static BvVec3 cube_point(int reach, int index)
{
    int side = 2 * reach + 1, x = index % side, y = index / side % side, z = index / side / side;
    return (BvVec3){x - reach, y - reach, z - reach};
}

int bv_implant_region(const BvImplant *implant, BvVec3 place, double *away_mm)
{
    const BvAtlas *atlas = implant && bv_space_is_standard(implant->space) ? bv_atlas() : NULL;
    *away_mm = NAN;
    if (!atlas)
        return BV_NO_REGION;
    BvVec3 mni = bv_space_to_mni(implant->space, place);
    int nearest = BV_NO_REGION;
    for (int i = 0; i < cube_size(NEAR_MM); i++) {
        BvVec3 step = cube_point(NEAR_MM, i);
        double away = bv_vec3_length(step);
        if (away > NEAR_MM || away >= *away_mm)
            continue;
        int region = bv_atlas_region_at(atlas, bv_vec3_add(mni, 1, step));
        if (region != BV_NO_REGION) {
            nearest = region;
            *away_mm = away;
        }
    }
    return nearest;
}

char *bv_implant_region_name(const BvImplant *implant, BvVec3 place)
{
    double away_mm;
    int region = bv_implant_region(implant, place, &away_mm);
    g_autofree char *name = region == BV_NO_REGION ? NULL : bv_region_name(region);
    /* Translators: %s is a region with its side, such as "left insula". If the article would have
     * to agree with it, leave the article out. */
    return name && away_mm > 0 ? g_strdup_printf(_("near the %s"), name) : g_steal_pointer(&name);
}

/* That of the image, or the standard head if that is NULL. */
static gboolean is_in_head(const BvImplant *implant, const BvVolume *image, BvVec3 place)
{
    if (!image) {
        BvVec3 off = bv_vec3_add(bv_space_to_mni(implant->space, place), -1, head_centre);
        return bv_vec3_length(
                   (BvVec3){off.x / head_radii.x, off.y / head_radii.y, off.z / head_radii.z}) <= 1;
    }
    for (int i = 0; i < cube_size(1); i++)
        if (bv_volume_nearest(image, bv_vec3_add(place, TISSUE_WITHIN_MM, cube_point(1, i))) >=
            DIMMEST_TISSUE)
            return TRUE;
    return FALSE;
}

/* One series alone proves nothing, since its L may stand for "lateral". */
static gboolean are_sides_swapped(const BvImplant *implant)
{
    gboolean has_left = FALSE, has_right = FALSE;
    for (int i = 0; i < implant->n_arrays; i++) {
        const BvContactArray *array = &implant->arrays[i];
        char letter = g_ascii_toupper(*implant->contacts[array->members[0]].name);
        if ((letter != 'L' && letter != 'R') || fabs(array->centre.x) < MIDLINE_MM)
            continue;
        if ((letter == 'L') == (array->centre.x < 0))
            return FALSE;
        has_left |= letter == 'L';
        has_right |= letter == 'R';
    }
    return has_left && has_right;
}

static gboolean check_fit(const BvImplant *implant, const BvVolume *image, gboolean has_other_axes,
                          GPtrArray *warnings, GError **error)
{
    if (has_other_axes)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The contacts’ x, y and z are stated not to point right, forwards and up, "
                         "so the contacts would be drawn flipped"));
    if (are_sides_swapped(implant))
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The contacts named L… lie on the right and those named R… on the left, "
                         "so their x axis seems to be flipped"));
    g_autoptr(GPtrArray) outside = g_ptr_array_new();
    for (int i = 0; i < implant->n_contacts; i++)
        if (!is_in_head(implant, image, implant->contacts[i].place))
            g_ptr_array_add(outside, (gpointer)implant->contacts[i].name);
    if (outside->len > MOST_OUTSIDE_SHARE * implant->n_contacts)
        return bv_fail(error, BV_ERROR_INPUT,
                       image ? _("%u of the %d contacts lie outside the head in the image, so "
                                 "their positions seem to be in another space or unit")
                             : _("%u of the %d contacts lie outside the template’s skull, so their "
                                 "positions seem to be in another space or unit"),
                       outside->len, implant->n_contacts);
    if (outside->len > 0)
        g_ptr_array_add(warnings, bv_describe_labels(image ? _("Outside the head in the MRI")
                                                           : _("Outside the template’s skull"),
                                                     outside));
    return TRUE;
}

gboolean bv_contacts_settle(BvElectrodes *electrodes, BvSpace chosen, const char *mri_path,
                            GPtrArray *warnings, GError **error)
{
    /* A wiring may hold the former one. */
    g_autoptr(BvImplant) former = electrodes->implant;
    BvImplant *implant = electrodes->implant = bv_implant_new(former->contacts, former->n_contacts);
    BvStatedSpace stated = electrodes->stated;
    implant->space = chosen == BV_SPACE_UNKNOWN ? stated.space : chosen;
    if (chosen == BV_SPACE_UNKNOWN && stated.is_disputed)
        g_ptr_array_add(warnings, g_strdup(_("The electrode file’s name and its coordsystem.json "
                                             "state different spaces, so neither is used.")));
    g_autoptr(GError) misfit = NULL;
    if (bv_space_is_standard(implant->space) &&
        !check_fit(implant, NULL, stated.has_other_axes, warnings, &misfit)) {
        implant->space = BV_SPACE_UNKNOWN;
        g_ptr_array_add(warnings,
                        g_strdup_printf(_("The template brain is not used. %s."), misfit->message));
    }
    if (!mri_path)
        return TRUE;
    g_autoptr(BvVolume) image = bv_volume_read(mri_path, BV_VOLUME_INTENSITY, error);
    if (!image || !check_fit(implant, image, stated.has_other_axes, warnings, error))
        return FALSE;
    if (bv_space_is_standard(implant->space))
        g_ptr_array_add(warnings,
                        g_strdup_printf(_("The contacts are in %s space, so they lie in the right "
                                          "places only if the MRI has been brought into it too."),
                                        _(bv_space_choices[implant->space].title)));
    implant->mri = g_steal_pointer(&image);
    implant->free_mri = (GDestroyNotify)bv_volume_unref;
    return TRUE;
}
