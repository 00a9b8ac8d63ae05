/* One run of a command: the options that commands share, and the recording that they open. */
#pragma once

#include "base/error.h"
#include "base/json.h"
#include "inverse/montages.h"
#include "notebook/timeline.h"
#include "notebook/work.h"
#include "render/map-set.h"

typedef struct BvCall BvCall;

typedef enum {
    BV_TAKES_RECORDING = 1 << 0, /* one FILE, which is opened before the command runs */
    BV_TAKES_OUTPUT = 1 << 1,
    BV_TAKES_NAME = 1 << 2,   /* one word in place of FILE */
    BV_TAKES_AIM = 1 << 3,    /* the beamformer's options */
    BV_TAKES_WAVE = 1 << 6,   /* those that say which wave is meant */
    BV_TAKES_LOOK = 1 << 4,   /* the maps' options */
    BV_UNFILTERED = 1 << 5,   /* unless filters are asked for */
    BV_AS_MEASURED = 1 << 7,  /* it cannot use --clean */
    BV_NAMES_PLACES = 1 << 8, /* so the atlas is read while it starts */
} BvCommandFlags;

typedef struct {
    const char *name;
    const char *usage, *summary, *example; /* the summary awaits gettext */
    BvCommandFlags flags;
    const GOptionEntry *options; /* may be NULL */
    gboolean (*run)(BvCall *call, GError **error);
} BvCommand;

extern const BvCommand bv_info_command, bv_export_command, bv_map_command, bv_page_command,
    bv_leadfield_command, bv_beamform_command, bv_places_command, bv_simulate_command,
    bv_marks_command, bv_montages_command, bv_spectrogram_command, bv_study_command,
    bv_localize_command, bv_compare_command, bv_stimuli_command, bv_enhance_command,
    bv_detect_command, bv_review_command, bv_report_command, bv_background_command,
    bv_train_command, bv_seizures_command, bv_trends_command, bv_evolution_command;

/* Options that several commands take. */
typedef struct {
    BvCommandFlags flag; /* 0 if every command does */
    const char *title;   /* for the manual page */
    const GOptionEntry *options;
} BvOptionSet;

/* Ends with NULL options. */
extern const BvOptionSet bv_option_sets[];

static inline gboolean bv_command_takes(const BvCommand *command, const BvOptionSet *set)
{
    return (command->flags & set->flag) == set->flag;
}

/* Its own and the shared ones, as GOptionEntry, with a zeroed one after the last. */
GArray *bv_command_options(const BvCommand *command);

struct BvCall {
    const char *operand;
    const char *output; /* NULL without -o */
    gboolean wants_json;
    JsonObject *result; /* printed with --json */
    BvFilterSettings filters;
    double skull_ratio;
    BvHead *head;         /* of the wiring */
    BvHeadKind head_kind; /* from --head; a recording may have another, which its wiring gives */
    BvElectrodes *electrodes; /* NULL for the built-in sites */
    BvWiring *wiring;         /* of the recording, once it is open */
    const char *blamed;       /* the file that an input error is about */
    GPtrArray *warnings;
    BvWork *work;     /* of the recording that was opened last; empty with --ignore-saved */
    BvWork *notebook; /* private: see bv_call_notebook */
};

/* Parses the arguments after the command's name, runs it, reports, and gives the exit status. */
int bv_call_run(const BvCommand *command, int argc, char **argv);

/* Opens a recording with the shared options, and reports its warnings. */
BvWiring *bv_call_open(BvCall *call, const char *path, GError **error);
/* Warns of missing samples anywhere in the recording, and not only of those that are read. */
gboolean bv_call_survey(BvCall *call, GError **error);
/* The one that --montage names. */
BvMontage *bv_call_montage(BvCall *call, GError **error);
/* The saved work of the command's recording, to change or to rely on. Unlike `work`, it is there
 * with --ignore-saved, and fails if the notebook is damaged. */
BvWork *bv_call_notebook(const BvCall *call, GError **error);
/* The recording's own annotations, and the reader's marks. */
BvTimeline *bv_call_timeline(BvCall *call, GError **error);

void bv_call_warn(BvCall *call, const char *sentence);
/* A line for people, left out with --json. */
void bv_call_say(const BvCall *call, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Each of these leaves its result as it is if `text` is NULL, and names `flag` in a usage error. */
gboolean bv_option_number(const char *flag, const char *text, double least, double most,
                          double *number, GError **error);
gboolean bv_option_choice(const char *flag, const char *text, const BvChoice *choices, int *index,
                          GError **error);
gboolean bv_option_direction(const char *flag, const char *text, BvVec3 *direction, GError **error);
/* Under the scalp, from --xyz or --at; `is_given` says whether there was one. */
gboolean bv_option_place(const char *xyz, const char *at, BvVec3 *place, gboolean *is_given,
                         GError **error);
/* The same in the contacts' own axes, wherever it lies. */
gboolean bv_option_contact_place(const char *xyz, const char *at, BvVec3 *place, gboolean *is_given,
                                 GError **error);
/* The same for the wiring's head, where a source can lie. */
gboolean bv_option_place_in(const BvWiring *wiring, const char *xyz, const char *at, BvVec3 *place,
                            gboolean *is_given, GError **error);
gboolean bv_option_interval(const char *from, const char *to, const BvRecording *recording,
                            BvInterval *interval, GError **error);
/* Appends the numbers of a list with commas to an array of double. */
gboolean bv_option_times(const char *flag, const char *text, GArray *times, GError **error);
gboolean bv_option_required(const char *flag, const void *value, GError **error);

#define BV_LATEST_S 1e9
#define BV_TEXT_OPTION(name, variable, help, argument)               \
    {                                                                \
        name, 0, 0, G_OPTION_ARG_STRING, &(variable), help, argument \
    }
/* May be given several times; fills a GStrv. */
#define BV_LIST_OPTION(name, variable, help, argument)                     \
    {                                                                      \
        name, 0, 0, G_OPTION_ARG_STRING_ARRAY, &(variable), help, argument \
    }
#define BV_FLAG_OPTION(name, variable, help)                   \
    {                                                          \
        name, 0, 0, G_OPTION_ARG_NONE, &(variable), help, NULL \
    }
#define BV_PLACE_OPTIONS(xyz, at)                                                              \
    BV_TEXT_OPTION("xyz", xyz,                                                                 \
                   N_("The place in mm: x right, y nose, z up, or in the contacts’ axes"),     \
                   "X,Y,Z"),                                                                   \
        BV_TEXT_OPTION("at", at, N_("The place as two angles and an eccentricity up to 0.87"), \
                       "THETA,PHI,E")
