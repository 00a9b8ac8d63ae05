#include "anatomy/regions.h"

#include "base/error.h"

#define MOST_LISTED 8

const BvChoice bv_lobe_choices[] = {{"none", N_("deep")},
                                    {"frontal", N_("frontal")},
                                    {"temporal", N_("temporal")},
                                    {"parietal", N_("parietal")},
                                    {"occipital", N_("occipital")},
                                    {"insula", N_("insular")},
                                    {NULL, NULL}};

/* One for each pair. The cingulate and the mesial temporal regions go with the lobe around them. */
static const struct {
    const char *id, *name;
    BvLobe lobe;
} pairs[BV_N_REGIONS / 2] = {
    {"Precentral", N_("precentral gyrus"), BV_LOBE_FRONTAL},
    {"Frontal_Sup", N_("superior frontal gyrus"), BV_LOBE_FRONTAL},
    {"Frontal_Sup_Orb", N_("superior orbitofrontal cortex"), BV_LOBE_FRONTAL},
    {"Frontal_Mid", N_("middle frontal gyrus"), BV_LOBE_FRONTAL},
    {"Frontal_Mid_Orb", N_("middle orbitofrontal cortex"), BV_LOBE_FRONTAL},
    {"Frontal_Inf_Oper", N_("inferior frontal gyrus (opercular)"), BV_LOBE_FRONTAL},
    {"Frontal_Inf_Tri", N_("inferior frontal gyrus (triangular)"), BV_LOBE_FRONTAL},
    {"Frontal_Inf_Orb", N_("inferior orbitofrontal cortex"), BV_LOBE_FRONTAL},
    {"Rolandic_Oper", N_("Rolandic operculum"), BV_LOBE_FRONTAL},
    {"Supp_Motor_Area", N_("supplementary motor area"), BV_LOBE_FRONTAL},
    {"Olfactory", N_("olfactory cortex"), BV_LOBE_FRONTAL},
    {"Frontal_Sup_Medial", N_("mesial superior frontal gyrus"), BV_LOBE_FRONTAL},
    {"Frontal_Med_Orb", N_("mesial orbitofrontal cortex"), BV_LOBE_FRONTAL},
    {"Rectus", N_("gyrus rectus"), BV_LOBE_FRONTAL},
    {"Insula", N_("insula"), BV_LOBE_INSULA},
    {"Cingulum_Ant", N_("anterior cingulate gyrus"), BV_LOBE_FRONTAL},
    {"Cingulum_Mid", N_("middle cingulate gyrus"), BV_LOBE_FRONTAL},
    {"Cingulum_Post", N_("posterior cingulate gyrus"), BV_LOBE_PARIETAL},
    {"Hippocampus", N_("hippocampus"), BV_LOBE_TEMPORAL},
    {"ParaHippocampal", N_("parahippocampal gyrus"), BV_LOBE_TEMPORAL},
    {"Amygdala", N_("amygdala"), BV_LOBE_TEMPORAL},
    {"Calcarine", N_("calcarine cortex"), BV_LOBE_OCCIPITAL},
    {"Cuneus", N_("cuneus"), BV_LOBE_OCCIPITAL},
    {"Lingual", N_("lingual gyrus"), BV_LOBE_OCCIPITAL},
    {"Occipital_Sup", N_("superior occipital gyrus"), BV_LOBE_OCCIPITAL},
    {"Occipital_Mid", N_("middle occipital gyrus"), BV_LOBE_OCCIPITAL},
    {"Occipital_Inf", N_("inferior occipital gyrus"), BV_LOBE_OCCIPITAL},
    {"Fusiform", N_("fusiform gyrus"), BV_LOBE_TEMPORAL},
    {"Postcentral", N_("postcentral gyrus"), BV_LOBE_PARIETAL},
    {"Parietal_Sup", N_("superior parietal lobule"), BV_LOBE_PARIETAL},
    {"Parietal_Inf", N_("inferior parietal lobule"), BV_LOBE_PARIETAL},
    {"SupraMarginal", N_("supramarginal gyrus"), BV_LOBE_PARIETAL},
    {"Angular", N_("angular gyrus"), BV_LOBE_PARIETAL},
    {"Precuneus", N_("precuneus"), BV_LOBE_PARIETAL},
    {"Paracentral_Lobule", N_("paracentral lobule"), BV_LOBE_FRONTAL},
    {"Caudate", N_("caudate nucleus"), BV_LOBE_NONE},
    {"Putamen", N_("putamen"), BV_LOBE_NONE},
    {"Pallidum", N_("pallidum"), BV_LOBE_NONE},
    {"Thalamus", N_("thalamus"), BV_LOBE_NONE},
    {"Heschl", N_("Heschl’s gyrus"), BV_LOBE_TEMPORAL},
    {"Temporal_Sup", N_("superior temporal gyrus"), BV_LOBE_TEMPORAL},
    {"Temporal_Pole_Sup", N_("temporal pole (superior)"), BV_LOBE_TEMPORAL},
    {"Temporal_Mid", N_("middle temporal gyrus"), BV_LOBE_TEMPORAL},
    {"Temporal_Pole_Mid", N_("temporal pole (middle)"), BV_LOBE_TEMPORAL},
    {"Temporal_Inf", N_("inferior temporal gyrus"), BV_LOBE_TEMPORAL},
};

#define PAIR(region) (pairs[((region)-1) / 2])

BvLobe bv_region_lobe(int region)
{
    return region == BV_NO_REGION ? BV_LOBE_NONE : PAIR(region).lobe;
}

BvSide bv_region_side(int region)
{
    return region == BV_NO_REGION ? BV_SIDE_NONE : region % 2 ? BV_SIDE_LEFT : BV_SIDE_RIGHT;
}

char *bv_region_id(int region)
{
    return g_strconcat(PAIR(region).id, region % 2 ? "_L" : "_R", NULL);
}

static char *on_side(BvSide side, const char *name)
{
    switch (side) {
    case BV_SIDE_LEFT:
        /* Translators: %s is a lobe's adjective or a region's name, so the side cannot agree with
         * it. */
        return g_strdup_printf(_("left %s"), name);
    case BV_SIDE_RIGHT:
        return g_strdup_printf(_("right %s"), name);
    case BV_SIDE_MIDLINE:
        return g_strdup_printf(_("midline %s"), name);
    default:
        return g_strdup(name);
    }
}

char *bv_region_name(int region)
{
    return on_side(bv_region_side(region), _(PAIR(region).name));
}

char *bv_lobe_name(BvSide side, BvLobe lobe)
{
    if (lobe == BV_LOBE_NONE && side == BV_SIDE_MIDLINE)
        return g_strdup(_("near the midline"));
    return on_side(side, lobe == BV_LOBE_NONE ? _("hemisphere") : _(bv_lobe_choices[lobe].title));
}

static char *english_name(int region)
{
    return g_strconcat(region % 2 ? "left " : "right ", PAIR(region).name, NULL);
}

gboolean bv_region_matches(int region, const char *words)
{
    BvLobe lobe = bv_region_lobe(region);
    gboolean is_mesial = bv_text_matches("Hippoc|Amygdala", PAIR(region).id);
    g_autofree char *name = bv_region_name(region), *english = english_name(region),
                    *all = g_strjoin(" ", name, english, PAIR(region).id,
                                     _(bv_lobe_choices[lobe].title), bv_lobe_choices[lobe].id,
                                     is_mesial ? "mesial" : NULL, NULL);
    return g_str_match_string(words, all, TRUE);
}

static gboolean is_called(int region, const char *words)
{
    g_autofree char *id = bv_region_id(region), *english = english_name(region),
                    *name = bv_region_name(region);
    return g_ascii_strcasecmp(words, id) == 0 || g_ascii_strcasecmp(words, english) == 0 ||
           g_ascii_strcasecmp(words, name) == 0;
}

int bv_region_find(const char *words, GError **error)
{
    g_autoptr(GString) list = g_string_new(NULL);
    int found = BV_NO_REGION, count = 0;
    for (int region = 1; region <= BV_N_REGIONS; region++) {
        if (is_called(region, words))
            return region;
        if (!bv_region_matches(region, words))
            continue;
        g_autofree char *name = bv_region_name(region);
        found = region;
        if (count++ <= MOST_LISTED)
            g_string_append_printf(list, "%s%s", list->len ? ", " : "",
                                   count > MOST_LISTED ? "…" : name);
    }
    if (count == 0)
        g_set_error(error, BV_ERROR, BV_ERROR_USAGE, _("No region is called “%s”"), words);
    else if (count > 1)
        g_set_error(error, BV_ERROR, BV_ERROR_USAGE, _("“%s” could be any of: %s"), words,
                    list->str);
    return count == 1 ? found : BV_NO_REGION;
}
