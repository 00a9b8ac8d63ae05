/* The first sections: who was recorded, why, and how. */
#include "recording/file-names.h"
#include "recording/prefilter.h"
#include "report/patient.h"
#include "report/sections.h"

#define NAME_SHARE 0.2

/* Nothing if there is no value. */
static void add_fact(BvPaper *paper, const char *name, const char *value)
{
    if (value && *value)
        bv_paper_row(paper, (BvCell[]){{name, NAME_SHARE, BV_TEXT_STRONG}, {value, 1 - NAME_SHARE}},
                     2);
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
    g_auto(BvPatient) patient = bv_patient_parse(recording->patient);
    g_autofree char *typed = bv_section_words(contents, BV_FIELD_PATIENT);
    g_autofree char *age = bv_patient_say_age(&patient, recording->start);
    g_autofree char *birth = patient.birth ? g_date_time_format(patient.birth, "%Y-%m-%d") : NULL;
    add_fact(paper, _("Patient"),
             *typed         ? typed
             : patient.name ? patient.name
                            : _("The file gives no name"));
    if (*typed)
        add_fact(paper, _("Name in the file"), patient.name);
    add_fact(paper, _("Hospital code"), patient.code);
    add_fact(paper, _("Sex"), patient.sex);
    if (age)
        add_factf(paper, _("Born"), _("%s (%s old when recorded)"), birth, age);
    else
        add_fact(paper, _("Born"), birth);
    add_fact(paper, _("Remarks in the file"), patient.remarks);
}

void bv_section_patient(BvPaper *paper, const BvReportContents *contents)
{
    bv_paper_text(paper, BV_TEXT_TITLE, _("EEG Report"));
    if (contents->wiring->recording->is_synthetic)
        bv_paper_text(paper, BV_TEXT_WARNING,
                      _("SYNTHETIC DATA: this is not a patient’s recording."));
    bv_section_note_spot(paper, contents, BV_FIELD_PATIENT);
    if (contents->request->names_patient)
        add_identity(paper, contents);
    else
        add_fact(paper, _("Patient"), _("Not named in this report"));
    bv_section_open(paper, contents, BV_FIELD_REFERRAL, 0);
}

/* With its units, since 03:02 could be hours or minutes. */
static char *say_length(double length_s)
{
    long seconds = lround(length_s), minutes = seconds / 60;
    return minutes >= 60  ? g_strdup_printf(_("%ld h %ld min"), minutes / 60, minutes % 60)
           : minutes >= 1 ? g_strdup_printf(_("%ld min %ld s"), minutes, seconds % 60)
                          : g_strdup_printf(_("%s s"), bv_text_amount(length_s).text);
}

static void add_recording(BvPaper *paper, const BvWiring *wiring)
{
    const BvRecording *recording = wiring->recording;
    double recorded_s = 0,
           rate_hz = wiring->n_leads > 0 ? wiring->rate_hz : recording->channels->rate_hz;
    for (int s = 0; s < recording->n_segments; s++)
        recorded_s += recording->segments[s].duration_s;
    g_autofree char *length = say_length(recording->duration_s), *recorded = say_length(recorded_s);
    if (recording->n_segments > 1)
        add_factf(paper, _("Length"), _("%s, of which %s is recorded, in %d parts"), length,
                  recorded, recording->n_segments);
    else
        add_fact(paper, _("Length"), length);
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

void bv_section_conditions(BvPaper *paper, const BvReportContents *contents)
{
    const BvRecording *recording = contents->wiring->recording;
    bv_section_open(paper, contents, BV_FIELD_CONDITIONS, BV_TWO_ROWS);
    if (contents->request->names_patient) {
        g_autofree char *start =
            recording->start ? g_date_time_format(recording->start, "%Y-%m-%d %H:%M:%S") : NULL;
        add_fact(paper, _("Started"), start);
        add_fact(paper, _("File"), recording->name);
    }
    add_recording(paper, contents->wiring);
    add_settings(paper, contents);
    add_warnings(paper, contents);
}
