/* The same as samples.h, for the formats of dense caps: EGI's, Curry and FIF. */
#pragma once

#include "recording/samples.h"

/* As 'h', 'i', 'f' or 'd': an integer of 16 or 32 bits, a float or a double. */
void add_value(GString *bytes, char type, gboolean is_big_endian, double value);

typedef struct {
    int version; /* an odd one has four segments, of the categories "rare" and "often" in turn */
    int bits, range;
    gboolean has_pause; /* before sample 120 */
} EgiRaw;

/* The code "stim" is set at sample 20, and from sample 160 for 10. */
GString *make_egi_raw(EgiRaw kind);

/* Blocks of 50, 50 and `last` samples; the second has no header of its own. */
GString *make_mff_signal(int n_channels, char type, int rate_hz, int last);
/* The XML file of that name. info1.xml has gains of 0.5; the net is Fp1, F3, Cz and a reference
 * without a channel; the third block starts at 10 s; info2.xml and pnsSet.xml have two inputs. */
GString *make_mff_text(const char *name);

typedef struct {
    gboolean is_text, is_by_channel, is_big_endian;
    int n_epochs; /* 0 for continuous data */
} Curry;

GString *make_curry_parameters(Curry kind);
/* Fp1 and F3 with positions, and Cz among the others. */
GString *make_curry_labels(void);
GString *make_curry_samples(Curry kind);
/* Type 2 at sample 20, and type 7 with the remark "Eyes open" from sample 150 for 25. */
GString *make_curry_events(void);

typedef struct {
    char type;         /* of the samples, as for add_value; 'f' if 0 */
    int from, to;      /* the samples that it holds, in buffers of 50; `to` is all if 0 */
    int skipped;       /* buffers, before sample 100 */
    gboolean has_more; /* a MEG channel first, and a trigger last that is 5 from sample 48 for 4 */
    gboolean has_epochs; /* of 50 samples, 10 of them before the events "left" and 2 in turn */
    gboolean is_rereferenced;
    const char *note;   /* at 0.25 s for 0.5 s */
    double note_lead_s; /* moves it earlier */
    const char *bad;
    const char *previous, *next; /* parts; "" is given by the number 1 instead of a name */
} Fif;

/* It starts 10 s after 2021-03-17 14:05:09 UTC, and a digital step is 0.5 µV. */
GString *make_fif(Fif kind);
/* Takes `bytes`. */
GString *gzipped(GString *bytes);
