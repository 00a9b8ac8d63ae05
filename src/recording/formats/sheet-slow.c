/* Text recordings: channels that are slower than the rows, so that their empty cells are no loss.
 */
#include "recording/formats/sheet.h"

#include "base/error.h"
#include "recording/labels.h"

#include <errno.h>
#include <math.h>

#define LONGEST_SLOW_RUN 8
#define FEWEST_SLOW_RUNS 4
#define ROWS_IN_A_BATCH 1024

void bv_sheet_count_cell(BvSheetFilling *filling, double value)
{
    filling->run = isnan(value) ? 0 : filling->run + 1;
    if (filling->run == 0)
        return;
    if (filling->n_values++ == 0)
        filling->held = value;
    filling->n_runs += filling->run == 1;
    filling->longest_run = MAX(filling->longest_run, filling->run);
}

static gboolean is_sensor(const BvChannel *channel)
{
    return channel->kind == BV_CHANNEL_OTHER || bv_label_kind(channel->label) == BV_CHANNEL_OTHER;
}

/* A channel that loses samples has long runs of values between the losses. */
static gboolean is_slow(const BvChannel *channel, const BvSheetFilling *filling, gint64 n_rows)
{
    if (filling->longest_run > LONGEST_SLOW_RUN)
        return FALSE;
    return is_sensor(channel) ? 2 * filling->n_values <= n_rows || filling->n_runs > 2
                              : filling->n_runs >= FEWEST_SLOW_RUNS;
}

static gboolean hold(const BvRaw *raw, const GArray *slow, BvSheetFilling *fillings, FILE *spool)
{
    gsize row_bytes = raw->width * sizeof(double);
    g_autofree double *values = g_malloc_n(ROWS_IN_A_BATCH, row_bytes);
    for (gint64 first = 0; first < raw->n_samples; first += ROWS_IN_A_BATCH) {
        gsize count = MIN(raw->n_samples - first, ROWS_IN_A_BATCH);
        off_t offset = (off_t)(first * row_bytes);
        if (fseeko(spool, offset, SEEK_SET) != 0 || fread(values, row_bytes, count, spool) != count)
            return FALSE;
        for (double *row = values; row < values + count * raw->width; row += raw->width)
            for (guint k = 0; k < slow->len; k++) {
                int i = g_array_index(slow, int, k);
                row[i] = fillings[i].held = isnan(row[i]) ? fillings[i].held : row[i];
            }
        if (fseeko(spool, offset, SEEK_SET) != 0 ||
            fwrite(values, row_bytes, count, spool) != count)
            return FALSE;
    }
    return TRUE;
}

gboolean bv_sheet_hold_slow_channels(BvRecording *recording, BvSheetFilling *fillings, FILE *spool,
                                     GError **error)
{
    const BvRaw *raw = recording->parser_state;
    g_autoptr(GArray) slow = g_array_new(FALSE, FALSE, sizeof(int));
    g_autoptr(GPtrArray) voltages = g_ptr_array_new();
    for (int i = 0; i < recording->n_channels; i++) {
        if (!is_slow(&recording->channels[i], &fillings[i], raw->n_samples))
            continue;
        g_array_append_val(slow, i);
        if (!is_sensor(&recording->channels[i]))
            g_ptr_array_add(voltages, recording->channels[i].label);
    }
    bv_recording_warn_about(
        recording,
        _("These channels have a value only every few rows, so each value is held until the next"),
        voltages);
    return slow->len == 0 || hold(raw, slow, fillings, spool) ||
           bv_fail(error, BV_ERROR_INPUT, _("The file cannot be read: %s"), g_strerror(errno));
}
