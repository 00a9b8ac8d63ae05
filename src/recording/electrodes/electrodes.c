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

/* |p|² = 2p·c + (r² − |c|²) is linear in the centre c. Turns the positions into directions. */
static gboolean fit_sphere(BvVec3 *points, int count, GError **error)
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
    BvVec3 centre = {fit->data[0], fit->data[1], fit->data[2]};
    double radius = sqrt(fit->data[3] + bv_vec3_dot(centre, centre)), misfit = 0;
    for (int i = 0; i < count; i++) {
        misfit += pow(bv_vec3_distance(points[i], centre) / radius - 1, 2) / count;
        points[i] = bv_vec3_unit(bv_vec3_add(points[i], -1, centre));
    }
    return sqrt(misfit) < WORST_FIT ||
           bv_fail(error, BV_ERROR_INPUT,
                   _("These electrodes do not lie on anything like a scalp"));
}

static BvVec3 quarter_turns(BvVec3 a, int turns)
{
    for (int i = 0; i < turns; i++)
        a = (BvVec3){-a.y, a.x, a.z};
    return a;
}

/* The site near which a landmark lies; NULL for any other name. */
static const BvSite *landmark_site(const char *name)
{
    static const char *const landmarks[][2] = {{"FidNz", "Nz"}, {"Nasion", "Nz"}, {"NAS", "Nz"},
                                               {"FidT9", "T9"}, {"LPA", "T9"},    {"FidT10", "T10"},
                                               {"RPA", "T10"}};
    for (gsize i = 0; i < G_N_ELEMENTS(landmarks); i++)
        if (g_ascii_strcasecmp(name, landmarks[i][0]) == 0)
            return bv_site_find(landmarks[i][1]);
    return NULL;
}

/* Some programs point x at the nose, and not all say so. The points with known names tell. */
static void face_forwards(BvElectrodes *electrodes, int stated_turns)
{
    double agreement[4] = {0};
    for (int i = 0; i < electrodes->count; i++) {
        const BvSite *site = bv_site_find(electrodes->names[i]);
        if (!site)
            site = landmark_site(electrodes->names[i]);
        for (int turns = 0; site && turns < 4; turns++)
            agreement[turns] +=
                bv_vec3_dot(site->direction, quarter_turns(electrodes->directions[i], turns));
    }
    int best = stated_turns;
    for (int turns = 0; turns < 4; turns++)
        if (agreement[turns] > MAX(agreement[best], agreement[stated_turns] + 1))
            best = turns;
    for (int i = 0; i < electrodes->count; i++)
        electrodes->directions[i] = quarter_turns(electrodes->directions[i], best);
    if (best != stated_turns)
        electrodes->notice = g_strdup_printf(
            _("The electrode positions were turned by %d° so that they agree with their names."),
            90 * ((best - stated_turns + 4) % 4));
}

/* A grid also fits a sphere, but covers only a patch of it. */
static gboolean is_a_patch(const BvElectrodes *electrodes)
{
    BvVec3 mean = {0};
    for (int i = 0; i < electrodes->count; i++)
        mean = bv_vec3_add(mean, 1.0 / electrodes->count, electrodes->directions[i]);
    return electrodes->count >= FEWEST_IN_A_PATCH && bv_vec3_length(mean) > PATCH_ALIGNMENT;
}

BvElectrodes *bv_electrodes_read(const char *path, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(BvVec3));
    BvPositions positions = {names, points};
    if (!bv_positions_read(&positions, path, error) || !check_outliers(&positions, error) ||
        !fit_sphere((BvVec3 *)points->data, (int)points->len, error))
        return NULL;
    BvElectrodes *electrodes = g_new0(BvElectrodes, 1);
    electrodes->count = (int)names->len;
    g_ptr_array_add(names, NULL);
    electrodes->names = (GStrv)g_ptr_array_steal(names, NULL);
    electrodes->directions = g_array_steal(points, NULL);
    face_forwards(electrodes, positions.axes == BV_AXES_ALS ? 1 : 0);
    if (positions.contact_unit || is_a_patch(electrodes)) {
        g_free(electrodes->notice);
        electrodes->notice =
            g_strdup(_("These positions are being fitted to a scalp, but look like intracranial "
                       "contacts. If they are, choose the intracranial head."));
    }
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
    BvImplant *implant = bv_contact_file_read(path, &notice, error);
    return implant ? electrodes_of(implant, notice) : NULL;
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
    g_free(electrodes);
}

const BvVec3 *bv_electrodes_direction(const BvElectrodes *electrodes, const char *name)
{
    if (!electrodes) {
        const BvSite *site = bv_site_find(name);
        return site ? &site->direction : NULL;
    }
    for (int i = 0; electrodes->directions && i < electrodes->count; i++)
        if (bv_site_same(electrodes->names[i], name))
            return &electrodes->directions[i];
    return NULL;
}
