#include "simulate/grid-simulator.h"

#include "base/error.h"
#include "base/output.h"
#include "head/head.h"
#include "head/medium.h"
#include "simulate/simulator.h"

#define N_CONTACTS (BV_GRID_ROWS * BV_GRID_COLUMNS)
#define SPACING_MM 10.0
#define SURFACE_MM 78.0 /* from the head's centre */
#define N_SOURCES 120
#define RMS_UV 50.0
#define OWN_RMS_UV 8.0 /* of the cortex that touches a contact, and no other sees */
#define AMPLIFIER_RMS_UV 1.0

/* From the grid's middle: forwards, upwards, and below the surface. */
static BvVec3 cortex_place(double forward_mm, double up_mm, double depth_mm)
{
    BvVec3 direction = bv_vec3_from_angles(90 - bv_degrees(up_mm / SURFACE_MM),
                                           180 - bv_degrees(forward_mm / SURFACE_MM));
    return bv_vec3_scale(direction, SURFACE_MM - depth_mm);
}

/* Its power falls with frequency, as each source ends at another. */
static void add_cortex(BvMatrix *samples, const BvVec3 *contacts, double rate_hz, GRand *random)
{
    for (int k = 0; k < N_SOURCES; k++) {
        double forward_mm = g_rand_double_range(random, -65, 65),
               up_mm = g_rand_double_range(random, -45, 45),
               depth_mm = g_rand_double_range(random, 7, 35),
               high_hz = 2 * pow(25, g_rand_double(random));
        g_autoptr(BvMatrix) lead_field =
            bv_medium_lead_field(contacts, N_CONTACTS, cortex_place(forward_mm, up_mm, depth_mm));
        g_autoptr(BvMatrix) field = bv_lead_field_along(lead_field, bv_random_direction(random));
        g_autofree double *wave = bv_random_band(random, samples->cols, rate_hz, 0.5, high_hz);
        for (int row = 0; row < N_CONTACTS; row++)
            bv_axpy(samples->cols, field->data[row] * depth_mm / sqrt(high_hz), wave,
                    BV_ROW(samples, row));
    }
    double power = 0;
    for (int row = 0; row < N_CONTACTS; row++)
        power += bv_dot(samples->cols, BV_ROW(samples, row), BV_ROW(samples, row)) / samples->cols;
    for (int row = 0; row < N_CONTACTS; row++)
        bv_matrix_scale_row(samples, row, RMS_UV / sqrt(power / N_CONTACTS));
}

BvWiring *bv_wiring_simulate_grid(double duration_s, double rate_hz, guint32 seed)
{
    const char *names[N_CONTACTS];
    BvVec3 contacts[N_CONTACTS];
    for (int i = 0; i < N_CONTACTS; i++) {
        g_autofree char *name = g_strdup_printf("G%d", i + 1);
        int row = i / BV_GRID_COLUMNS, column = i % BV_GRID_COLUMNS;
        names[i] = g_intern_string(name);
        contacts[i] = cortex_place(SPACING_MM * (column - (BV_GRID_COLUMNS - 1) / 2.0),
                                   SPACING_MM * (row - (BV_GRID_ROWS - 1) / 2.0), 0);
    }
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    int count = (int)lround(duration_s * rate_hz);
    BvMatrix *samples = bv_matrix_new(N_CONTACTS, count);
    add_cortex(samples, contacts, rate_hz, random);
    for (int row = 0; row < N_CONTACTS; row++) {
        g_autofree double *own = bv_random_band(random, count, rate_hz, 0.5, 20);
        g_autofree double *amplifier = bv_random_band(random, count, rate_hz, 0, 0);
        bv_axpy(count, OWN_RMS_UV, own, BV_ROW(samples, row));
        bv_axpy(count, AMPLIFIER_RMS_UV, amplifier, BV_ROW(samples, row));
    }
    g_autofree char *title = g_strdup_printf("Simulated grid, seed %u", seed);
    g_autoptr(BvRecording) recording =
        bv_recording_new_intracranial(title, names, rate_hz, samples, NULL);
    g_autoptr(BvElectrodes) electrodes = bv_electrodes_new_contacts(names, contacts, N_CONTACTS);
    return bv_wiring_new(recording, electrodes);
}

/* A depth electrode has brain all around, so any direction across it will do. */
BvVec3 bv_contact_inward(const BvWiring *wiring, int electrode)
{
    const BvContact *contact = bv_implant_find(wiring->implant, wiring->names[electrode]);
    return bv_vec3_unit(bv_vec3_length(contact->inward) > 0
                            ? contact->inward
                            : wiring->implant->arrays[contact->array].axes[2]);
}

int bv_contact_nearest(const BvWiring *wiring, BvVec3 place, int except)
{
    int nearest = except == 0;
    for (int i = 0; i < wiring->n_electrodes; i++)
        if (i != except && bv_vec3_distance(wiring->contacts[i], place) <
                               bv_vec3_distance(wiring->contacts[nearest], place))
            nearest = i;
    return nearest;
}

gboolean bv_contacts_check_place(const BvWiring *wiring, BvVec3 place, GError **error)
{
    g_autoptr(BvMedium) medium = bv_medium_around(wiring);
    return bv_medium_holds(medium, place) ||
           bv_fail(
               error, BV_ERROR_INPUT,
               _("The place %g,%g,%g is not %g to %g mm from the contacts, on the brain’s side"),
               place.x, place.y, place.z, BV_MEDIUM_NEAREST_MM, BV_MEDIUM_REACH_MM);
}

gboolean bv_contacts_write(const BvWiring *wiring, const char *path, GError **error)
{
    g_autoptr(BvOutput) output = bv_output_begin(path, NULL, error);
    if (!output)
        return FALSE;
    fputs("name\tx\ty\tz\n", output->stream);
    for (int i = 0; i < wiring->n_electrodes; i++) {
        double xyz[] = {wiring->contacts[i].x, wiring->contacts[i].y, wiring->contacts[i].z};
        char text[G_ASCII_DTOSTR_BUF_SIZE];
        fputs(wiring->names[i], output->stream);
        for (int axis = 0; axis < 3; axis++)
            fprintf(output->stream, "\t%s", g_ascii_formatd(text, sizeof text, "%.3f", xyz[axis]));
        fputc('\n', output->stream);
    }
    return bv_output_commit(output, error);
}
