/* The sections from the background to the signature, and the list of marks. */
#include "report/sections.h"

#include "inverse/wording.h"
#include "report/ongoing-figure.h"
#include "report/ongoing-wording.h"

#define SPECTRA_HEIGHT 150
#define MAPS_HEIGHT 175
#define N_MAPPED_BANDS 4 /* delta to beta */
#define GAP 6
#define SIGNATURE_HEIGHT 72
#define MOST_KEPT_WORDS 300 /* of height: a longer conclusion may break over pages */
#define MOST_MARKS_LISTED 300

char *bv_section_words(const BvReportContents *contents, BvReportField field)
{
    return g_strstrip(g_strdup(contents->request->form->texts[field]));
}

void bv_section_note_spot(const BvPaper *paper, const BvReportContents *contents,
                          BvReportField field)
{
    contents->report->spots[field] = (BvReportSpot){paper->page, paper->y / paper->long_side};
}

void bv_section_open(BvPaper *paper, const BvReportContents *contents, BvReportField field,
                     double following)
{
    g_autofree char *words = bv_section_words(contents, field);
    if (*words || following > 0)
        bv_paper_heading(paper, _(bv_report_field_choices[field].title),
                         *words ? MIN(bv_paper_measure(paper, words), BV_TWO_ROWS) : following);
    bv_section_note_spot(paper, contents, field);
    if (*words)
        bv_paper_text(paper, BV_TEXT_BODY, words);
}

static void add_band_maps(BvPaper *paper, const BvReportContents *contents, gboolean of_sides)
{
    BvRect room = bv_paper_take(paper, round(paper->figure_scale * MAPS_HEIGHT) + GAP);
    room.width /= N_MAPPED_BANDS;
    room.height -= GAP;
    for (int i = 0; paper->cr && i < N_MAPPED_BANDS; i++, room.x += room.width) {
        BvOngoingFigure figure = {contents->findings->background, bv_named_bands[i],
                                  contents->request->style, contents->request->interpolation};
        if (of_sides)
            bv_ongoing_draw_sides(paper->cr, &figure, contents->disc, room, &bv_light_palette);
        else
            bv_ongoing_draw_power(paper->cr, &figure, contents->disc, room, &bv_light_palette);
    }
}

void bv_section_background(BvPaper *paper, const BvReportContents *contents)
{
    const BvOngoing *ongoing = contents->findings->background;
    gboolean is_omitted = contents->request->form->omits_background;
    double first = ongoing ? BV_TWO_ROWS + paper->figure_scale * MAPS_HEIGHT : BV_TWO_ROWS;
    bv_section_open(paper, contents, BV_FIELD_BACKGROUND, is_omitted ? 0 : first);
    if (is_omitted)
        return;
    if (!ongoing) {
        bv_paper_printf(paper, BV_TEXT_NOTE, _("Nothing was measured. %s."),
                        contents->findings->background_problem);
        return;
    }
    gboolean is_scalp = !contents->wiring->contacts;
    bv_paper_keep(paper, first);
    bv_paper_text(paper, BV_TEXT_STRONG, _("Measured by Beamview"));
    g_autofree char *rhythm = bv_ongoing_say_rhythm(ongoing),
                    *basis = bv_ongoing_say_basis(ongoing, contents->request->clock);
    if (is_scalp)
        bv_paper_text(paper, BV_TEXT_BODY, rhythm);
    if (ongoing->rhythm.outcome != BV_RHYTHM_NO_ELECTRODES) {
        BvRect room = bv_paper_take(paper, round(paper->figure_scale * SPECTRA_HEIGHT) + GAP);
        room.height -= GAP;
        if (paper->cr)
            bv_ongoing_draw_spectra(paper->cr, ongoing, room, &bv_light_palette);
    }
    add_band_maps(paper, contents, FALSE);
    bv_paper_keep(paper, BV_TWO_ROWS + GAP + is_scalp * (paper->figure_scale * MAPS_HEIGHT + GAP));
    if (is_scalp)
        add_band_maps(paper, contents, TRUE);
    bv_paper_printf(paper, BV_TEXT_NOTE, "%s %s %s", basis, _("Each map has its own scale."),
                    is_scalp ? bv_ongoing_explain_sides() : "");
}

static void add_group_row(BvPaper *paper, const char *const texts[5], gboolean is_heading,
                          gboolean has_place)
{
    static const double shares[] = {0.27, 0.09, 0.22, 0.13, 0.29};
    BvCell cells[G_N_ELEMENTS(shares)];
    for (gsize i = 0; i < G_N_ELEMENTS(shares); i++)
        cells[i] = (BvCell){texts[i], shares[i], is_heading ? BV_TEXT_STRONG : BV_TEXT_BODY};
    if (has_place)
        cells[G_N_ELEMENTS(shares) - 1].style = BV_TEXT_ESTIMATE;
    bv_paper_row(paper, cells, G_N_ELEMENTS(cells));
}

static void add_group_table(BvPaper *paper, const BvReportContents *contents)
{
    const GPtrArray *groups = contents->findings->interictal;
    bv_paper_keep(paper, 2 * BV_TWO_ROWS);
    add_group_row(paper,
                  (const char *[]){_("Group"), _("Count"), _("Found by"), _("Largest at"),
                                   _("Estimated place")},
                  TRUE, FALSE);
    guint n_marked = 0;
    for (guint i = 0; i < groups->len; i++) {
        const BvReportGroup *group = groups->pdata[i];
        n_marked += group->n_marked;
        g_autofree char *name = g_strdup_printf("%u. %s", i + 1, bv_report_name(group->name));
        g_autofree char *count = g_strdup_printf("%u", group->times_s->len);
        g_autofree char *place = group->place ? bv_estimate_name_place(group->place) : NULL;
        add_group_row(paper,
                      (const char *[]){
                          name, count, group->is_own ? _("The reader") : _("Beamview; accepted"),
                          group->average ? contents->wiring->names[group->average->electrode] : "–",
                          place ? place : "–"},
                      FALSE, place != NULL);
    }
    paper->y += 4;
    bv_paper_printf(paper, BV_TEXT_NOTE,
                    _("Suggestions rejected: %u. Suggestions that nobody decided on are not "
                      "reported. Beamview’s detector and its estimates of place have had no "
                      "clinical validation."),
                    contents->n_rejected);
    if (n_marked > 0)
        bv_paper_printf(paper, BV_TEXT_NOTE,
                        _("Own marks on the wave of an accepted event: %u. Each is counted once, "
                          "as that event."),
                        n_marked);
}

void bv_section_interictal(BvPaper *paper, const BvReportContents *contents)
{
    guint count = contents->findings->interictal->len;
    bv_section_open(paper, contents, BV_FIELD_INTERICTAL, count > 0 ? 2 * BV_TWO_ROWS : 0);
    if (count > 0)
        add_group_table(paper, contents);
    for (guint i = 0; i < count && !g_cancellable_is_cancelled(paper->cancellable); i++)
        bv_section_group(paper, contents, i);
}

/* What was not typed is left as a line to write on. */
static void add_signature(BvPaper *paper, const BvReportContents *contents)
{
    g_autofree char *reader = bv_section_words(contents, BV_FIELD_READER),
                    *date = bv_section_words(contents, BV_FIELD_DATE);
    const BvCell typed[] = {{reader, 0.4}, {date, 0.2}, {"", 0.4}};
    const char *const titles[] = {_("Reported by"), _("Date"), _("Signature")};
    bv_paper_sign(paper, typed, titles, G_N_ELEMENTS(typed), SIGNATURE_HEIGHT);
    bv_section_note_spot(paper, contents, BV_FIELD_READER);
    bv_section_note_spot(paper, contents, BV_FIELD_DATE);
}

void bv_section_conclusion(BvPaper *paper, const BvReportContents *contents)
{
    double height = 0;
    for (BvReportField field = BV_FIELD_IMPRESSION; field <= BV_FIELD_COMMENT; field++) {
        g_autofree char *words = bv_section_words(contents, field);
        height += *words ? BV_TWO_ROWS + bv_paper_measure(paper, words) : 0;
    }
    if (height < MOST_KEPT_WORDS) /* so that the signature is under what is signed */
        bv_paper_keep(paper, height + SIGNATURE_HEIGHT);
    bv_section_open(paper, contents, BV_FIELD_IMPRESSION, 0);
    bv_section_open(paper, contents, BV_FIELD_COMMENT, 0);
    add_signature(paper, contents);
}

static void add_mark_row(BvPaper *paper, const char *time, const char *length, const char *text,
                         BvTextStyle style)
{
    bv_paper_row(paper, (BvCell[]){{time, 0.16, style}, {length, 0.12, style}, {text, 0.72, style}},
                 3);
}

void bv_section_marks(BvPaper *paper, const BvReportContents *contents)
{
    const GPtrArray *marks = contents->own_marks;
    if (marks->len == 0)
        return;
    bv_paper_heading(paper, _("Appendix: The Reader’s Marks"), 1.5 * BV_TWO_ROWS);
    for (int i = 0, headed_page = 0; i < (int)MIN(marks->len, MOST_MARKS_LISTED); i++) {
        const BvMark *mark = marks->pdata[i];
        bv_paper_keep(paper, BV_TWO_ROWS);
        if (headed_page != paper->page)
            add_mark_row(paper, _("Time"), _("Length"), _("Text"), BV_TEXT_STRONG);
        headed_page = paper->page;
        g_autofree char *length = g_strdup_printf(_("%s s"), bv_text_amount(mark->duration_s).text);
        add_mark_row(paper, bv_clock_text(contents->request->clock, mark->onset_s, 2).text,
                     mark->duration_s > 0 ? length : "", mark->text, BV_TEXT_BODY);
    }
    paper->y += 4;
    if (marks->len > MOST_MARKS_LISTED)
        bv_paper_printf(paper, BV_TEXT_NOTE, _("These are the first %d of %u marks."),
                        MOST_MARKS_LISTED, marks->len);
}
