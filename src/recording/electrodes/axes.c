/* Names and landmarks come first, since a file can be wrong about its own axes. */
#include "recording/electrodes/axes.h"

#include "base/error.h"
#include "base/matrix.h"
#include "recording/electrodes/former-axes.h"
#include "recording/electrodes/numbering.h"
#include "recording/electrodes/sites.h"

/* The weights count electrodes: one that lies squarely on an axis gives that axis 1. */
#define LEAST_WEIGHT 0.5
#define EXPECTED_WEIGHT 0.5
#define HANDEDNESS_WEIGHT 0.1
/* The usual head frames differ by about 10°, and are left as they are. */
#define LEVEL_DEGREES 20
#define STRAY_DEGREES 40
#define STRAYS_IN_A_NOTICE 8
/* Lengths of the mean direction, which is about 0.5 for a whole cap. */
#define CLEARLY_A_CAP 0.1
#define CLEARLY_A_PATCH 0.8

/* A point whose name says where on the head it belongs. */
typedef struct {
    const char *name;
    BvVec3 in_file, in_head;
} Witness;

typedef struct {
    GArray *witnesses;
    BvTurn pull; /* Σ in_head · in_fileᵀ: its agreement with a turn is how well that fits */
    BvVec3 mean; /* of the electrodes' directions */
} Evidence;

static void add_pull(Evidence *evidence, BvVec3 in_file, BvVec3 in_head)
{
    evidence->pull.x = bv_vec3_add(evidence->pull.x, in_file.x, in_head);
    evidence->pull.y = bv_vec3_add(evidence->pull.y, in_file.y, in_head);
    evidence->pull.z = bv_vec3_add(evidence->pull.z, in_file.z, in_head);
}

static void hear_sites(Evidence *evidence, const BvPositions *positions, BvVec3 centre)
{
    const char *const *names = (const char *const *)positions->names->pdata;
    int count = (int)positions->names->len;
    g_autofree gboolean *numbered = bv_names_numbered(names, count, FALSE);
    for (int i = 0; i < count; i++) {
        if (bv_landmark_named(names[i]) != BV_N_LANDMARKS)
            continue;
        BvVec3 direction =
            bv_vec3_unit(bv_vec3_add(g_array_index(positions->points, BvVec3, i), -1, centre));
        evidence->mean = bv_vec3_add(evidence->mean, 1.0 / count, direction);
        const BvSite *site = numbered[i] ? NULL : bv_site_find(names[i]);
        if (!site)
            continue;
        Witness witness = {names[i], direction, site->direction};
        g_array_append_val(evidence->witnesses, witness);
        add_pull(evidence, direction, site->direction);
    }
}

/* The nasion and the ears span a plane, and the cap lies above it, in a mirrored file too. */
static gboolean hear_plane(Evidence *evidence, const BvPositions *positions)
{
    const gboolean *has = positions->has_landmark;
    const BvVec3 *at = positions->landmarks;
    if (!has[BV_NASION] || !has[BV_LEFT_EAR] || !has[BV_RIGHT_EAR])
        return FALSE;
    BvVec3 across = bv_vec3_add(at[BV_RIGHT_EAR], -1, at[BV_LEFT_EAR]),
           right = bv_vec3_unit(across), ahead = bv_vec3_add(at[BV_NASION], -1, at[BV_LEFT_EAR]);
    ahead = bv_vec3_add(ahead, -bv_vec3_dot(ahead, right), right);
    double proportion = bv_vec3_length(ahead) / bv_vec3_length(across);
    if (!(proportion > 0.2 && proportion < 2))
        return FALSE;
    BvTurn head = bv_turn_right_handed(right, bv_vec3_unit(ahead));
    double above = bv_vec3_dot(evidence->mean, head.z) / CLEARLY_A_CAP;
    add_pull(evidence, head.x, (BvVec3){1, 0, 0});
    add_pull(evidence, head.y, (BvVec3){0, 1, 0});
    add_pull(evidence, head.z, (BvVec3){0, 0, CLAMP(above, -1, 1)});
    return TRUE;
}

static void hear_landmarks(Evidence *evidence, const BvPositions *positions, BvVec3 centre)
{
    static const char *const names[BV_N_LANDMARKS][2] = {
        {"Nasion", "Nz"}, {"LPA", "T9"}, {"RPA", "T10"}, {"Inion", "Iz"}};
    gboolean has_plane = hear_plane(evidence, positions);
    for (BvLandmark k = 0; k < BV_N_LANDMARKS; k++) {
        if (!positions->has_landmark[k])
            continue;
        Witness witness = {names[k][0],
                           bv_vec3_unit(bv_vec3_add(positions->landmarks[k], -1, centre)),
                           bv_site_find(names[k][1])->direction};
        g_array_append_val(evidence->witnesses, witness);
        if (!has_plane)
            add_pull(evidence, witness.in_file, witness.in_head);
    }
}

/* Procrustes' solution M(MᵀM)^−½. FALSE if some axis has too little weight to tell its sign. */
static gboolean fit_freely(BvTurn pull, BvTurn *turn)
{
    const BvVec3 columns[] = {pull.x, pull.y, pull.z};
    g_autoptr(BvMatrix) gram = bv_matrix_new(3, 3);
    for (int i = 0; i < 9; i++)
        gram->data[i] = bv_vec3_dot(columns[i / 3], columns[i % 3]);
    double values[3];
    g_autoptr(BvMatrix) vectors = bv_matrix_eigen(gram, values);
    if (!(values[2] >= LEAST_WEIGHT * LEAST_WEIGHT))
        return FALSE;
    Evidence whitened = {0};
    for (int k = 0; k < 3; k++) {
        BvVec3 axis = bv_vec3_from_array(BV_ROW(vectors, k));
        add_pull(&whitened, axis, bv_vec3_unit(bv_turn_apply(pull, axis)));
    }
    *turn = whitened.pull;
    return TRUE;
}

/* Where the names leave a choice, it falls on what is most like the expected. */
static BvTurn fit_squarely(BvTurn pull, BvTurn expected)
{
    BvTurn best = expected;
    double most = bv_turn_agreement(expected, pull) + EXPECTED_WEIGHT;
    for (int i = 0; i < BV_N_SQUARE_TURNS; i++) {
        BvTurn turn = bv_turn_square(i);
        double score = bv_turn_agreement(turn, pull) +
                       HANDEDNESS_WEIGHT * (!bv_turn_is_reflection(turn) + turn.z.z);
        if (score > most) {
            best = turn;
            most = score;
        }
    }
    return best;
}

static GPtrArray *find_strays(const Evidence *evidence, BvTurn turn)
{
    GPtrArray *strays = g_ptr_array_new();
    for (guint i = 0; i < evidence->witnesses->len; i++) {
        const Witness *witness = &g_array_index(evidence->witnesses, Witness, i);
        if (bv_vec3_angle(bv_turn_apply(turn, witness->in_file), witness->in_head) > STRAY_DEGREES)
            g_ptr_array_add(strays, (gpointer)witness->name);
    }
    return strays;
}

static gboolean is_upright(const Evidence *evidence, BvTurn turn)
{
    double length = bv_vec3_length(evidence->mean);
    return length < CLEARLY_A_CAP || length > CLEARLY_A_PATCH ||
           bv_turn_apply(turn, evidence->mean).z > 0.5 * length;
}

static BvTurn expected_turn(const BvPositions *positions)
{
    static const BvVec3 x_axes[] = {[BV_AXES_UNKNOWN] = {1, 0, 0},
                                    [BV_AXES_RAS] = {1, 0, 0},
                                    [BV_AXES_ALS] = {0, 1, 0},
                                    [BV_AXES_LPS] = {-1, 0, 0},
                                    [BV_AXES_PRS] = {0, -1, 0}};
    BvVec3 x = x_axes[positions->axes];
    return bv_turn_right_handed(x, (BvVec3){-x.y, x.x, 0});
}

static BvCapAxes weigh(const Evidence *evidence, const BvPositions *positions)
{
    BvTurn expected = expected_turn(positions), free;
    BvCapAxes axes = {0};
    if (fit_freely(evidence->pull, &free)) {
        BvTurn square = bv_turn_nearest_square(free);
        gboolean is_level =
            bv_turn_agreement(square, free) > 1 + 2 * cos(bv_radians(LEVEL_DEGREES));
        axes.found = is_level ? square : free;
        axes.cue = BV_CUE_NAMES;
    } else {
        axes.found = fit_squarely(evidence->pull, expected);
        if (positions->axes != BV_AXES_UNKNOWN && !positions->are_axes_usual &&
            bv_turn_equal(axes.found, expected) && is_upright(evidence, expected))
            axes.cue = BV_CUE_FORMAT;
    }
    g_autoptr(GPtrArray) strays = find_strays(evidence, axes.found);
    axes.defies_names = 4 * strays->len > evidence->witnesses->len;
    if (axes.defies_names)
        axes = (BvCapAxes){.found = expected, .defies_names = TRUE};
    axes.used = axes.found;
    return axes;
}

static void tell_of_turn(GString *text, const BvCapAxes *axes, const BvPositions *positions)
{
    g_autofree char *where = bv_turn_describe(axes->found);
    gboolean is_expected = bv_turn_equal(axes->found, expected_turn(positions)) ||
                           (positions->are_axes_usual && bv_turn_equal(axes->found, BV_NO_TURN));
    if (axes->cue == BV_CUE_NONE)
        g_string_printf(text,
                        _("Nothing confirms which way the electrode positions face, so they are "
                          "assumed to have %s. If that is wrong, so are the sides of maps and "
                          "sources: check the cap in Details, or give --axes."),
                        where);
    else if (bv_turn_is_reflection(axes->found))
        g_string_printf(text,
                        _("The electrode positions were mirrored so that they agree with their "
                          "names or landmarks: the file has %s."),
                        where);
    else if (!bv_turn_equal(axes->found, bv_turn_nearest_square(axes->found)))
        g_string_assign(text, _("The electrode positions are askew in the file, and were turned "
                                "so that they agree with their names or landmarks."));
    else if (!is_expected)
        g_string_printf(text,
                        _("The electrode positions were turned so that they agree with their "
                          "names or landmarks: the file has %s."),
                        where);
}

static void tell_of_strays(GString *text, const Evidence *evidence, BvTurn turn)
{
    g_autoptr(GPtrArray) strays = find_strays(evidence, turn);
    if (strays->len == 0)
        return;
    if (strays->len > STRAYS_IN_A_NOTICE) {
        g_ptr_array_set_size(strays, STRAYS_IN_A_NOTICE);
        g_ptr_array_add(strays, (gpointer) "…");
    }
    g_ptr_array_add(strays, NULL);
    g_autofree char *list = g_strjoinv(", ", (GStrv)strays->pdata);
    g_string_append(text, text->len ? " " : "");
    g_string_append_printf(text, _("These positions lie far from where their names belong: %s."),
                           list);
}

BvCapAxes bv_axes_find(const BvPositions *positions, BvVec3 centre, char **notice)
{
    g_autoptr(GArray) witnesses = g_array_new(FALSE, FALSE, sizeof(Witness));
    Evidence evidence = {witnesses};
    hear_sites(&evidence, positions, centre);
    hear_landmarks(&evidence, positions, centre);
    BvCapAxes axes = weigh(&evidence, positions);
    axes.former = bv_former_axes(positions, centre);
    GString *text = g_string_new(NULL);
    tell_of_turn(text, &axes, positions);
    tell_of_strays(text, &evidence, axes.found);
    *notice = g_string_free(text, text->len == 0);
    return axes;
}

char *bv_axes_describe(const BvCapAxes *axes)
{
    g_autofree char *where = bv_turn_describe(axes->used);
    if (axes->is_chosen)
        return g_strdup_printf(_("The positions are taken to have %s."), where);
    if (axes->cue == BV_CUE_NAMES)
        return g_strdup_printf(_("The positions have %s, as their names or landmarks show."),
                               where);
    if (axes->cue == BV_CUE_FORMAT)
        return g_strdup_printf(_("The positions have %s, as their format says."), where);
    return g_strdup_printf(_("The positions are assumed to have %s. Nothing confirms that."),
                           where);
}
