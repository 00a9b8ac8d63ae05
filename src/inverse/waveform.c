#include "inverse/waveform.h"

#include "base/error.h"
#include "base/matrix.h"
#include "base/table.h"
#include "base/text.h"

#include <math.h>

#define FEWEST_SAMPLES 5
#define LONGEST_S 60
#define MOST_JITTER 0.3 /* of a step; allows for times that were rounded */

BvWaveform *bv_waveform_new(double rate_hz, int count)
{
    BvWaveform *waveform = g_new(BvWaveform, 1);
    *waveform = (BvWaveform){rate_hz, count, g_new0(double, count + 1)};
    return waveform;
}

void bv_waveform_free(BvWaveform *waveform)
{
    g_free(waveform->samples);
    g_free(waveform);
}

static gboolean read_cell(const BvTable *table, const char *cell, GArray *numbers, GError **error)
{
    double number;
    if (!bv_text_to_number(cell, &number))
        return bv_fail(error, BV_ERROR_INPUT, _("Line %u of the template has “%s” for a number"),
                       bv_lines_number(table->lines), cell);
    g_array_append_val(numbers, number);
    return TRUE;
}

static gboolean read_columns(const char *path, GArray *times, GArray *values, GError **error)
{
    g_autoptr(BvTable) table = bv_table_open(path, error);
    int time_column = -1, value_column = -1;
    if (!table)
        return FALSE;
    for (GStrv row; (row = bv_table_next(table));) {
        if (bv_table_is_comment(row))
            continue;
        if (time_column < 0 || value_column < 0) { /* titles may stand above the heading */
            time_column = bv_table_column(row, "time_s");
            value_column = bv_table_column(row, "template");
        } else if (!read_cell(table, bv_table_cell(row, time_column), times, error) ||
                   !read_cell(table, bv_table_cell(row, value_column), values, error)) {
            return FALSE;
        }
    }
    return bv_lines_check(table->lines, error) &&
           (MIN(time_column, value_column) >= 0 ||
            bv_fail(error, BV_ERROR_INPUT, _("A template needs the columns time_s and template")));
}

BvWaveform *bv_waveform_read(const char *path, GError **error)
{
    g_autoptr(GArray) times = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(double));
    if (!read_columns(path, times, values, error))
        return NULL;
    int count = (int)times->len;
    if (count < FEWEST_SAMPLES)
        return bv_refuse(error, _("A template needs at least %d samples, and this one has %d"),
                         FEWEST_SAMPLES, count);
    const double *time_s = (const double *)times->data;
    double step_s = (time_s[count - 1] - time_s[0]) / (count - 1);
    for (int i = 0; i < count; i++)
        if (!(fabs(time_s[i] - time_s[0] - i * step_s) < MOST_JITTER * step_s))
            return bv_refuse(error, _("The template’s times do not rise in even steps"));
    if (count * step_s > LONGEST_S)
        return bv_refuse(error, _("The template lasts %g s. Are its times in seconds?"),
                         count * step_s);
    gboolean has_zero = time_s[0] < 0 && time_s[count - 1] > 0;
    int middle = has_zero ? (int)lround(-time_s[0] / step_s) : count / 2;
    int reach = MAX(middle, count - 1 - middle);
    BvWaveform *waveform = bv_waveform_new(1 / step_s, 2 * reach + 1);
    for (int i = 0; i < waveform->count; i++)
        waveform->samples[i] =
            g_array_index(values, double, CLAMP(middle - reach + i, 0, count - 1));
    return waveform;
}

/* A triangular kernel: linear interpolation, widened against aliases where the rate falls. */
static double value_at(const BvWaveform *waveform, double index, double width)
{
    double sum = 0, weights = 0;
    index = CLAMP(index, 0, waveform->count - 1);
    for (int i = (int)MAX(ceil(index - width), 0); i < waveform->count && i <= index + width; i++) {
        double weight = 1 - fabs(i - index) / width;
        sum += weight * waveform->samples[i];
        weights += weight;
    }
    return sum / weights;
}

BvWaveform *bv_waveform_fit(const BvWaveform *waveform, double rate_hz, int count)
{
    BvWaveform *fitted = bv_waveform_new(rate_hz, count);
    double step = waveform->rate_hz / rate_hz;
    int middle = count / 2, own_middle = waveform->count / 2;
    for (int i = 0; i < count; i++)
        fitted->samples[i] = value_at(waveform, own_middle + (i - middle) * step, MAX(step, 1));
    double mean = bv_mean(count, fitted->samples);
    for (int i = 0; i < count; i++)
        fitted->samples[i] -= mean;
    return fitted;
}
