/* One target for each parser. An input is the contents of the target's files with FUZZ_BREAK
 * between them; it is written to a folder and read through the public interface. */
#pragma once

#include <glib.h>

#define FUZZ_BREAK "\n--8<--\n"

/* An MFF's files after its two signals. */
#define FUZZ_MFF_TEXTS                                                                            \
    "info1.xml", "epochs.xml", "info.xml", "Events_a.xml", "sensorLayout.xml", "coordinates.xml", \
        "info2.xml", "pnsSet.xml", "categories.xml", "subject.xml"

typedef struct {
    const char *name;
    const char *files[16]; /* the first is opened */
    /* Aborts if the result breaks a promise. TRUE if the files were accepted. */
    gboolean (*exercise)(const char *path, GError **error);
    /* Adds valid inputs, as GStrings. It may use `scratch_path`. */
    void (*seed)(GPtrArray *seeds, const char *scratch_path);
} FuzzTarget;

/* Up to a NULL name. */
extern const FuzzTarget fuzz_targets[];

gboolean fuzz_run(const FuzzTarget *target, const char *folder, const guchar *data, gsize size);
GPtrArray *fuzz_seeds(const FuzzTarget *target, const char *folder);

void seed_edf(GPtrArray *seeds, const char *scratch_path);
void seed_brainvision(GPtrArray *seeds, const char *scratch_path);
void seed_eeglab(GPtrArray *seeds, const char *scratch_path);
void seed_nihon_kohden(GPtrArray *seeds, const char *scratch_path);
void seed_persyst(GPtrArray *seeds, const char *scratch_path);
void seed_curry(GPtrArray *seeds, const char *scratch_path);
void seed_mff(GPtrArray *seeds, const char *scratch_path);
void seed_egi_raw(GPtrArray *seeds, const char *scratch_path);
void seed_fif(GPtrArray *seeds, const char *scratch_path);
void seed_text(GPtrArray *seeds, const char *scratch_path);
void seed_bids(GPtrArray *seeds, const char *scratch_path);
void seed_electrodes(GPtrArray *seeds, const char *scratch_path);
void seed_notebook(GPtrArray *seeds, const char *scratch_path);
void seed_montage(GPtrArray *seeds, const char *scratch_path);
void seed_template(GPtrArray *seeds, const char *scratch_path);
void seed_nifti(GPtrArray *seeds, const char *scratch_path);
