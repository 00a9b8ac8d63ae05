#include "base/text.h"

#include "base/code-pages.h"
#include "base/error.h"

#include <math.h>
#include <string.h>

#define LONGEST_NUMBER 127

/* UTF-8 with a few stray bytes. Other encodings seldom make a valid sequence by chance. */
static gboolean is_mostly_utf8(const char *bytes, gsize length)
{
    gsize valid = 0, stray = 0;
    for (const char *c = bytes, *end = bytes + length; c < end;) {
        gboolean is_valid = g_utf8_get_char_validated(c, end - c) <= 0x10FFFF;
        valid += is_valid && (guchar)*c >= 0x80;
        stray += !is_valid;
        c = is_valid ? g_utf8_next_char(c) : c + 1;
    }
    return valid >= 3 * stray;
}

char *bv_text_decode(const char *bytes, gsize length, const char **guess)
{
    if (length >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0) {
        bytes += 3;
        length -= 3;
    }
    if (g_utf8_validate_len(bytes, length, NULL))
        return g_strndup(bytes, length);
    if (is_mostly_utf8(bytes, length))
        return g_utf8_make_valid(bytes, (gssize)length);

    gboolean wide =
        length >= 2 && (memcmp(bytes, "\xFF\xFE", 2) == 0 || memcmp(bytes, "\xFE\xFF", 2) == 0);
    char *text =
        wide ? g_convert(bytes, (gssize)length, "UTF-8", "UTF-16", NULL, NULL, NULL) : NULL;
    return text ? text : bv_code_page_decode(bytes, length, guess);
}

char *bv_text_decode_field(const char *bytes, gsize length)
{
    g_autofree char *plain = g_malloc0(length + 1);
    for (gsize i = 0; i < length; i++)
        plain[i] = (char)(g_ascii_iscntrl(bytes[i]) ? ' ' : bytes[i]);
    const char *guess = NULL;
    char *text = bv_text_decode(plain, length, &guess);
    /* UTF-16 can hide controls from the pass above. */
    for (char *c = text; *c; c++)
        if (g_ascii_iscntrl(*c))
            *c = ' ';
    return g_strstrip(text);
}

int bv_text_columns(const char *text)
{
    int columns = 0;
    for (; *text; text = g_utf8_next_char(text))
        columns += g_unichar_iswide(g_utf8_get_char(text)) ? 2 : 1;
    return columns;
}

const GRegex *bv_text_pattern(const char *pattern)
{
    static GHashTable *compiled;
    static GMutex lock;
    g_mutex_lock(&lock);
    if (!compiled)
        compiled = g_hash_table_new(NULL, NULL);
    GRegex *regex = g_hash_table_lookup(compiled, pattern);
    if (!regex) {
        regex = g_regex_new(pattern, G_REGEX_CASELESS, 0, NULL);
        g_hash_table_insert(compiled, (gpointer)pattern, regex);
    }
    g_mutex_unlock(&lock);
    return regex;
}

gboolean bv_text_matches(const char *pattern, const char *text)
{
    return g_regex_match(bv_text_pattern(pattern), text, 0, NULL);
}

GStrv bv_text_groups(const char *pattern, const char *text)
{
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(bv_text_pattern(pattern), text, 0, &match) ? g_match_info_fetch_all(match)
                                                                    : NULL;
}

static gboolean parse_plain(const char *text, double *number)
{
    char plain[LONGEST_NUMBER + 1], *end;
    gsize length = 0;
    for (text += strspn(text, " \t"); *text; text++) {
        if (length == LONGEST_NUMBER)
            return FALSE;
        plain[length++] = (char)(*text == ',' ? '.' : *text);
    }
    plain[length] = 0;
    double value = g_ascii_strtod(plain, &end);
    if (end == plain || *g_strchug(end) || !isfinite(value))
        return FALSE;
    *number = value;
    return TRUE;
}

/* With a true minus or full-width digits, or in thousands where a decimal mark leaves no doubt. */
static gboolean parse_typeset(const char *text, double *number)
{
    if (!g_utf8_validate(text, -1, NULL))
        return FALSE;
    g_autoptr(GString) plain = g_string_new(NULL);
    for (; *text; text = g_utf8_next_char(text)) {
        gunichar c = g_utf8_get_char(text);
        g_string_append_unichar(plain, c == 0x2212                  ? '-'
                                       : c == 0x202F                ? ' '
                                       : c >= 0xFF01 && c <= 0xFF5E ? c - 0xFF01 + '!'
                                                                    : c);
    }
    g_auto(GStrv) groups = bv_text_groups(
        "^ *[-+]?[1-9]\\d{0,2}([,.' ])\\d{3}(?:\\1\\d{3})*(?!\\1)[.,]\\d+ *$", plain->str);
    if (groups)
        g_string_replace(plain, groups[1], "", 0);
    return parse_plain(plain->str, number);
}

gboolean bv_text_to_number(const char *text, double *number)
{
    /* Words and empty cells are common, and are spared the second look. */
    return parse_plain(text, number) ||
           (*text && !g_ascii_isalpha(*text) && !strchr(text, ':') && parse_typeset(text, number));
}

gboolean bv_text_to_numbers(const char *text, int count, double *numbers)
{
    g_auto(GStrv) parts = g_strsplit(text, ",", -1);
    if ((int)g_strv_length(parts) != count)
        return FALSE;
    for (int i = 0; i < count; i++)
        if (!bv_text_to_number(parts[i], &numbers[i]))
            return FALSE;
    return TRUE;
}

int bv_text_integers(const char *text, int count, int *integers)
{
    int found = 0;
    for (char *end; found < count && (text = strpbrk(text, "0123456789")); text = end) {
        guint64 value = g_ascii_strtoull(text, &end, 10);
        integers[found++] = (int)MIN(value, G_MAXINT / 2);
    }
    return found;
}

BvShortText bv_text_time(double seconds, int decimals)
{
    double scale = pow(10, decimals), rounded = round(MIN(fabs(seconds), 1e9) * scale) / scale;
    int minutes = (int)(rounded / 60), width = decimals ? decimals + 3 : 2;
    const char *sign = seconds < 0 && rounded > 0 ? "−" : "";
    BvShortText out;
    if (minutes >= 60)
        g_snprintf(out.text, sizeof out.text, "%s%d:%02d:%0*.*f", sign, minutes / 60, minutes % 60,
                   width, decimals, fmod(rounded, 60));
    else
        g_snprintf(out.text, sizeof out.text, "%s%02d:%0*.*f", sign, minutes, width, decimals,
                   fmod(rounded, 60));
    return out;
}

BvShortText bv_text_amount(double value)
{
    BvShortText out;
    double size = fabs(value);
    g_snprintf(out.text, sizeof out.text, size >= 100 && size < 1e7 ? "%s%.0f" : "%s%.3g",
               value < 0 ? "−" : "", size);
    return out;
}

int bv_choice_find(const BvChoice *choices, const char *id, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    for (int i = 0; choices[i].id; i++) {
        if (g_ascii_strcasecmp(choices[i].id, id) == 0)
            return i;
        g_string_append_printf(known, "%s%s", i ? ", " : "", choices[i].id);
    }
    g_set_error(error, BV_ERROR, BV_ERROR_USAGE, _("“%s” is none of: %s"), id, known->str);
    return -1;
}

int bv_choice_or_first(const BvChoice *choices, const char *id)
{
    int index = bv_choice_find(choices, id, NULL);
    return MAX(index, 0);
}

double bv_round_nicely(double positive)
{
    double power = pow(10, floor(log10(positive))), leading = positive / power;
    return power * (leading < 1.5 ? 1 : leading < 3.5 ? 2 : leading < 7.5 ? 5 : 10);
}

double bv_ceil_nicely(double positive)
{
    static const double steps[] = {1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8};
    double power = pow(10, floor(log10(positive)));
    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++)
        if (steps[i] * power >= positive)
            return steps[i] * power;
    return 10 * power;
}

BvShortText bv_text_whole(double value)
{
    BvShortText text;
    g_snprintf(text.text, sizeof text.text, "%s%.0f", round(value) < 0 ? "−" : "",
               fabs(round(value)));
    return text;
}

char *bv_text_capitalise(const char *text)
{
    char capital[8] = {0};
    g_unichar_to_utf8(g_unichar_totitle(g_utf8_get_char(text)), capital);
    return g_strconcat(capital, *text ? g_utf8_next_char(text) : "", NULL);
}
