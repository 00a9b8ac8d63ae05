#include "recording/electrodes/electrodes.h"

#include "base/error.h"
#include "base/matrix.h"
#include "recording/electrodes/contact-file.h"
#include "recording/electrodes/contacts.h"
#include "recording/electrodes/positions.h"
#include "recording/electrodes/sites.h"

/* The RMS distance from the fitted sphere, as a share of its radius, past which it is no scalp. */
#define WORST_FIT 0.25
#define FEWEST_IN_A_PATCH 16
#define PATCH_ALIGNMENT 0.8 /* the length of the mean direction; a whole cap has about 0.5 */
#define FARTHEST 4 /* times the distance from the middle within which most electrodes lie */

const BvChoice bv_head_choices[] = {
    {"scalp", N_("Scalp")}, {"intracranial", N_("Intracranial")}, {NULL, NULL}};

/* One wild point, such as a typing error or a row of totals, would pull the sphere to itself. */
static gboolean check_outliers(const BvPositions *positions, GError **error)
{
    int count = (int)positions->points->len;
    const BvVec3 *points = (const BvVec3 *)positions->points->data;
    BvVec3 mean = {0};
    for (int i = 0; i < count; i++)
        mean = bv_vec3_add(mean, 1.0 / count, points[i]);
    g_autofree double *distances = g_new(double, count + 1);
    for (int i = 0; i < count; i++)
        distances[i] = bv_vec3_distance(points[i], mean);
    double usual = bv_quantile(count, distances, 0.75);
    for (int i = 0; i < count; i++)
        if (distances[i] > FARTHEST * usual)
            return bv_fail(error, BV_ERROR_INPUT, _("Electrode “%s” lies far from all the others"),
                           (const char *)positions->names->pdata[i]);
    return TRUE;
}

/* |p|² = 2p·c + (r² − |c|²) is linear in the centre c. */
static gboolean fit_sphere(const BvVec3 *points, int count, BvVec3 *centre, GError **error)
{
    g_autoptr(BvMatrix) design = bv_matrix_new(count, 4), squares = bv_matrix_new(count, 1);
    for (int i = 0; i < count; i++) {
        const double row[] = {2 * points[i].x, 2 * points[i].y, 2 * points[i].z, 1};
        bv_axpy(4, 1, row, BV_ROW(design, i));
        squares->data[i] = bv_vec3_dot(points[i], points[i]);
    }
    g_autoptr(BvMatrix) span = bv_matrix_range(design);
    if (span->rows < 4)
        return bv_fail(
            error, BV_ERROR_INPUT,
            _("A head can only be fitted to four or more electrodes that are not in one plane"));
    g_autoptr(BvMatrix) inverse = bv_matrix_pseudo_inverse(design),
                        fit = bv_matrix_ab(inverse, squares);
    *centre = bv_vec3_from_array(fit->data);
    double radius = sqrt(fit->data[3] + bv_vec3_dot(*centre, *centre)), misfit = 0;
    for (int i = 0; i < count; i++)
        misfit += pow(bv_vec3_distance(points[i], *centre) / radius - 1, 2) / count;
    return sqrt(misfit) < WORST_FIT ||
           bv_fail(error, BV_ERROR_INPUT,
                   _("These electrodes do not lie on anything like a scalp"));
}

/* A grid also fits a sphere, but covers only a patch of it. */
static gboolean is_a_patch(const BvElectrodes *electrodes)
{
    BvVec3 mean = {0};
    for (int i = 0; i < electrodes->count; i++)
        mean = bv_vec3_add(mean, 1.0 / electrodes->count, electrodes->directions[i]);
    return electrodes->count >= FEWEST_IN_A_PATCH && bv_vec3_length(mean) > PATCH_ALIGNMENT;
}

/* NULL unless the reader's axes are at odds with those that the file shows. */
static char *tell_of_choice(const BvCapAxes *axes)
{
    if (axes->cue == BV_CUE_NONE || bv_turn_equal(axes->used, axes->found))
        return NULL;
    g_autofree char *used = bv_turn_describe(axes->used);
    return g_strdup_printf(
        _("The electrode positions are taken to have %s, although their file shows %s."), used,
        bv_turn_code(axes->found).text);
}

static void renew_notice(BvElectrodes *electrodes)
{
    g_autofree char *of_axes = electrodes->axes.is_chosen ? tell_of_choice(&electrodes->axes)
                                                          : g_strdup(electrodes->axes_notice);
    g_free(electrodes->notice);
    electrodes->notice =
        electrodes->seems_intracranial
            ? g_strjoin(" ",
                        _("These positions are being fitted to a scalp, but look like intracranial "
                          "contacts. If they are, choose the intracranial head."),
                        of_axes, NULL)
            : g_steal_pointer(&of_axes);
}

gboolean bv_electrodes_set_axes(BvElectrodes *electrodes, const char *code, GError **error)
{
    BvCapAxes *axes = &electrodes->axes;
    BvTurn turn = axes->found;
    gboolean is_chosen = code && g_ascii_strcasecmp(code, BV_AXES_AUTO) != 0;
    if (is_chosen && !bv_turn_parse(code, &turn, error))
        return FALSE;
    BvTurn change = bv_turn_then(bv_turn_inverse(axes->used), turn);
    for (int i = 0; i < electrodes->count; i++)
        electrodes->directions[i] = bv_turn_apply(change, electrodes->directions[i]);
    axes->used = turn;
    axes->is_chosen = is_chosen;
    renew_notice(electrodes);
    return TRUE;
}

BvElectrodes *bv_electrodes_fit(const BvPositions *positions, GError **error)
{
    const BvVec3 *points = (const BvVec3 *)positions->points->data;
    int count = (int)positions->points->len;
    BvVec3 centre;
    if (!check_outliers(positions, error) || !fit_sphere(points, count, &centre, error))
        return NULL;
    BvElectrodes *electrodes = g_new(BvElectrodes, 1);
    *electrodes = (BvElectrodes){count, g_new0(char *, count + 1), g_new(BvVec3, count)};
    electrodes->axes = bv_axes_find(positions, centre, &electrodes->axes_notice);
    for (int i = 0; i < count; i++) {
        electrodes->names[i] = g_strdup(positions->names->pdata[i]);
        electrodes->directions[i] =
            bv_turn_apply(electrodes->axes.used, bv_vec3_unit(bv_vec3_add(points[i], -1, centre)));
    }
    electrodes->seems_intracranial = positions->contact_unit || is_a_patch(electrodes);
    renew_notice(electrodes);
    return electrodes;
}

BvElectrodes *bv_electrodes_read(const char *path, GError **error)
{
    g_autoptr(BvPositions) positions = bv_positions_new(BV_AXES_UNKNOWN);
    BvElectrodes *electrodes =
        bv_positions_read(positions, path, error) ? bv_electrodes_fit(positions, error) : NULL;
    if (electrodes)
        electrodes->path = g_strdup(path);
    return electrodes;
}

/* Takes both. */
static BvElectrodes *electrodes_of(BvImplant *implant, char *notice)
{
    BvElectrodes *electrodes = g_new0(BvElectrodes, 1);
    *electrodes = (BvElectrodes){implant->n_contacts, g_new0(char *, implant->n_contacts + 1),
                                 .notice = notice, .implant = implant};
    for (int i = 0; i < implant->n_contacts; i++)
        electrodes->names[i] = g_strdup(implant->contacts[i].name);
    return electrodes;
}

BvElectrodes *bv_electrodes_read_for(const char *path, BvHeadKind head, GError **error)
{
    if (head == BV_HEAD_SCALP)
        return bv_electrodes_read(path, error);
    char *notice = NULL;
    BvStatedSpace stated;
    BvImplant *implant = bv_contact_file_read(path, &stated, &notice, error);
    if (!implant)
        return NULL;
    BvElectrodes *electrodes = electrodes_of(implant, notice);
    electrodes->stated = stated;
    electrodes->path = g_strdup(path);
    return electrodes;
}

BvElectrodes *bv_electrodes_new_contacts(const char *const *names, const BvVec3 *places_mm,
                                         int count)
{
    g_autofree BvContact *contacts = g_new0(BvContact, count + 1);
    for (int i = 0; i < count; i++)
        contacts[i] = (BvContact){names[i], places_mm[i]};
    return electrodes_of(bv_implant_new(contacts, count), NULL);
}

gboolean bv_electrode_same(BvHeadKind head, const char *a, const char *b)
{
    return head == BV_HEAD_SCALP ? bv_site_same(a, b) : bv_contact_same(a, b);
}

void bv_electrodes_free(BvElectrodes *electrodes)
{
    g_clear_pointer(&electrodes->implant, bv_implant_unref);
    g_strfreev(electrodes->names);
    g_free(electrodes->directions);
    g_free(electrodes->notice);
    g_free(electrodes->axes_notice);
    g_free(electrodes->path);
    g_free(electrodes);
}

const BvVec3 *bv_electrodes_direction(const BvElectrodes *electrodes, const char *name)
{
    for (int i = 0; electrodes && electrodes->directions && i < electrodes->count; i++)
        if (bv_site_same(electrodes->names[i], name))
            return &electrodes->directions[i];
    const BvSite *site = !electrodes || electrodes->has_sites_too ? bv_site_find(name) : NULL;
    return site ? &site->direction : NULL;
}
