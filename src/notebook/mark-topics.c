#include "notebook/mark-topics.h"

#include "base/error.h"

/* Translators: words after which a mark such as "No seizure", "Before the seizure" or "Spike or
 * artefact" is neither a seizure nor an artefact. Keep the bars. */
#define QUALIFIERS N_("no|not|or|without|pre|post|before|after")

static gboolean is_qualified(const char *text)
{
    g_autofree char *pattern = g_strdup_printf("\\b(%s|%s)\\b", QUALIFIERS, _(QUALIFIERS));
    return g_regex_match_simple(pattern, text, G_REGEX_CASELESS, 0);
}

static gboolean holds(const char *folded, const char *english)
{
    g_autofree char *word = g_utf8_casefold(english, -1), *own = g_utf8_casefold(_(english), -1);
    return strstr(folded, word) || strstr(folded, own);
}

BvMarkTopic bv_mark_topic(const char *text)
{
    static const char *const states[] = {N_("Eyes open"), N_("Eyes closed"), N_("Sleep")};
    for (gsize i = 0; i < G_N_ELEMENTS(states); i++)
        if (!g_ascii_strcasecmp(text, states[i]) || !g_ascii_strcasecmp(text, _(states[i])))
            return BV_TOPIC_STATE;
    g_autofree char *folded = g_utf8_casefold(text, -1);
    BvMarkTopic topic = holds(folded, N_("Seizure")) ? BV_TOPIC_SEIZURE
                        : holds(folded, N_("Artefact")) || strstr(folded, "artifact")
                            ? BV_TOPIC_ARTEFACT
                            : BV_TOPIC_FINDING;
    return topic != BV_TOPIC_FINDING && is_qualified(text) ? BV_TOPIC_FINDING : topic;
}
