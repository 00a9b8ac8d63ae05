/* What a mark is about, judged from its text, in English or in the reader's language. */
#pragma once

#include "notebook/mark.h"

typedef enum {
    BV_TOPIC_FINDING, /* anything that is none of the others */
    BV_TOPIC_SEIZURE,
    BV_TOPIC_ARTEFACT,
    BV_TOPIC_STATE, /* eyes open, eyes closed or sleep */
} BvMarkTopic;

BvMarkTopic bv_mark_topic(const char *text);

static inline gboolean bv_mark_is_episode(const BvMark *mark)
{
    return mark->duration_s > 0 && bv_mark_topic(mark->text) == BV_TOPIC_SEIZURE;
}
