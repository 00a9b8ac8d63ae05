#include "inverse/beamformer/search.h"

#define OUTERMOST_MM 76.0
#define LOWEST_MM (-40.0) /* about the floor of the temporal lobes */
#define AROUND_DEGREES 30.0
#define AROUND_ECCENTRICITY 0.2
#define AROUND_CONTACTS_MM 20.0
#define FINEST_GRID_MM 4.0
#define AFFORDABLE_PLACES 6000
#define FINEST_STEP_MM 0.5

static gboolean is_in_scope(const BvHead *head, const BvScope *scope, BvVec3 place)
{
    BvVec3 guess = scope->place;
    if (head->medium)
        return bv_head_holds(head, place) && (scope->kind == BV_SCOPE_HEAD ||
                                              bv_vec3_distance(place, guess) <= AROUND_CONTACTS_MM);
    if (bv_vec3_length(place) > OUTERMOST_MM)
        return FALSE;
    if (scope->kind == BV_SCOPE_HEAD)
        return place.z >= LOWEST_MM;
    /* Near the centre and the poles the angles close up, so keep some room there too. */
    gboolean in_azimuth =
        fabs(remainder(bv_vec3_phi(place) - bv_vec3_phi(guess), 360)) <= AROUND_DEGREES ||
        bv_vec3_angle(place, guess) <= AROUND_DEGREES;
    return bv_vec3_distance(place, guess) <= 2 * BV_GRID_MM ||
           (in_azimuth && fabs(bv_vec3_theta(place) - bv_vec3_theta(guess)) <= AROUND_DEGREES &&
            fabs(bv_place_eccentricity(place) - bv_place_eccentricity(guess)) <=
                AROUND_ECCENTRICITY);
}

/* A contact's field changes within millimetres, so the grid is as fine as can be afforded. */
static double grid_mm_for(const BvHead *head, BvScopeKind kind)
{
    if (!head->medium)
        return BV_GRID_MM;
    if (kind != BV_SCOPE_HEAD)
        return FINEST_GRID_MM;
    g_autoptr(GArray) coarse = bv_head_grid(head, BV_GRID_MM);
    double affordable = ceil(BV_GRID_MM * cbrt((double)coarse->len / AFFORDABLE_PLACES));
    return CLAMP(affordable, FINEST_GRID_MM, BV_GRID_MM);
}

static void lay_grid(BvScan *scan, const BvHead *head)
{
    scan->grid_mm = grid_mm_for(head, scan->scope.kind);
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(BvVec3));
    g_autoptr(GArray) held =
        scan->scope.kind == BV_SCOPE_PLACE ? NULL : bv_head_grid(head, scan->grid_mm);
    for (guint i = 0; held && i < held->len; i++)
        if (is_in_scope(head, &scan->scope, g_array_index(held, BvVec3, i)))
            g_array_append_val(places, g_array_index(held, BvVec3, i));
    if (places->len == 0)
        g_array_append_val(places, scan->scope.place);
    scan->n_places = (int)places->len;
    scan->places = g_array_steal(places, NULL);
}

/* (3 · places) × electrodes; with a given orientation, two rows in three stay zero. */
static BvMatrix *grid_fields(const BvBeamformer *beamformer, const BvScan *scan)
{
    BvMatrix *fields = bv_matrix_new(3 * scan->n_places, beamformer->epoch->wiring->n_electrodes);
    for (int p = 0; p < scan->n_places; p++) {
        g_autoptr(BvMatrix) free = bv_head_lead_field(beamformer->head, scan->places[p]);
        g_autoptr(BvMatrix) along = bv_vec3_length(scan->scope.orientation) > 0
                                        ? bv_lead_field_along(free, scan->scope.orientation)
                                        : NULL;
        const BvMatrix *field = along ? along : free;
        for (int axis = 0; axis < field->cols; axis++)
            for (int i = 0; i < field->rows; i++)
                BV_AT(fields, 3 * p + axis, i) = BV_AT(field, i, axis);
    }
    return fields;
}

/* Gram–Schmidt on each three rows. */
static void orthonormalise(BvMatrix *bases)
{
    int n = bases->cols;
    for (int row = 0; row < bases->rows; row++) {
        double *vector = BV_ROW(bases, row), before = bv_dot(n, vector, vector);
        for (int other = row - row % 3; other < row; other++)
            bv_axpy(n, -bv_dot(n, vector, BV_ROW(bases, other)), BV_ROW(bases, other), vector);
        double after = bv_dot(n, vector, vector);
        bv_matrix_scale_row(bases, row, after > 1e-12 * before ? 1 / sqrt(after) : 0);
    }
}

typedef struct {
    const BvBeamformer *beamformer;
    const BvScope *scope;
    BvVec3 place;
    double score;
} Climb;

static gboolean move_if_better(Climb *climb, BvVec3 move)
{
    BvVec3 next = bv_vec3_add(climb->place, 1, move);
    if (!is_in_scope(climb->beamformer->head, climb->scope, next))
        return FALSE;
    double score = bv_beamformer_fit_wave(climb->beamformer, next, climb->scope->orientation).score;
    if (!(score > climb->score))
        return FALSE;
    climb->place = next;
    climb->score = score;
    return TRUE;
}

/* Steps while that helps, then halves the step. The score's ridge is narrow and seldom follows an
 * axis, so the diagonals are tried too, and a round that helps is repeated as one stride. */
static BvVec3 refine(const BvBeamformer *beamformer, const BvScan *scan, BvVec3 place)
{
    const BvScope *scope = &scan->scope;
    static const BvVec3 ways[] = {{1, 0, 0}, {0, 1, 0},  {0, 0, 1}, {1, 1, 0}, {1, -1, 0},
                                  {1, 0, 1}, {1, 0, -1}, {0, 1, 1}, {0, 1, -1}};
    Climb climb = {beamformer, scope, place,
                   bv_beamformer_fit_wave(beamformer, place, scope->orientation).score};
    double step = scan->grid_mm / 2;
    while (step >= FINEST_STEP_MM) {
        BvVec3 start = climb.place;
        for (gsize i = 0; i < G_N_ELEMENTS(ways); i++)
            if (!move_if_better(&climb, bv_vec3_scale(ways[i], step)))
                move_if_better(&climb, bv_vec3_scale(ways[i], -step));
        BvVec3 stride = bv_vec3_add(climb.place, -1, start);
        if (bv_vec3_length(stride) == 0)
            step /= 2;
        else
            move_if_better(&climb, stride);
    }
    return climb.place;
}

static BvMatrix *bases_of(const BvMatrix *fields, const BvMatrix *filter)
{
    BvMatrix *bases = bv_matrix_abt(fields, filter);
    orthonormalise(bases);
    return bases;
}

/* Raises each place's score to the power that it explains of `vector`, less `cost`. */
static void raise_scores(BvScan *scan, const BvMatrix *bases, const BvMatrix *vector, double cost)
{
    g_autoptr(BvMatrix) parts = bv_matrix_abt(bases, vector);
    for (int p = 0; p < scan->n_places; p++) {
        BvVec3 part = bv_vec3_from_array(BV_ROW(parts, 3 * p));
        scan->scores[p] = MAX(scan->scores[p], bv_vec3_dot(part, part) - cost);
    }
}

static BvVec3 best_on_grid(const BvScan *scan)
{
    int best = 0;
    for (int p = 1; p < scan->n_places; p++)
        if (scan->scores[p] > scan->scores[best])
            best = p;
    return scan->places[best];
}

BvScan *bv_scan_new(const BvBeamformer *beamformer, BvScope scope)
{
    BvScan *scan = g_atomic_rc_box_new0(BvScan);
    scan->scope = scope;
    lay_grid(scan, beamformer->head);
    scan->scores = g_new0(double, scan->n_places);
    g_autoptr(BvMatrix) fields = grid_fields(beamformer, scan);
    for (int w = 0; w < BV_N_WIDTHS; w++) {
        scan->bases[w] = bases_of(fields, beamformer->match->filters[w].fields);
        raise_scores(scan, scan->bases[w], beamformer->evidence[w].vector, 0);
    }
    scan->best =
        scope.kind == BV_SCOPE_PLACE ? scope.place : refine(beamformer, scan, best_on_grid(scan));

    /* Once more with the waveform found there, so that the scores peak where the search ended. */
    BvWaveFit fit = bv_beamformer_fit_wave(beamformer, scan->best, scope.orientation);
    g_autoptr(BvMatrix) vector = NULL;
    g_autoptr(BvMatrix) filter =
        bv_wave_filter(beamformer->wave, &fit, beamformer->epoch->mixing, &vector);
    g_autoptr(BvMatrix) bases = bases_of(fields, filter);
    raise_scores(scan, bases, vector, fit.cost);
    return scan;
}

BvScan *bv_scan_ref(BvScan *scan)
{
    return g_atomic_rc_box_acquire(scan);
}

static void clear_scan(gpointer data)
{
    BvScan *scan = data;
    for (int w = 0; w < BV_N_WIDTHS; w++)
        bv_matrix_free(scan->bases[w]);
    g_free(scan->places);
    g_free(scan->scores);
}

void bv_scan_unref(BvScan *scan)
{
    g_atomic_rc_box_release_full(scan, clear_scan);
}
