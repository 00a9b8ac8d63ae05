/* Text recordings: a time of day, with its date and zone. */
#include "recording/formats/sheet.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

#define DAY_S 86400

/* From what follows the digits: Z, +02:00, -0530, UTC+1 and the like. NaN if there is none. */
static double zone_offset_s(const char *rest)
{
    const char *sign = strpbrk(rest, "+-");
    int parts[2] = {0};
    if (!sign || bv_text_integers(sign, 2, parts) == 0)
        return strchr(rest, 'Z') || strstr(rest, "UTC") || strstr(rest, "GMT") ? 0 : NAN;
    double minutes = strspn(sign + 1, "0123456789") > 2
                         ? 60 * floor(parts[0] / 100.0) + parts[0] % 100
                         : 60.0 * parts[0] + parts[1];
    return (*sign == '-' ? -60 : 60) * minutes;
}

gboolean bv_sheet_parse_clock(const char *text, BvSheetClock *time, GDateTime **date)
{
    const char *colon = strchr(text, ':'), *clock = colon;
    while (clock && clock > text && g_ascii_isdigit(clock[-1]))
        clock--;
    if (clock == colon)
        return FALSE;
    g_autofree char *digits = g_strndup(clock, strspn(clock, "0123456789:.,"));
    g_auto(GStrv) parts = g_strsplit(digits, ":", 3);
    double seconds = 0, part;
    for (int i = 0; parts[i]; i++) {
        if (!bv_text_to_number(parts[i], &part) || part > BV_LONGEST_S)
            return FALSE;
        seconds = 60 * seconds + part;
    }
    if (strcasestr(clock, "AM") || strcasestr(clock, "PM"))
        seconds = fmod(seconds, DAY_S / 2.0) + (strcasestr(clock, "PM") ? DAY_S / 2.0 : 0);
    int day[3];
    if (clock > text && bv_text_integers(text, 3, day) == 3 &&
        day[0] > 31) { /* only ISO is certain */
        g_autoptr(GDateTime) midnight = g_date_time_new_utc(day[0], day[1], day[2], 0, 0, 0);
        if (midnight && date)
            *date = g_date_time_add_seconds(midnight, seconds);
        seconds += midnight ? (double)g_date_time_to_unix(midnight) : 0;
    }
    double offset_s = zone_offset_s(clock + strlen(digits));
    *time = (BvSheetClock){isnan(offset_s) ? seconds : seconds - offset_s, !isnan(offset_s)};
    return TRUE;
}
