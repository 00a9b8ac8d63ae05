#include "inverse/rhythm-wording.h"

#include "base/error.h"

#define HIGHEST_NAMED_RATIO 10 /* the smaller side is mostly noise by then */
/* Loud noise without any rhythm can reach this at the slowest frequencies. */
#define DOUBTFUL_BELOW_HZ 3.5
#define DOUBTFUL_PROMINENCE 6.0

char *bv_rhythm_say(const BvRhythm *rhythm)
{
    if (!rhythm->stands_out)
        return g_strdup_printf(_("Nothing steady between %s and %s Hz rises above the background"),
                               bv_text_amount(BV_SLOWEST_RHYTHM_HZ).text,
                               bv_text_amount(rhythm->fastest_hz).text);
    return g_strdup_printf(_("A rhythm of %.1f Hz, with %.0f times the background’s power"),
                           rhythm->hz, rhythm->prominence);
}

char *bv_rhythm_say_side(const BvRhythm *rhythm)
{
    gboolean is_left = rhythm->side == BV_SIDE_LEFT;
    if (!is_left && rhythm->side != BV_SIDE_RIGHT)
        return NULL;
    double ratio = (1 + fabs(rhythm->asymmetry)) / MAX(1 - fabs(rhythm->asymmetry), 1e-9);
    if (ratio > HIGHEST_NAMED_RATIO)
        return g_strdup_printf(is_left ? _("Its power is over %d times as high on the left")
                                       : _("Its power is over %d times as high on the right"),
                               HIGHEST_NAMED_RATIO);
    return g_strdup_printf(is_left ? _("Its power is %.1f times as high on the left")
                                   : _("Its power is %.1f times as high on the right"),
                           ratio);
}

const char *bv_rhythm_caveat(const BvRhythm *rhythm)
{
    if (bv_interval_length(rhythm->before) == 0)
        return rhythm->stands_out ? _("There is too little EEG before this interval to compare "
                                      "with, so the rhythm may be the usual background.")
                                  : _("There is too little EEG before this interval to compare "
                                      "with, so only a strong rhythm would be found.");
    if (rhythm->stands_out && rhythm->hz < DOUBTFUL_BELOW_HZ &&
        rhythm->prominence < DOUBTFUL_PROMINENCE)
        return _("Irregular slow waves or movement can pass for a rhythm this slow and weak.");
    return rhythm->was_there_before ? _("This rhythm was already there before the interval.")
                                    : NULL;
}
