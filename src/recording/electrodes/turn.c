#include "recording/electrodes/turn.h"

#include "base/error.h"

/* Two to an axis of the head: its positive direction, then its negative. */
static const char letters[] = "RLAPSI";
static const BvVec3 ways[] = {{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}};

BvTurn bv_turn_square(int index)
{
    static const int orders[][3] = {{0, 2, 4}, {2, 0, 4}, {0, 4, 2},
                                    {2, 4, 0}, {4, 0, 2}, {4, 2, 0}};
    const int *order = orders[index / 8];
    return (BvTurn){ways[order[0] + (index & 1)], ways[order[1] + (index >> 1 & 1)],
                    ways[order[2] + (index >> 2 & 1)]};
}

BvTurn bv_turn_nearest_square(BvTurn turn)
{
    BvTurn best = BV_NO_TURN;
    for (int i = 0; i < BV_N_SQUARE_TURNS; i++)
        if (bv_turn_agreement(bv_turn_square(i), turn) > bv_turn_agreement(best, turn))
            best = bv_turn_square(i);
    return best;
}

BvTurn bv_turn_right_handed(BvVec3 x, BvVec3 y)
{
    return (BvTurn){x, y, {x.y * y.z - x.z * y.y, x.z * y.x - x.x * y.z, x.x * y.y - x.y * y.x}};
}

BvVec3 bv_turn_apply(BvTurn turn, BvVec3 point)
{
    BvVec3 flat = bv_vec3_add(bv_vec3_scale(turn.x, point.x), point.y, turn.y);
    return bv_vec3_add(flat, point.z, turn.z);
}

BvTurn bv_turn_then(BvTurn first, BvTurn second)
{
    return (BvTurn){bv_turn_apply(second, first.x), bv_turn_apply(second, first.y),
                    bv_turn_apply(second, first.z)};
}

BvTurn bv_turn_inverse(BvTurn turn)
{
    return (BvTurn){{turn.x.x, turn.y.x, turn.z.x},
                    {turn.x.y, turn.y.y, turn.z.y},
                    {turn.x.z, turn.y.z, turn.z.z}};
}

double bv_turn_agreement(BvTurn a, BvTurn b)
{
    return bv_vec3_dot(a.x, b.x) + bv_vec3_dot(a.y, b.y) + bv_vec3_dot(a.z, b.z);
}

gboolean bv_turn_equal(BvTurn a, BvTurn b)
{
    return bv_turn_agreement(a, b) > 3 - 1e-9;
}

gboolean bv_turn_is_reflection(BvTurn turn)
{
    return bv_vec3_dot(bv_turn_right_handed(turn.x, turn.y).z, turn.z) < 0;
}

/* The index of the way in which an axis of a square turn points. */
static int way_of(BvVec3 axis)
{
    int way = 0;
    while (way < 5 && bv_vec3_dot(ways[way], axis) < 0.5)
        way++;
    return way;
}

BvShortText bv_turn_code(BvTurn turn)
{
    BvTurn square = bv_turn_nearest_square(turn);
    return (BvShortText){
        {letters[way_of(square.x)], letters[way_of(square.y)], letters[way_of(square.z)]}};
}

gboolean bv_turn_parse(const char *code, BvTurn *turn, GError **error)
{
    for (int i = 0; i < BV_N_SQUARE_TURNS; i++) {
        if (g_ascii_strcasecmp(bv_turn_code(bv_turn_square(i)).text, code) == 0) {
            *turn = bv_turn_square(i);
            return TRUE;
        }
    }
    return bv_fail(error, BV_ERROR_USAGE,
                   _("“%s” does not say where x, y and z point. That takes one each of R or L, A "
                     "or P, and S or I, such as RAS or ALS"),
                   code);
}

char *bv_turn_describe(BvTurn turn)
{
    static const char *const axes[] = {"+x", "−x", "+y", "−y", "+z", "−z"};
    BvTurn head = bv_turn_inverse(bv_turn_nearest_square(turn));
    return g_strdup_printf(
        _("the nose along %s, the right ear along %s and the vertex along %s (%s)"),
        axes[way_of(head.y)], axes[way_of(head.x)], axes[way_of(head.z)], bv_turn_code(turn).text);
}
