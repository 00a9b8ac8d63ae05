#include "detect/seizures.h"

#include "base/error.h"
#include "detect/ictal-peaks.h"

#define LEAST_SECONDS 10
#define LONGEST_PAUSE_S 2.5
#define LARGEST_STEP 2 /* bins from one second to the next */
#define EVOLUTION_S 4  /* over which frequency and power are averaged */
#define LEAST_CHANGE_HZ 1
#define LEAST_HZ_RATIO 1.15 /* which slow rhythms reach first */
#define LEAST_POWER_RATIO 4
#define JOINING_S 10
#define LONGEST_HOLD_S 300 /* after that, even a seizure becomes the background */
#define ENOUGH_SEARCHED 0.75

/* One rhythm that lasted and evolved. */
typedef struct {
    BvSeizure seizure;
    double energy; /* weighted by frequency, or the slow waves at its end would always win */
} Run;

struct BvSeizureFinder {
    BvIctalBackground *background;
    double least_rise;

    GMutex lock;       /* of what follows */
    GPtrArray *tracks; /* each a GArray of BvIctalPeak: a rhythm that may go on */
    GArray *runs;      /* Run, of the tracks that have ended */
    double searched_s;
};

#define PEAK(track, i) (&g_array_index(track, BvIctalPeak, i))
#define LAST_PEAK(track) PEAK(track, (track)->len - 1)

BvSeizureFinder *bv_seizure_finder_new(double least_rise)
{
    BvSeizureFinder *finder = g_new0(BvSeizureFinder, 1);
    finder->background = bv_ictal_background_new();
    finder->least_rise = least_rise;
    g_mutex_init(&finder->lock);
    finder->tracks = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    finder->runs = g_array_new(FALSE, FALSE, sizeof(Run));
    return finder;
}

void bv_seizure_finder_free(BvSeizureFinder *finder)
{
    bv_ictal_background_free(finder->background);
    g_mutex_clear(&finder->lock);
    g_ptr_array_unref(finder->tracks);
    g_array_unref(finder->runs);
    g_free(finder);
}

static double hz_of(const BvIctalPeak *peak)
{
    return bv_spectrum_hz(peak->bin);
}

static double log_hz_of(const BvIctalPeak *peak)
{
    return log2(hz_of(peak));
}

static double log_power_of(const BvIctalPeak *peak)
{
    return log2f(peak->power);
}

static double mean_from(const GArray *track, guint first, double (*value)(const BvIctalPeak *))
{
    double sum = 0;
    for (guint i = first; i < first + EVOLUTION_S; i++)
        sum += value(PEAK(track, i));
    return sum / EVOLUTION_S;
}

/* The range of the moving mean, without `trimmed` seconds at each end. */
static double change_of(const GArray *track, guint trimmed, double (*value)(const BvIctalPeak *))
{
    double low = INFINITY, high = -INFINITY;
    for (guint i = trimmed; i + EVOLUTION_S + trimmed <= track->len; i++) {
        double mean = mean_from(track, i, value);
        low = MIN(low, mean);
        high = MAX(high, mean);
    }
    return high - low;
}

/* Any rhythm seems to grow as it enters the window, so its first and last power do not count. */
static gboolean is_ictal(const GArray *track)
{
    guint n_explained = 0;
    for (guint i = 0; i < track->len; i++)
        n_explained += PEAK(track, i)->is_explained;
    return track->len >= LEAST_SECONDS && 2 * n_explained < track->len &&
           (change_of(track, 0, hz_of) >= LEAST_CHANGE_HZ ||
            change_of(track, 1, log_power_of) >= log2(LEAST_POWER_RATIO) ||
            change_of(track, 0, log_hz_of) >= log2(LEAST_HZ_RATIO));
}

static const char *commonest_row(const GArray *track)
{
    g_autoptr(GHashTable) counts = g_hash_table_new(NULL, NULL);
    const char *best = NULL;
    for (guint i = 0, most = 0; i < track->len; i++) {
        const char *row = PEAK(track, i)->row;
        guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, row)) + 1;
        g_hash_table_insert(counts, (gpointer)row, GUINT_TO_POINTER(count));
        if (count > most) {
            most = count;
            best = row;
        }
    }
    return best;
}

static void add_if_ictal(GArray *runs, const GArray *track)
{
    if (!is_ictal(track))
        return;
    g_autofree double *rises = g_new(double, track->len);
    Run run = {{{PEAK(track, 0)->time.from_s, LAST_PEAK(track)->time.to_s},
                mean_from(track, 0, hz_of),
                mean_from(track, track->len - EVOLUTION_S, hz_of),
                .row = commonest_row(track)}};
    for (guint i = 0; i < track->len; i++) {
        rises[i] = PEAK(track, i)->rise;
        run.energy += PEAK(track, i)->power * hz_of(PEAK(track, i));
    }
    run.seizure.rise = bv_quantile((int)track->len, rises, 0.5);
    g_array_append_val(runs, run);
}

/* Gives whether a seizure is under way. */
static gboolean end_tracks(BvSeizureFinder *finder, double now_s)
{
    gboolean is_under_way = FALSE;
    for (guint i = 0; i < finder->tracks->len;) {
        const GArray *track = finder->tracks->pdata[i];
        if (now_s - LAST_PEAK(track)->time.to_s > LONGEST_PAUSE_S) {
            add_if_ictal(finder->runs, track);
            g_ptr_array_remove_index(finder->tracks, i);
        } else {
            is_under_way |= track->len < LONGEST_HOLD_S && is_ictal(track);
            i++;
        }
    }
    return is_under_way;
}

/* The strongest peak within `reach` of a bin, or NULL. It and its neighbours are then used up. */
static const BvIctalPeak *claim(BvIctalPeak *peaks, int bin, int reach)
{
    BvIctalPeak *best = NULL;
    for (int k = MAX(bin - reach, 0); k <= MIN(bin + reach, BV_END_ICTAL_BIN - 1); k++)
        if (peaks[k].strength >= 1 && (!best || peaks[k].strength > best->strength))
            best = &peaks[k];
    for (int k = 0; best && k < BV_END_ICTAL_BIN; k++)
        if (ABS(k - best->bin) <= LARGEST_STEP)
            peaks[k].strength = 0;
    return best;
}

/* The older tracks choose first, and each peak that is left starts a new one. */
static void extend_tracks(GPtrArray *tracks, BvIctalPeak *peaks)
{
    const BvIctalPeak *peak;
    for (guint i = 0; i < tracks->len; i++) {
        GArray *track = tracks->pdata[i];
        peak = claim(peaks, LAST_PEAK(track)->bin, LARGEST_STEP);
        if (peak)
            g_array_append_vals(track, peak, 1);
    }
    while ((peak = claim(peaks, 0, BV_END_ICTAL_BIN)))
        g_ptr_array_add(tracks,
                        g_array_append_vals(g_array_new(FALSE, FALSE, sizeof *peak), peak, 1));
}

void bv_seizure_finder_take(const BvSecond *second, gpointer data)
{
    BvSeizureFinder *finder = data;
    if (second->is_missing)
        return;
    g_mutex_lock(&finder->lock);
    gboolean is_under_way = end_tracks(finder, second->time.from_s - BV_STEADY_LAG_S);
    bv_ictal_background_follow(finder->background, second, is_under_way);
    BvIctalPeak peaks[BV_END_ICTAL_BIN];
    if (bv_ictal_peaks_find(finder->background, second, finder->least_rise, peaks)) {
        finder->searched_s += bv_interval_length(second->time);
        extend_tracks(finder->tracks, peaks);
    }
    g_mutex_unlock(&finder->lock);
}

static int compare_onsets(gconstpointer a, gconstpointer b)
{
    double x = ((const Run *)a)->seizure.span.from_s, y = ((const Run *)b)->seizure.span.from_s;
    return (x > y) - (x < y);
}

/* A rhythm, its harmonics and the one that follows it are one seizure. */
static GArray *join(GArray *runs)
{
    GArray *seizures = g_array_new(FALSE, FALSE, sizeof(BvSeizure));
    g_array_sort(runs, compare_onsets);
    const Run *all = (const Run *)runs->data;
    for (guint i = 0; i < runs->len;) {
        const Run *strongest = &all[i];
        BvInterval span = all[i].seizure.span;
        for (; i < runs->len && all[i].seizure.span.from_s <= span.to_s + JOINING_S; i++) {
            span.to_s = MAX(span.to_s, all[i].seizure.span.to_s);
            strongest = all[i].energy > strongest->energy ? &all[i] : strongest;
        }
        BvSeizure seizure = strongest->seizure;
        seizure.span = span;
        g_array_append_val(seizures, seizure);
    }
    return seizures;
}

GArray *bv_seizure_finder_read(BvSeizureFinder *finder, double *searched_s)
{
    g_mutex_lock(&finder->lock);
    g_autoptr(GArray) runs = g_array_copy(finder->runs);
    for (guint i = 0; i < finder->tracks->len; i++)
        add_if_ictal(runs, finder->tracks->pdata[i]);
    *searched_s = finder->searched_s;
    g_mutex_unlock(&finder->lock);
    return join(runs);
}

const char *bv_seizures_caution(void)
{
    return _("This is not a seizure alarm: it misses some seizures, and some of its suggestions "
             "are not seizures. It has been tested on little more than 21 seizures of 6 adults and "
             "two hours of other EEG.");
}

char *bv_seizures_describe_coverage(const BvWiring *wiring, double searched_s)
{
    if (wiring->contacts)
        return g_strdup(_("The search is made for scalp EEG. It misses the fast onsets that "
                          "intracranial electrodes show."));
    double recorded_s = 0;
    for (int s = 0; s < wiring->recording->n_segments; s++)
        recorded_s += wiring->recording->segments[s].duration_s;
    if (searched_s >= ENOUGH_SEARCHED * recorded_s)
        return NULL;
    return g_strdup_printf(_("Only %.0f of %.0f s could be searched. The search skips flat "
                             "stretches, and needs 20 s of EEG before a seizure."),
                           searched_s, recorded_s);
}
