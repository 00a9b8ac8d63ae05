/* The first page, and the list of marks. */
#include "inverse/wording.h"
#include "recording/file-names.h"
#include "recording/prefilter.h"
#include "report/sections.h"

#define NAME_SHARE 0.2
#define BANDS_HEIGHT 215
#define MOST_MARKS_LISTED 300
#define TWO_ROWS 48

static void add_fact(BvPaper *paper, const char *name, const char *value)
{
    bv_paper_row(paper, (BvCell[]){{name, NAME_SHARE, BV_TEXT_STRONG}, {value, 1 - NAME_SHARE}}, 2);
}

G_GNUC_PRINTF(3, 4)
static void add_factf(BvPaper *paper, const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *value = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    add_fact(paper, name, value);
}

static void add_identity(BvPaper *paper, const BvReportContents *contents)
{
    const BvRecording *recording = contents->wiring->recording;
    if (!contents->request->names_patient) {
        add_fact(paper, _("Patient"), _("Not named in this report"));
        return;
    }
    add_fact(paper, _("Patient"),
             recording->patient ? recording->patient : _("The file names nobody"));
    add_fact(paper, _("File"), recording->name);
    g_autofree char *start =
        recording->start ? g_date_time_format(recording->start, "%Y-%m-%d %H:%M:%S") : NULL;
    add_fact(paper, _("Started"), start ? start : _("Not known"));
}

static void add_recording(BvPaper *paper, const BvWiring *wiring)
{
    const BvRecording *recording = wiring->recording;
    double recorded_s = 0,
           rate_hz = wiring->n_leads > 0 ? wiring->rate_hz : recording->channels->rate_hz;
    for (int s = 0; s < recording->n_segments; s++)
        recorded_s += recording->segments[s].duration_s;
    BvShortText length = bv_text_time(recording->duration_s, 0);
    if (recording->n_segments > 1)
        add_factf(paper, _("Length"), _("%s, of which %s is recorded, in %d parts"), length.text,
                  bv_text_time(recorded_s, 0).text, recording->n_segments);
    else
        add_fact(paper, _("Length"), length.text);
    add_factf(paper, _("Channels"), _("%d, at %g Hz. Electrodes in maps and averages: %d."),
              recording->n_channels, rate_hz, wiring->n_electrodes);
    g_autoptr(GString) bad = g_string_new(NULL);
    for (int i = 0; i < recording->n_channels; i++)
        if (recording->channels[i].is_bad)
            g_string_append_printf(bad, "%s%s", bad->len ? ", " : "", recording->channels[i].label);
    if (bad->len > 0)
        add_fact(paper, _("Left out as bad"), bad->str);
}

static char *without_file_names(const BvReportContents *contents, const char *warning)
{
    const BvRecording *recording = contents->wiring->recording;
    g_autofree char *electrodes = bv_work_electrode_file(contents->request->work);
    g_autofree char *text = bv_file_names_hide(recording, electrodes, warning, "…");
    return bv_file_names_remain(recording, text)
               ? g_strdup(_("A warning is left out, since it names a file. Beamview shows it when "
                            "the recording is opened."))
               : g_steal_pointer(&text);
}

static void add_warnings(BvPaper *paper, const BvReportContents *contents)
{
    const GPtrArray *warnings = contents->request->warnings;
    const char *notice = contents->request->montage->notice;
    if (notice)
        add_fact(paper, _("Note"), notice);
    for (guint i = 0; warnings && i < warnings->len; i++) {
        if (g_strcmp0(warnings->pdata[i], notice) == 0)
            continue;
        g_autofree char *text = contents->request->names_patient
                                    ? g_strdup(warnings->pdata[i])
                                    : without_file_names(contents, warnings->pdata[i]);
        add_fact(paper, _("Note"), text);
    }
}

static void add_settings(BvPaper *paper, const BvReportContents *contents)
{
    const BvReportRequest *request = contents->request;
    g_autofree char *filters = bv_prefilter_caption(contents->wiring->recording, request->filters,
                                                    contents->wiring->rate_hz);
    add_fact(paper, _("Filters"), filters);
    add_factf(paper, _("Traces"),
              request->is_positive_up ? _("%s, positive up, %g mm/s, %g µV/mm")
                                      : _("%s, negative up, %g mm/s, %g µV/mm"),
              request->montage->title, request->mm_per_s, request->uv_per_mm);
    add_fact(paper, _("Times"),
             request->clock ? _("The time of day") : _("From the start of the recording"));
}

static void add_group_row(BvPaper *paper, const char *const texts[5], gboolean is_heading,
                          gboolean has_place)
{
    static const double shares[] = {0.3, 0.09, 0.19, 0.12, 0.3};
    BvCell cells[G_N_ELEMENTS(shares)];
    for (gsize i = 0; i < G_N_ELEMENTS(shares); i++)
        cells[i] = (BvCell){texts[i], shares[i], is_heading ? BV_TEXT_STRONG : BV_TEXT_BODY};
    if (has_place)
        cells[G_N_ELEMENTS(shares) - 1].style = BV_TEXT_ESTIMATE;
    bv_paper_row(paper, cells, G_N_ELEMENTS(cells));
}

static void add_findings(BvPaper *paper, const BvReportContents *contents)
{
    bv_paper_heading(paper, _("Events"), TWO_ROWS);
    if (contents->groups->len > 0)
        add_group_row(paper,
                      (const char *[]){_("Group"), _("Count"), _("Found by"), _("Largest at"),
                                       _("Estimated place")},
                      TRUE, FALSE);
    else
        bv_paper_text(paper, BV_TEXT_BODY,
                      _("No group of events has been accepted or marked. That does not say that "
                        "the recording holds none."));
    guint n_marked = 0;
    for (guint i = 0; i < contents->groups->len; i++) {
        const BvReportGroup *group = contents->groups->pdata[i];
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
    bv_paper_printf(
        paper, BV_TEXT_NOTE,
        _("The reader’s own marks: %u. Suggestions rejected: %u. Suggestions that "
          "nobody decided on are not reported. Beamview’s detector and its estimates of "
          "place have had no clinical validation."),
        contents->own_marks->len, contents->n_rejected);
    if (n_marked > 0)
        bv_paper_printf(paper, BV_TEXT_NOTE,
                        _("Own marks on the wave of an accepted event: %u. Each is counted once, "
                          "as that event."),
                        n_marked);
}

static void add_bands(BvPaper *paper, const BvReportContents *contents)
{
    const BvBandMaps *bands = contents->bands;
    bv_paper_heading(paper, _("Band Power"), contents->disc ? BANDS_HEIGHT + TWO_ROWS : TWO_ROWS);
    if (!contents->disc) {
        bv_paper_printf(paper, BV_TEXT_BODY, "%s.", bands->problems[0]);
        return;
    }
    BvRect room = bv_paper_take(paper, BANDS_HEIGHT);
    room.width /= BV_N_REPORT_BANDS;
    for (int i = 0; paper->cr && i < BV_N_REPORT_BANDS; i++, room.x += room.width) {
        BvMap map = {{.quantity = BV_QUANTITY_POWER, .band = bv_named_bands[i]},
                     bands->fields[i],
                     bands->problems[i],
                     contents->request->style,
                     contents->request->interpolation,
                     .subtitle = contents->wiring->n_groups > 1 ? _("estimate") : _("avg. ref.")};
        bv_maps_fit_limits(&map, 1, FALSE);
        bv_map_draw(paper->cr, &map, contents->disc, room, &bv_light_palette);
    }
    bv_paper_printf(
        paper, BV_TEXT_NOTE,
        ngettext(
            "The power in %d piece of up to %g s, after the filters. Each map has its own scale.",
            "Each electrode’s median over %d pieces of up to %g s from all through the "
            "recording, after the filters. Each map has its own scale.",
            bands->n_pieces),
        bands->n_pieces, BV_BAND_PIECE_S);
}

void bv_section_front(BvPaper *paper, const BvReportContents *contents)
{
    bv_paper_text(paper, BV_TEXT_TITLE, _("EEG Report"));
    if (contents->wiring->recording->is_synthetic)
        bv_paper_text(paper, BV_TEXT_WARNING,
                      _("SYNTHETIC DATA: this is not a patient’s recording."));
    add_identity(paper, contents);
    add_recording(paper, contents->wiring);
    add_settings(paper, contents);
    add_warnings(paper, contents);
    g_autofree char *comment = g_strstrip(g_strdup(contents->request->comment));
    if (*comment) {
        bv_paper_heading(paper, _("The Reader’s Comment"), TWO_ROWS);
        bv_paper_text(paper, BV_TEXT_BODY, comment);
    }
    add_findings(paper, contents);
    add_bands(paper, contents);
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
    bv_paper_heading(paper, _("The Reader’s Own Marks"), 2 * TWO_ROWS);
    for (int i = 0, headed_page = 0; i < (int)MIN(marks->len, MOST_MARKS_LISTED); i++) {
        const BvMark *mark = marks->pdata[i];
        bv_paper_keep(paper, TWO_ROWS);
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
