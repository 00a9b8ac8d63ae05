/* The section on episodes: each seizure's times, and its course from onset to spread. */
#include "report/sections.h"

#include "render/evolution.h"

#define GAP 6

static BvEvolutionLook look_of(const BvReportRequest *request)
{
    return (BvEvolutionLook){&bv_light_palette, request->style, request->interpolation,
                             request->clock};
}

/* NULL if it was not followed. */
static const BvEpisodeCourse *course_of(const BvReportContents *contents, guint index)
{
    const GArray *courses = contents->findings->courses;
    return index < courses->len ? &g_array_index(courses, BvEpisodeCourse, index) : NULL;
}

/* Of a part of its figure; 0 if there is no such part. Its type is small, so it never shrinks. */
static double part_height(const BvPaper *paper, const BvReportContents *contents, guint index,
                          int part)
{
    const BvEpisodeCourse *course = course_of(contents, index);
    return course && course->evolution
               ? bv_evolution_draw_part(NULL, course->evolution, part, paper->body,
                                        look_of(contents->request))
               : 0;
}

static double opening_height(const BvPaper *paper, const BvReportContents *contents, guint index)
{
    double height = part_height(paper, contents, index, 0);
    return height > 0 ? 2 * BV_TWO_ROWS + GAP + height : BV_TWO_ROWS;
}

static void add_course(BvPaper *paper, const BvReportContents *contents, guint index)
{
    const BvEvolution *evolution = course_of(contents, index)->evolution;
    g_autofree char *sentence = bv_evolution_say(evolution, contents->request->clock);
    bv_paper_take(paper, GAP);
    bv_paper_text(paper, BV_TEXT_ESTIMATE, sentence);
    for (guint i = 0; i < evolution->warnings->len; i++)
        bv_paper_text(paper, BV_TEXT_WARNING, evolution->warnings->pdata[i]);
    for (int part = 0; part_height(paper, contents, index, part) > 0; part++) {
        BvRect room = bv_paper_take(paper, part_height(paper, contents, index, part));
        bv_evolution_draw_part(paper->cr, evolution, part, room, look_of(contents->request));
    }
    g_autofree char *caption = bv_evolution_caption(evolution);
    if (evolution->n_stages > 0)
        bv_paper_text(paper, BV_TEXT_NOTE, caption);
}

static void add_episode(BvPaper *paper, const BvReportContents *contents, guint index)
{
    const BvMark *mark = contents->findings->episodes->pdata[index];
    GDateTime *clock = contents->request->clock;
    g_autofree char *title = g_strdup_printf("%u. %s", index + 1, mark->text);
    g_autofree char *times = g_strdup_printf(
        _("From %s to %s, lasting %s s"), bv_clock_text(clock, mark->onset_s, 1).text,
        bv_clock_text(clock, mark->onset_s + mark->duration_s, 1).text,
        bv_text_amount(mark->duration_s).text);
    bv_paper_keep(paper, opening_height(paper, contents, index));
    bv_paper_row(paper, (BvCell[]){{title, 0.4, BV_TEXT_STRONG}, {times, 0.6}}, 2);
    const BvEpisodeCourse *course = course_of(contents, index);
    if (course && course->evolution)
        add_course(paper, contents, index);
    else if (course)
        bv_paper_printf(paper, BV_TEXT_NOTE, _("Nothing was measured. %s."), course->problem);
}

void bv_section_episodes(BvPaper *paper, const BvReportContents *contents)
{
    guint count = contents->findings->episodes->len;
    bv_section_open(paper, contents, BV_FIELD_EPISODES,
                    count > 0 ? opening_height(paper, contents, 0) : 0);
    for (guint i = 0; i < count; i++)
        add_episode(paper, contents, i);
    if (count > BV_MOST_FOLLOWED)
        bv_paper_printf(paper, BV_TEXT_NOTE,
                        _("Only the first %d are followed from onset to spread."),
                        BV_MOST_FOLLOWED);
}
