#include "inverse/source-montage.h"

#include "anatomy/atlas.h"
#include "anatomy/mni.h"
#include "base/error.h"
#include "head/head.h"
#include "head/reach.h"
#include "inverse/beamformer/canceller.h"
#include "signal/standard-montages.h"

#define PIECES 24
#define PIECE_S 1.5
#define QUIET_SHARE 0.7
#define NEAR_EYES_Y 0.85
/* Far more than for one event: a region's trace must also pass sources a little off its place. */
#define LOADING 0.02
#define FEWEST_ELECTRODES 8
/* The noisier traces' background is drawn about as large as EEG of this RMS. */
#define DRAWN_AS_UV 9.0
/* The scalp sees mostly the crowns of the gyri, which lie about this far from the sphere's centre.
 */
#define CROWNS_MM 62.0
#define DEEP_WITHIN_MM 50.0

typedef struct {
    const char *left, *right; /* no left on the midline */
    const char *members;      /* a pattern for the ids of its regions in the atlas */
    BvVec3 place;             /* of the right one, without the atlas */
    BvVec3 outwards;          /* the cortex's normal; zero if radial */
} Region;

static const Region regions[] = {
    {N_("L mesial temporal"),
     N_("R mesial temporal"),
     "Hippocamp|Amygdala",
     {32, 10, -22},
     {0.55, 0.15, -0.82}},
    {N_("L lateral temporal"), N_("R lateral temporal"), "^Temporal", {64, 4, -4}},
    {N_("L frontal"), N_("R frontal"), "^Frontal_(Sup|Mid|Inf_Tri)_[LR]$", {34, 47, 27}},
    {N_("L central"), N_("R central"), "^P(re|ost)central", {45, 0, 45}},
    {N_("L parietal"), N_("R parietal"), "^(Parietal|Angular)", {35, -43, 32}},
    {N_("L occipital"), N_("R occipital"), "^Occipital", {21, -60, 2}},
    {NULL, N_("Mid frontal"), "^Frontal_Sup_Medial", {0, 44, 44}},
    {NULL, N_("Mid central"), "^(Supp_Motor|Paracentral)", {0, 0, 62}},
    {NULL, N_("Mid parietal"), "^Precuneus", {0, -44, 44}},
};

/* A blink is loud too, and is best learnt: unlearnt, it leaks into the deep traces. */
static gboolean peaks_at_the_eyes(const BvWiring *wiring, const BvMatrix *piece)
{
    int row = 0, col = 0;
    for (int i = 0; i < piece->rows; i++) {
        for (int j = 0; j < piece->cols; j++) {
            if (fabs(BV_AT(piece, i, j)) > fabs(BV_AT(piece, row, col))) {
                row = i;
                col = j;
            }
        }
    }
    int both_sides = 0;
    for (int i = 0; piece->cols > 0 && i < piece->rows; i++)
        if (wiring->directions[i].y > NEAR_EYES_Y &&
            BV_AT(piece, i, col) * BV_AT(piece, row, col) > 0.6 * pow(BV_AT(piece, row, col), 2))
            both_sides |= wiring->directions[i].x < 0 ? 1 : 2;
    return wiring->directions[row].y > NEAR_EYES_Y && both_sides == 3;
}

/* Electrodes square. The loudest pieces hold the discharges, which must not be learnt and
 * cancelled. */
static BvMatrix *quiet_covariance(BvWiring *wiring, BvFilterSettings filters, GError **error)
{
    const BvRecording *recording = wiring->recording;
    g_autoptr(BvMontage) potentials = bv_montage_of_potentials(wiring);
    g_autoptr(GPtrArray) pieces = g_ptr_array_new_with_free_func(g_free);
    double peaks[PIECES];
    for (int k = 0; k < PIECES; k++) {
        double from_s = MAX(recording->duration_s - PIECE_S, 0) * k / (PIECES - 1);
        int segment = bv_recording_segment_from(recording, from_s);
        from_s = MAX(from_s, recording->segments[segment].start_s);
        g_autoptr(BvMatrix) piece = bv_traces_read_matrix(
            potentials, filters, segment, (BvInterval){from_s, from_s + PIECE_S}, NULL, error);
        if (!piece)
            return NULL;
        bv_matrix_centre_rows(piece);
        g_autoptr(BvMatrix) powers = bv_matrix_column_powers(piece);
        peaks[k] = !wiring->contacts && peaks_at_the_eyes(wiring, piece)
                       ? 0
                       : bv_quantile(powers->cols, powers->data, 1);
        g_ptr_array_add(pieces, bv_matrix_aat(piece, 1.0 / MAX(piece->cols, 1)));
    }
    BvMatrix *covariance = bv_matrix_new(wiring->n_electrodes, wiring->n_electrodes);
    double loudest = bv_quantile(PIECES, peaks, QUIET_SHARE);
    for (int k = 0; k < PIECES; k++)
        if (peaks[k] <= loudest)
            bv_matrix_add(covariance, 1 / (QUIET_SHARE * PIECES), pieces->pdata[k]);
    return covariance;
}

typedef struct {
    BvMontage *montage;
    const BvHead *head;
    BvMatrix *basis;      /* rank × electrodes */
    BvMatrix *covariance; /* in that basis, loaded */
    GArray *sizes;        /* each row's background RMS */
    GArray *deep_rows;    /* of int */
} Builder;

/* Electrodes × 1, for 1 nA·m. Without an orientation it points outwards. */
static BvMatrix *field_of_dipole(const Builder *builder, BvVec3 place, BvVec3 orientation)
{
    orientation = bv_vec3_length(orientation) > 0
                      ? bv_vec3_unit(orientation)
                      : bv_reach_outward(builder->montage->wiring, place);
    g_autoptr(BvMatrix) lead_field = bv_head_lead_field(builder->head, place);
    return bv_lead_field_along(lead_field, orientation);
}

static BvVec3 on_side(BvVec3 right, BvSide side)
{
    return (BvVec3){side == BV_SIDE_LEFT ? -right.x : right.x, right.y, right.z};
}

/* 1 nA·m, shared among its members. The atlas's hemispheres differ, as the patient's do in other
 * ways, so each pair's centres are averaged: the two sides' rows must stay comparable. */
static BvMatrix *field_of_region(const Builder *builder, const Region *region, BvSide side)
{
    const BvAtlas *atlas = bv_atlas();
    BvVec3 outwards = on_side(region->outwards, side);
    if (!atlas)
        return field_of_dipole(builder, on_side(region->place, side), outwards);
    BvMatrix *mean = bv_matrix_new(builder->montage->wiring->n_electrodes, 1);
    for (int left = 1, count = 0; left < BV_N_REGIONS; left += 2) {
        g_autofree char *id = bv_region_id(left);
        if (!bv_text_matches(region->members, id))
            continue;
        BvVec3 mirrored = on_side(bv_place_of_mni(bv_atlas_centre(atlas, left)), BV_SIDE_LEFT),
               place = bv_vec3_scale(
                   bv_vec3_add(bv_place_of_mni(bv_atlas_centre(atlas, left + 1)), 1, mirrored),
                   0.5);
        if (side == BV_SIDE_MIDLINE)
            place.x = 0;
        if (bv_vec3_length(outwards) == 0)
            place = bv_vec3_scale(bv_vec3_unit(place), CROWNS_MM);
        g_autoptr(BvMatrix) field = field_of_dipole(builder, on_side(place, side), outwards);
        count++;
        for (int i = 0; i < mean->rows; i++)
            mean->data[i] += (field->data[i] - mean->data[i]) / count;
    }
    return mean;
}

static BvMontageRow *add_row(Builder *builder, const char *name, BvVec3 place,
                             const BvMatrix *scalp)
{
    g_autoptr(BvMatrix) field = bv_matrix_ab(builder->basis, scalp);
    g_autoptr(BvCanceller) canceller = bv_canceller_new(field);
    g_autoptr(BvMatrix) reduced = bv_canceller_solve(canceller, builder->covariance),
                        weights = bv_matrix_ab(reduced, builder->basis);
    g_autoptr(BvMatrix) spread = bv_matrix_ab(reduced, builder->covariance);
    double size = sqrt(bv_dot(reduced->cols, reduced->data, spread->data));
    int index = (int)builder->sizes->len;
    g_array_append_val(builder->sizes, size);
    BvMontageRow *row = bv_montage_add_sum(builder->montage, name, weights->data);
    row->unit = g_intern_static_string("nA·m");
    if (builder->montage->wiring->head != BV_HEAD_SCALP)
        return row;
    row->side = fabs(place.x) < 8 ? BV_SIDE_MIDLINE : place.x < 0 ? BV_SIDE_LEFT : BV_SIDE_RIGHT;
    if (bv_vec3_length(place) < DEEP_WITHIN_MM)
        g_array_append_val(builder->deep_rows, index);
    return row;
}

static void add_regions(Builder *builder, BvSide side)
{
    gboolean is_first = TRUE;
    for (const Region *region = regions; region < regions + G_N_ELEMENTS(regions); region++) {
        if ((region->left == NULL) != (side == BV_SIDE_MIDLINE))
            continue;
        const char *name = side == BV_SIDE_LEFT ? region->left : region->right;
        g_autoptr(BvMatrix) field = field_of_region(builder, region, side);
        BvMontageRow *row = add_row(builder, name, on_side(region->place, side), field);
        row->title = _(name);
        row->starts_chain = is_first;
        is_first = FALSE;
    }
}

/* A deep source needs more gain, and so gathers more of the background. The deep rows share one
 * factor, or one side would seem quieter than the other. Their values stay as they are. */
static void reduce_deep_rows(Builder *builder)
{
    double *sizes = (double *)builder->sizes->data, largest = 0;
    const int *deep = (const int *)builder->deep_rows->data;
    for (guint i = 0; i < builder->deep_rows->len; i++)
        largest = MAX(largest, sizes[deep[i]]);
    double ratio = largest / bv_quantile((int)builder->sizes->len, sizes, 0.5);
    if (!(ratio >= 1.5))
        return;
    int reduction = (int)lround(MIN(ratio, 100));
    for (guint i = 0; i < builder->deep_rows->len; i++) {
        BvMontageRow *row = BV_MONTAGE_ROW(builder->montage, deep[i]);
        g_autofree char *title = g_strdup_printf("%s ×1/%d", bv_row_title(row), reduction);
        row->title = g_intern_string(title);
        row->reduction = reduction;
        sizes[deep[i]] /= reduction;
    }
    g_autofree char *sentence = g_strdup_printf(
        _("Deep rows gather the most noise, so those marked ×1/%d are drawn at that fraction of "
          "their size. A wave in them does not prove a deep source."),
        reduction);
    bv_montage_note(builder->montage, sentence);
}

static void add_own(Builder *builder, const GArray *own)
{
    const BvWiring *wiring = builder->montage->wiring;
    for (guint i = 0; own && i < own->len; i++) {
        const BvNamedPlace *named = &g_array_index(own, BvNamedPlace, i);
        if (wiring->contacts && !bv_reach_check(wiring, named->place, NULL)) {
            g_autofree char *sentence = g_strdup_printf(
                _("The place “%s” is out of these contacts’ reach, and is left out."), named->name);
            bv_montage_note(builder->montage, sentence);
            continue;
        }
        /* Outwards, like the regions, so that a surface-negative discharge points up. */
        double sign =
            bv_vec3_dot(named->orientation, bv_reach_outward(wiring, named->place)) < 0 ? -1 : 1;
        BvVec3 place = bv_reach_limit(wiring, named->place);
        g_autoptr(BvMatrix) field =
            field_of_dipole(builder, place, bv_vec3_scale(named->orientation, sign));
        add_row(builder, named->name, place, field);
    }
}

/* Contacts are read at any sensitivity, so their sources are drawn as large as they are. */
static double drawn_as_uv(const BvWiring *wiring, const BvMatrix *measured)
{
    g_autofree double *variances = g_new(double, measured->rows);
    for (int i = 0; i < measured->rows; i++)
        variances[i] = BV_AT(measured, i, i);
    return wiring->contacts ? MAX(sqrt(bv_quantile(measured->rows, variances, 0.5)), 1)
                            : DRAWN_AS_UV;
}

BvMontage *bv_source_montage_new(const BvHead *head, BvFilterSettings filters, const GArray *own,
                                 GError **error)
{
    BvWiring *wiring = bv_head_wiring(head);
    if (!bv_wiring_require(wiring, FEWEST_ELECTRODES, _("The source montage"), error))
        return NULL;
    g_autoptr(BvMatrix) measured = quiet_covariance(wiring, filters, error);
    if (!measured)
        return NULL;
    g_autoptr(BvMatrix) basis = bv_matrix_signal_space(measured);
    if (basis->rows < FEWEST_ELECTRODES / 2)
        return bv_refuse(
            error,
            _("Most of the EEG is flat or repeats itself, so no source montage can be made"));
    g_autoptr(BvMatrix) half = bv_matrix_ab(basis, measured),
                        covariance = bv_matrix_abt(half, basis);
    bv_matrix_load_diagonal(covariance, LOADING);
    g_autoptr(GArray) sizes = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) deep_rows = g_array_new(FALSE, FALSE, sizeof(int));
    g_autoptr(BvMontage) montage =
        bv_montage_new(wiring, wiring->contacts ? _("Sources, estimated in an unbounded conductor")
                                                : _("Sources, estimated on a spherical head"));
    Builder builder = {montage, head, basis, covariance, sizes, deep_rows};
    add_own(&builder, own);
    if (wiring->head == BV_HEAD_SCALP) {
        add_regions(&builder, BV_SIDE_LEFT);
        add_regions(&builder, BV_SIDE_RIGHT);
        add_regions(&builder, BV_SIDE_MIDLINE);
        reduce_deep_rows(&builder);
    }
    if (sizes->len == 0)
        return bv_refuse(error, _("Among contacts the source montage shows the places that you "
                                  "have named, and there is none yet"));
    montage->nam_per_uv =
        bv_round_nicely(bv_quantile((int)sizes->len, (const double *)sizes->data, 0.85) /
                        drawn_as_uv(wiring, measured));
    return g_steal_pointer(&montage);
}
