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

/* From 1, or 0 if the text names none. */
static int named_month(const char *text)
{
    static const char *const names[] = {"jan", "feb", "mar", "apr", "may", "jun",
                                        "jul", "aug", "sep", "oct", "nov", "dec"};
    for (int i = 0; i < (int)G_N_ELEMENTS(names); i++)
        if (strcasestr(text, names[i]))
            return i + 1;
    return 0;
}

/* NULL unless the order is certain. With slashes that depends on the day, so `is_steady` says
 * whether the other rows' dates can be read too. */
static GDateTime *parse_day(const char *text, gboolean *is_steady)
{
    int n[3] = {0}, count = bv_text_integers(text, 3, n);
    *is_steady = TRUE;
    if (count == 3 && n[0] > 31)
        return g_date_time_new_utc(n[0], n[1], n[2], 0, 0, 0);
    if (count == 2 && n[1] > 99)
        return g_date_time_new_utc(n[1], named_month(text), n[0], 0, 0, 0);
    *is_steady = strchr(text, '.') != NULL;
    if (n[2] <= 99 || !(*is_steady || n[0] > 12 || n[1] > 12 || n[0] == n[1]))
        return NULL;
    return g_date_time_new_utc(n[2], n[n[1] <= 12], n[n[1] > 12], 0, 0, 0);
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
    g_autofree char *day = g_strndup(text, clock - text);
    gboolean is_steady;
    g_autoptr(GDateTime) midnight = parse_day(day, &is_steady);
    if (midnight && date)
        *date = g_date_time_add_seconds(midnight, seconds);
    if (midnight && is_steady)
        seconds += (double)g_date_time_to_unix(midnight);
    double offset_s = zone_offset_s(clock + strlen(digits));
    *time = (BvSheetClock){isnan(offset_s) ? seconds : seconds - offset_s, !isnan(offset_s)};
    return TRUE;
}
