#include "report/patient.h"

#include "base/error.h"
#include "base/text.h"

#define EDF_PLUS_LINE "^(\\S+) +([MFX]) +(X|\\d\\d?-[A-Z]{3}-\\d{4}) +(\\S+) *(.*)$"
#define OLDEST_YEARS 120

static char *subfield(const char *text)
{
    gboolean is_unknown = !text || !text[strspn(text, "X,_ ")];
    return is_unknown ? NULL : g_strdelimit(g_strdup(text), "_", ' ');
}

static GDateTime *parse_birth(const char *text)
{
    static const char *const months[] = {"JAN", "FEB", "MAR", "APR", "MAY", "JUN",
                                         "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"};
    int numbers[2];
    /* Recorders write years such as 0000 and 1899 for a date that they do not know. */
    if (bv_text_integers(text, 2, numbers) != 2 || numbers[1] <= 1900)
        return NULL;
    for (int month = 0; month < 12; month++)
        if (g_ascii_strncasecmp(strchr(text, '-') + 1, months[month], 3) == 0)
            return g_date_time_new_utc(numbers[1], month + 1, numbers[0], 0, 0, 0);
    return NULL;
}

BvPatient bv_patient_parse(const char *line)
{
    g_auto(GStrv) parts = line ? bv_text_groups(EDF_PLUS_LINE, line) : NULL;
    if (!parts)
        return (BvPatient){.name = g_strdup(line)};
    char sex = g_ascii_toupper(*parts[2]);
    return (BvPatient){subfield(parts[4]), subfield(parts[1]), subfield(parts[5]),
                       sex == 'F'   ? _("Female")
                       : sex == 'M' ? _("Male")
                                    : NULL,
                       parse_birth(parts[3])};
}

void bv_patient_clear(BvPatient *patient)
{
    g_free(patient->name);
    g_free(patient->code);
    g_free(patient->remarks);
    g_clear_pointer(&patient->birth, g_date_time_unref);
}

char *bv_patient_say_age(const BvPatient *patient, GDateTime *when)
{
    if (!patient->birth || !when || g_date_time_compare(when, patient->birth) < 0)
        return NULL;
    int born[3], now[3];
    g_date_time_get_ymd(patient->birth, &born[0], &born[1], &born[2]);
    g_date_time_get_ymd(when, &now[0], &now[1], &now[2]);
    int months = 12 * (now[0] - born[0]) + now[1] - born[1] - (now[2] < born[2]),
        years = months / 12,
        days = (int)(g_date_time_difference(when, patient->birth) / G_TIME_SPAN_DAY);
    if (years > OLDEST_YEARS)
        return NULL;
    return years >= 2    ? g_strdup_printf(ngettext("%d year", "%d years", years), years)
           : months >= 2 ? g_strdup_printf(ngettext("%d month", "%d months", months), months)
                         : g_strdup_printf(ngettext("%d day", "%d days", days), days);
}
