/* Do two groups of events come from one place? Each event is scanned on its own, without the
 * contacts that were just stimulated, so that each group becomes a cloud of places. */
#pragma once

#include "stimulation/averaging.h"
#include "stimulation/likeness.h"

#define BV_MOST_COMPARED 100 /* of a group; of more, so many are taken, evenly spread */

typedef enum {
    BV_TEMPLATE_OWN,    /* each group's average */
    BV_TEMPLATE_FIRST,  /* the first group's, for both */
    BV_TEMPLATE_SECOND, /* the second's */
    BV_TEMPLATE_EVENT,  /* the event at `template_s` */
    BV_TEMPLATE_GIVEN,
} BvTemplateChoice;

typedef struct {
    const char *texts[2]; /* of each group's marks; NULL for the delayed responses, to be found */
    /* Its annotations hold the groups' marks too. Unless responses are wanted, artefacts are sought
     * only on request, and on the scalp marks are taken for stimuli only if they are named. */
    BvStimulusSearch stimuli;
    BvLocalizer method;
    BvFilterSettings filters;
    double grid_mm; /* 0 for the default */
    BvTemplateChoice template_choice;
    double template_s;
    const BvWaveform *template;
} BvCompareRequest;

typedef struct {
    double time_s; /* after alignment */
    BvVec3 position;
    double explained, confidence_mm;
    GPtrArray *left_out; /* the stimulated contacts */
} BvPlacedEvent;

typedef struct {
    char *name;
    guint n_found;  /* before any were left out */
    GArray *events; /* BvPlacedEvent; at least one */
    BvVec3 centre;
    double spread_mm; /* the median distance from the centre; NaN for a single event */
    double explained; /* the events' median */
    BvMeanWave average;
} BvComparedGroup;

/* It never changes once made, and any thread may read it. */
typedef struct {
    BvWiring *wiring;
    BvHead *head;
    BvLocalizer method;
    BvFilterSettings filters;
    BvTemplateChoice template_choice;
    guint n_stimuli;
    GArray *found_marks; /* from bv_responses_annotate; NULL unless responses were sought */
    BvComparedGroup groups[2];
    double distance_mm; /* between the centres */
    double chance; /* of so large a distance, if the groups were one; NaN if they are too small */
    BvLikeness likeness;
    GPtrArray *warnings; /* sentences */
} BvComparison;

/* On every core. `progress` may be NULL. */
BvComparison *bv_compare(BvHead *head, const BvCompareRequest *request, const BvProgress *progress,
                         GError **error);
BvComparison *bv_comparison_ref(BvComparison *comparison);
void bv_comparison_unref(BvComparison *comparison);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvComparison, bv_comparison_unref)

gboolean bv_localizer_takes_template(BvLocalizer method);
