/* The pages of traces at the end of a report. */
#include "inverse/montages.h"
#include "render/sheets.h"
#include "report/sections.h"

#define MOST_OTHER_EXAMPLES 6
#define LONGEST_TITLE 300
#define GAP 8

typedef struct {
    char *title;
    double time_s;
    const BvMontage *montage;
    double uv_per_mm;
} Example;

static void clear_example(gpointer example)
{
    g_free(((Example *)example)->title);
}

/* In the report's own montage and sensitivity. Valid until the next is added. */
static Example *add_example(GArray *examples, const BvReportContents *contents, const char *subject,
                            double time_s)
{
    gboolean is_long = g_utf8_strlen(subject, -1) > LONGEST_TITLE;
    g_autofree char *start =
        is_long ? g_utf8_substring(subject, 0, LONGEST_TITLE) : g_strdup(subject);
    Example example = {g_strdup_printf("%s · %s%s",
                                       bv_clock_text(contents->request->clock, time_s, 2).text,
                                       start, is_long ? "…" : ""),
                       time_s, contents->request->montage, contents->request->uv_per_mm};
    g_array_append_val(examples, example);
    return &g_array_index(examples, Example, examples->len - 1);
}

static BvMontage *arranged_montage(const BvReportRequest *request, const char *id, GError **error)
{
    BvWiring *wiring = request->montage->wiring;
    g_autoptr(GArray) places = bv_work_places_for(request->work, wiring->head);
    g_autoptr(BvMontage) montage = bv_montage_named(
        id, &(BvMontageInputs){wiring, request->head, request->filters, places}, error);
    g_auto(GStrv) hidden = bv_work_hidden_rows(request->work, id),
                  order = bv_work_row_order(request->work, id);
    return montage ? bv_montage_arrange(montage, (const char *const *)hidden,
                                        (const char *const *)order)
                   : NULL;
}

GHashTable *bv_examples_make_montages(const BvReportRequest *request, GPtrArray *notices)
{
    GHashTable *montages =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)bv_montage_unref);
    for (guint i = 0; i < request->form->pages->len; i++) {
        const BvChosenPage *page = &g_array_index(request->form->pages, BvChosenPage, i);
        if (!page->montage_id || g_hash_table_contains(montages, page->montage_id))
            continue;
        g_autoptr(GError) problem = NULL;
        BvMontage *montage = arranged_montage(request, page->montage_id, &problem);
        if (montage)
            g_hash_table_insert(montages, page->montage_id, montage);
        else
            g_ptr_array_add(
                notices,
                g_strdup_printf(
                    _("The page at %s is printed in the report’s montage, not its own. %s."),
                    bv_clock_text(request->clock, page->time_s, 0).text, problem->message));
    }
    return montages;
}

static void add_chosen(GArray *examples, const BvReportContents *contents)
{
    const GArray *pages = contents->request->form->pages;
    for (guint i = 0; i < pages->len; i++) {
        const BvChosenPage *page = &g_array_index(pages, BvChosenPage, i);
        Example *example =
            add_example(examples, contents,
                        *page->caption ? page->caption : _("Chosen by the reader"), page->time_s);
        const BvMontage *own =
            page->montage_id ? g_hash_table_lookup(contents->montages, page->montage_id) : NULL;
        example->montage = own ? own : example->montage;
        example->uv_per_mm = page->uv_per_mm > 0 ? page->uv_per_mm : example->uv_per_mm;
    }
}

/* Each group's; then the first mark of each other text; and if there is no page yet, the middle. */
static void add_automatic(GArray *examples, const BvReportContents *contents)
{
    const BvRecording *recording = contents->wiring->recording;
    const BvFindings *findings = contents->findings;
    g_autoptr(GHashTable) shown = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < findings->interictal->len; i++) {
        const BvReportGroup *group = findings->interictal->pdata[i];
        g_autofree char *subject =
            g_strdup_printf(_("An example of group %u: %s"), i + 1, bv_report_name(group->name));
        for (guint k = 0; k < MIN(group->examples->len, (guint)contents->request->examples); k++)
            add_example(examples, contents, subject, g_array_index(group->examples, double, k));
        g_hash_table_add(shown, group->name);
    }
    for (guint i = 0; i < MIN(findings->episodes->len, (guint)contents->request->examples); i++) {
        const BvMark *mark = findings->episodes->pdata[i];
        g_autofree char *subject =
            g_strdup_printf(_("The onset of episode %u: %s"), i + 1, mark->text);
        if (mark->onset_s < recording->duration_s)
            add_example(examples, contents, subject, mark->onset_s);
    }
    guint most = examples->len + MOST_OTHER_EXAMPLES;
    for (guint i = 0; i < contents->own_marks->len && examples->len < most; i++) {
        const BvMark *mark = contents->own_marks->pdata[i];
        g_autofree char *subject = g_strdup_printf(_("The reader’s mark “%s”"), mark->text);
        if (mark->onset_s < recording->duration_s && g_hash_table_add(shown, (char *)mark->text))
            add_example(examples, contents, subject, mark->onset_s);
    }
    BvSegment middle = recording->segments[recording->n_segments / 2];
    if (examples->len == 0)
        add_example(examples, contents, _("A page from the middle of the recording"),
                    middle.start_s + middle.duration_s / 2);
}

static gboolean add_sheets(BvPaper *paper, const BvReportContents *contents, const Example *example,
                           GError **error)
{
    const BvReportRequest *request = contents->request;
    BvPage page = {.montage = example->montage,
                   .filters = request->filters,
                   .mm_per_s = request->mm_per_s,
                   .uv_per_mm = example->uv_per_mm,
                   .px_per_mm = BV_NOMINAL_PX_PER_MM,
                   .annotations = contents->timeline->annotations,
                   .marks = contents->timeline->marks,
                   .cursor_s = NAN,
                   .is_positive_up = request->is_positive_up,
                   .clock = request->clock,
                   .cuts = contents->cuts};
    for (int index = 0, count = 1; index < count; index++) {
        if (g_cancellable_set_error_if_cancelled(paper->cancellable, error))
            return FALSE;
        bv_paper_turn(paper, TRUE);
        bv_paper_row(paper, &(BvCell){example->title, 1, BV_TEXT_STRONG}, 1);
        BvRect room = paper->body;
        room.height -= paper->y + GAP - room.y;
        page.width = room.width;
        double length_s = bv_interval_length(bv_page_layout(&page).time);
        double from_s = MAX(
            MIN(example->time_s - length_s / 2, contents->wiring->recording->duration_s - length_s),
            0);
        BvSheets sheets = {&page,
                           {from_s, from_s + length_s / 2},
                           room.width / BV_NOMINAL_PX_PER_MM,
                           room.height / BV_NOMINAL_PX_PER_MM};
        count = bv_sheets_count(&sheets);
        if (!paper->cr)
            continue;
        cairo_save(paper->cr);
        cairo_translate(paper->cr, room.x, paper->y + GAP);
        cairo_scale(paper->cr, BV_NOMINAL_PX_PER_MM, BV_NOMINAL_PX_PER_MM);
        gboolean was_drawn = bv_sheets_draw(paper->cr, &sheets, index, error);
        cairo_restore(paper->cr);
        if (!was_drawn)
            return FALSE;
    }
    return TRUE;
}

gboolean bv_section_examples(BvPaper *paper, const BvReportContents *contents, GError **error)
{
    g_autoptr(GArray) examples = g_array_new(FALSE, FALSE, sizeof(Example));
    g_array_set_clear_func(examples, clear_example);
    add_chosen(examples, contents);
    if (contents->request->examples > 0)
        add_automatic(examples, contents);
    g_array_set_size(contents->report->example_pages, examples->len);
    for (guint i = 0; i < examples->len; i++) {
        g_array_index(contents->report->example_pages, int, i) = paper->page + 1;
        if (!add_sheets(paper, contents, &g_array_index(examples, Example, i), error))
            return FALSE;
    }
    return TRUE;
}
