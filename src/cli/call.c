#include "cli/call.h"

#include "anatomy/atlas.h"
#include "base/parallel.h"
#include "base/setup.h"
#include "cli/aim.h"
#include "cli/look.h"
#include "cli/wave.h"
#include "judge/model.h"
#include "notebook/corrections.h"
#include "notebook/identity.h"
#include "recording/missing.h"
#include "signal/cleaning/cleaning.h"

#include <stdio.h>

static struct {
    char *output, *highpass, *lowpass, *notch, *montage, *electrodes, *head, *skull, *bad, *unit,
        *rate, *axes, *filter_style, *polarity, *model, *space, *mri, *clean;
    gboolean json, ignores_saved, adopts_saved;
    GStrv operands, sites;
} given;

static const GOptionEntry output_options[] = {
    {"output", 'o', 0, G_OPTION_ARG_FILENAME, &given.output, N_("Where to write"), N_("PATH")},
    {NULL}};

static const GOptionEntry universal_options[] = {
    BV_FLAG_OPTION("json", given.json, N_("Print the result as one JSON object")),
    {"electrodes", 0, 0, G_OPTION_ARG_FILENAME, &given.electrodes,
     N_("Positions of intracranial contacts, or of scalp electrodes in place of the 10-10 sites"),
     N_("FILE")},
    BV_TEXT_OPTION("axes", given.axes,
                   N_("Where the scalp positions’ x, y and z point, such as RAS or ALS (default: "
                      "the saved ones, or auto)"),
                   N_("CODE|auto")),
    BV_TEXT_OPTION("head", given.head, N_("The head model (default: the saved one, or scalp)"),
                   "scalp|intracranial"),
    BV_TEXT_OPTION("skull-ratio", given.skull,
                   N_("The brain’s conductivity over the skull’s (default: 78.6)"), N_("RATIO")),
    BV_FLAG_OPTION(
        "ignore-saved", given.ignores_saved,
        N_("Ignore the marks, cuts, bad channels and corrections saved with the recording")),
    {NULL}};

static const GOptionEntry recording_options[] = {
    BV_TEXT_OPTION("highpass", given.highpass, N_("High-pass filter (default: 1; off for export)"),
                   "HZ|off"),
    BV_TEXT_OPTION("lowpass", given.lowpass, N_("Low-pass filter (default: 70; off for export)"),
                   "HZ|off"),
    BV_TEXT_OPTION("notch", given.notch, N_("Notch filter (default: off)"), "HZ|off"),
    BV_TEXT_OPTION(
        "filter-style", given.filter_style,
        N_("The high-pass filter’s style (default: zero-phase; the window’s is clinical)"),
        "clinical|zero-phase"),
    BV_TEXT_OPTION("clean", given.clean, N_("Reduce any of these artefacts (default: none)"),
                   "eyes,heart,muscle|all-muscle"),
    BV_TEXT_OPTION("montage", given.montage,
                   N_("recorded (default), or another that “montages” lists"), N_("NAME")),
    BV_TEXT_OPTION("bad", given.bad,
                   N_("Channels to leave out of maps, averages and the beamformer"), N_("LABEL,…")),
    BV_TEXT_OPTION("unit", given.unit, N_("The EEG’s true unit, if the file’s is wrong"),
                   "nV|uV|mV|V"),
    BV_TEXT_OPTION("rate", given.rate, N_("The true sampling rate, if the file’s is wrong"), "HZ"),
    BV_TEXT_OPTION("polarity", given.polarity,
                   N_("Invert every voltage, if the file’s sign is wrong (default: the saved one)"),
                   "recorded|inverted"),
    BV_LIST_OPTION("channel-electrode", given.sites,
                   N_("A channel’s true electrode, or nothing for none; may be repeated"),
                   N_("LABEL=SITE")),
    BV_TEXT_OPTION(
        "space", given.space,
        N_("The space of the contacts’ positions (default: the saved one, or the file’s)"),
        "mni|talairach|patient"),
    {"mri", 0, 0, G_OPTION_ARG_FILENAME, &given.mri,
     N_("The patient’s own NIfTI image, in the space of the contacts’ positions"), N_("FILE")},
    {"model", 0, 0, G_OPTION_ARG_FILENAME, &given.model,
     N_("Judge waves by this model, from “train”, in place of the built-in one"), N_("FILE")},
    BV_FLAG_OPTION("adopt-saved", given.adopts_saved,
                   N_("Take over the work that was saved under this name for another recording")),
    {NULL}};

static const GOptionEntry operands[] = {
    {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given.operands, NULL, NULL}, {NULL}};

const BvOptionSet bv_option_sets[] = {{BV_TAKES_OUTPUT, "Output", output_options},
                                      {BV_TAKES_LOOK, "Maps", bv_look_options},
                                      {BV_TAKES_WAVE, "Wave", bv_wave_options},
                                      {BV_TAKES_AIM, "Beamformer", bv_aim_options},
                                      {BV_TAKES_RECORDING, "Recording", recording_options},
                                      {0, "Common", universal_options},
                                      {0, NULL, NULL}};

static void append_options(GArray *options, const GOptionEntry *table)
{
    for (; table && table->long_name; table++)
        g_array_append_vals(options, table, 1);
}

GArray *bv_command_options(const BvCommand *command)
{
    GArray *options = g_array_new(TRUE, TRUE, sizeof(GOptionEntry));
    append_options(options, command->options);
    for (const BvOptionSet *set = bv_option_sets; set->options; set++)
        if (bv_command_takes(command, set))
            append_options(options, set->options);
    return options;
}

/* Text from a file must not steer the terminal. */
static void print_line(FILE *stream, const char *prefix, const char *text)
{
    g_autofree char *plain = g_utf8_make_valid(text, -1);
    for (char *c = plain; *c; c++)
        if (g_ascii_iscntrl(*c) && *c != '\n' && *c != '\t')
            *c = ' ';
    fprintf(stream, "%s%s\n", prefix, plain);
}

void bv_call_warn(BvCall *call, const char *sentence)
{
    print_line(stderr, _("Warning: "), sentence);
    g_ptr_array_add(call->warnings, g_strdup(sentence));
}

void bv_call_say(const BvCall *call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!call->wants_json)
        print_line(stdout, "", text);
}

static void load_work(BvCall *call, const char *path)
{
    g_clear_pointer(&call->work, bv_work_unref);
    g_clear_pointer(&call->notebook, bv_work_unref);
    call->notebook = bv_work_new(path);
    call->work = given.ignores_saved ? bv_work_new(NULL) : bv_work_ref(call->notebook);
    bv_work_sync(call->work, NULL);
}

/* Saved work that cannot be read stops only the commands that would change it. */
static void warn_of_work(BvCall *call)
{
    g_autoptr(GError) unreadable = NULL;
    if (!bv_work_sync(call->work, &unreadable))
        bv_call_warn(call, unreadable->message);
    g_autofree char *foreign = bv_work_describe_foreign(call->work);
    g_autofree char *offer =
        foreign ? g_strdup_printf(_("%s If it is the same recording, use --adopt-saved."), foreign)
                : NULL;
    if (offer)
        bv_call_warn(call, offer);
    g_autofree char *corrections = bv_work_describe_corrections(call->work);
    g_autofree char *sentence =
        corrections ? g_strdup_printf(_("Saved with this recording, and used unless an option says "
                                        "otherwise: %s. --ignore-saved leaves them out."),
                                      corrections)
                    : NULL;
    if (sentence)
        bv_call_warn(call, sentence);
}

/* Reads --electrodes, unless it has been read for that head. */
static gboolean read_electrodes(BvCall *call, BvHeadKind head, GError **error)
{
    if (call->electrodes && given.electrodes &&
        (call->electrodes->implant != NULL) == (head == BV_HEAD_INTRACRANIAL))
        return TRUE;
    /* An electrode file that was saved with one recording is not for the next. */
    g_clear_pointer(&call->electrodes, bv_electrodes_free);
    if (!given.electrodes)
        return TRUE;
    call->electrodes = bv_electrodes_read_for(given.electrodes, head, error);
    if (!call->electrodes)
        call->blamed = given.electrodes;
    return call->electrodes != NULL;
}

static BvRecording *open_as_saved(BvCall *call, const char *path, BvCorrections corrections,
                                  GError **error)
{
    corrections.head = given.head ? call->head_kind : bv_work_head(call->work);
    corrections.has_head = TRUE;
    return read_electrodes(call, corrections.head, error)
               ? bv_work_open_recording(call->work, path, &corrections, &call->electrodes, error)
               : NULL;
}

static BvRecording *open_with_work(BvCall *call, const char *path, BvCorrections corrections,
                                   GError **error)
{
    load_work(call, path);
    g_autoptr(BvRecording) recording = open_as_saved(call, path, corrections, error);
    if (!recording || !(bv_work_identify(call->work, recording) || given.adopts_saved))
        return g_steal_pointer(&recording);
    if (given.adopts_saved &&
        !(bv_work_adopt(call->work, error) && bv_work_sync(call->work, error)))
        return NULL;
    return open_as_saved(call, path, corrections, error);
}

/* For a command without a recording; opening one does the same. */
static gboolean settle_electrodes(BvCall *call, GError **error)
{
    if (!read_electrodes(call, call->head_kind, error))
        return FALSE;
    gboolean is_cap = call->electrodes && call->electrodes->directions;
    if (given.axes && !is_cap)
        return bv_fail(
            error, BV_ERROR_USAGE,
            _("Axes can only be given for the positions of scalp electrodes, and there are none"));
    if (is_cap && !bv_electrodes_set_axes(call->electrodes, given.axes, error))
        return FALSE;
    if (call->electrodes && call->electrodes->notice)
        bv_call_warn(call, call->electrodes->notice);
    return TRUE;
}

BvWiring *bv_call_open(BvCall *call, const char *path, GError **error)
{
    g_auto(GStrv) bad = given.bad ? g_strsplit(given.bad, ",", -1) : NULL;
    for (GStrv label = bad; label && *label; label++)
        g_strstrip(*label);
    BvCorrections corrections = {given.unit,
                                 0,
                                 (const char *const *)bad,
                                 .channel_electrodes = (const char *const *)given.sites,
                                 .axes = given.axes,
                                 .mri_path = given.mri};
    static const BvChoice polarities[] = {{"recorded"}, {"inverted"}, {NULL}};
    int polarity = -1, space = -1;
    if (!bv_option_number("--rate", given.rate, 1, BV_MAX_RATE_HZ, &corrections.rate_hz, error) ||
        !bv_option_choice("--polarity", given.polarity, polarities, &polarity, error) ||
        !bv_option_choice("--space", given.space, bv_space_choices + BV_SPACE_MNI, &space, error))
        return NULL;
    corrections.polarity = BV_POLARITY_RECORDED + polarity;
    corrections.space = BV_SPACE_MNI + space;
    call->blamed = path;
    g_autoptr(BvRecording) recording = open_with_work(call, path, corrections, error);
    if (!recording || (call->output && !bv_recording_check_output(recording, call->output, error)))
        return NULL;
    warn_of_work(call);
    for (guint i = 0; i < recording->warnings->len; i++)
        bv_call_warn(call, recording->warnings->pdata[i]);
    g_autofree char *remedy =
        recording->likely_unit
            ? g_strdup_printf(_("Its size would fit --unit %s."), recording->likely_unit)
            : NULL;
    if (remedy)
        bv_call_warn(call, remedy);
    return bv_wiring_new(recording, call->electrodes);
}

static void warn_of_missing(BvCall *call)
{
    g_autofree char *missing = bv_missing_describe(call->wiring->recording);
    if (missing && !g_ptr_array_find_with_equal_func(call->warnings, missing, g_str_equal, NULL))
        bv_call_warn(call, missing);
}

gboolean bv_call_survey(BvCall *call, GError **error)
{
    if (!bv_missing_survey(call->wiring->recording, NULL, error))
        return FALSE;
    warn_of_missing(call);
    return TRUE;
}

BvWork *bv_call_notebook(const BvCall *call, GError **error)
{
    if (given.ignores_saved)
        bv_work_identify(call->notebook, call->wiring->recording);
    return bv_work_sync(call->notebook, error) ? bv_work_ref(call->notebook) : NULL;
}

BvTimeline *bv_call_timeline(BvCall *call, GError **error)
{
    g_autoptr(GArray) annotations =
        bv_recording_read_annotations(call->wiring->recording, NULL, error);
    g_autoptr(GPtrArray) marks = bv_work_marks(call->work);
    return annotations ? bv_timeline_new(marks, annotations) : NULL;
}

BvMontage *bv_call_montage(BvCall *call, GError **error)
{
    const char *id = given.montage ? given.montage : "recorded";
    g_autoptr(GArray) places =
        call->work ? bv_work_places_for(call->work, call->wiring->head) : NULL;
    BvMontage *montage = bv_montage_named(
        id, &(BvMontageInputs){call->wiring, call->head, call->filters, places}, error);
    if (montage && montage->notice)
        bv_call_warn(call, montage->notice);
    if (montage && montage->nam_per_uv > 0)
        bv_call_warn(call,
                     call->wiring->contacts
                         ? _("Source traces are estimates in an unbounded conductor, in nA·m.")
                         : _("Source traces are estimates on a spherical head, in nA·m."));
    return montage;
}

static gboolean parse_filter(const char *flag, const char *text, double *hz, GError **error)
{
    return bv_option_number(flag, text && g_ascii_strcasecmp(text, "off") == 0 ? "0" : text, 0,
                            BV_MAX_RATE_HZ, hz, error);
}

static gboolean parse_reduction(const char *text, BvReduction *reduced, GError **error)
{
    g_auto(GStrv) words = g_strsplit(text ? text : "", ",", -1);
    for (GStrv word = words; *word; word++) {
        int index = 0;
        if (!bv_option_choice("--clean", g_strstrip(*word), bv_reduction_choices, &index, error))
            return FALSE;
        *reduced |= 1U << index;
    }
    return TRUE;
}

static gboolean apply_shared_options(BvCall *call, BvCommandFlags flags, GError **error)
{
    double skull_ratio = BV_DEFAULT_SKULL_RATIO;
    int head = 0, style = BV_FILTER_ZERO_PHASE;
    call->output = given.output;
    call->wants_json = given.json;
    if (given.json)
        bv_use_english();
    if (given.adopts_saved && given.ignores_saved)
        return bv_fail(error, BV_ERROR_USAGE, _("%s cannot be used with %s"), "--adopt-saved",
                       "--ignore-saved");
    call->filters = flags & BV_UNFILTERED ? BV_NO_FILTERS : BV_USUAL_FILTERS;
    if (!parse_filter("--highpass", given.highpass, &call->filters.highpass_hz, error) ||
        !parse_filter("--lowpass", given.lowpass, &call->filters.lowpass_hz, error) ||
        !parse_filter("--notch", given.notch, &call->filters.notch_hz, error) ||
        !bv_filter_settings_check(call->filters, error) ||
        !parse_reduction(given.clean, &call->filters.reduced, error) ||
        !bv_option_choice("--filter-style", given.filter_style, bv_filter_style_choices, &style,
                          error) ||
        !bv_option_choice("--head", given.head, bv_head_choices, &head, error) ||
        !bv_option_number("--skull-ratio", given.skull, 1, 1000, &skull_ratio, error))
        return FALSE;
    call->blamed = given.model;
    if (given.model && !bv_model_use(given.model, error))
        return FALSE;
    call->blamed = NULL;
    call->filters.style = style;
    call->skull_ratio = skull_ratio;
    call->head_kind = head;
    return flags & BV_TAKES_RECORDING || settle_electrodes(call, error);
}

static gboolean parse(BvCall *call, const BvCommand *command, int argc, char **argv, GError **error)
{
    g_autoptr(GOptionContext) context = g_option_context_new(command->usage);
    g_autofree char *example = g_strdup_printf("%s\n  beamview-cli %s %s\n", _("Example:"),
                                               command->name, command->example);
    g_option_context_set_summary(context, _(command->summary));
    g_option_context_set_description(context, example);
    g_autoptr(GArray) options = bv_command_options(command);
    g_option_context_add_main_entries(context, (GOptionEntry *)options->data, GETTEXT_PACKAGE);
    g_option_context_add_main_entries(context, operands, NULL);
    if (!g_option_context_parse(context, &argc, &argv, error))
        return FALSE;
    guint wanted = (command->flags & (BV_TAKES_RECORDING | BV_TAKES_NAME)) != 0,
          count = given.operands ? g_strv_length(given.operands) : 0;
    if (count > wanted)
        return bv_fail(error, BV_ERROR_USAGE, _("“%s” was not expected"), given.operands[wanted]);
    call->operand = count ? given.operands[0] : NULL;
    return (!wanted ||
            bv_option_required(command->flags & BV_TAKES_NAME ? _("A name") : _("A recording"),
                               call->operand, error)) &&
           apply_shared_options(call, command->flags, error);
}

/* What cannot be reduced is dropped, so that no label claims it. */
static void settle_reduction(BvCall *call, const BvCommand *command)
{
    if (!call->filters.reduced)
        return;
    g_autoptr(GPtrArray) notices = g_ptr_array_new_with_free_func(g_free);
    if (command->flags & BV_AS_MEASURED) {
        call->filters.reduced = 0;
        bv_call_warn(call, _("This command works on the EEG as it was measured, so no artefacts "
                             "are reduced."));
    }
    call->filters.reduced = bv_cleaning_possible(call->wiring, call->filters.reduced, notices);
    for (guint i = 0; i < notices->len; i++)
        bv_call_warn(call, notices->pdata[i]);
    JsonArray *kinds = json_array_new();
    for (int i = 0; bv_reduction_choices[i].id; i++)
        if (call->filters.reduced & 1U << i)
            json_array_add_string_element(kinds, bv_reduction_choices[i].id);
    json_object_set_array_member(call->result, "cleaned", kinds);
    if (call->filters.reduced)
        bv_call_say(call, _("Processed: %s"), bv_reduction_describe(call->filters.reduced));
}

static gboolean run(BvCall *call, const BvCommand *command, GError **error)
{
    if (command->flags & BV_TAKES_RECORDING) {
        call->wiring = bv_call_open(call, call->operand, error);
        if (!call->wiring)
            return FALSE;
        call->head = bv_head_new(call->wiring, call->skull_ratio);
        json_object_set_boolean_member(call->result, "synthetic",
                                       call->wiring->recording->is_synthetic);
        settle_reduction(call, command);
    }
    if (!command->run(call, error))
        return FALSE;
    /* Only now, since the command may have met the first such sample, or saved the first change. */
    if (call->wiring)
        warn_of_missing(call);
    g_autofree char *keeping = call->notebook ? bv_work_describe_keeping(call->notebook) : NULL;
    if (keeping)
        bv_call_warn(call, keeping);
    if (call->wants_json) {
        bv_json_set_strings(call->result, "warnings", call->warnings);
        g_autoptr(JsonNode) root = json_node_init_object(json_node_alloc(), call->result);
        g_autofree char *text = json_to_string(root, TRUE);
        puts(text);
    }
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           bv_fail(error, BV_ERROR_OUTPUT, _("Cannot write to standard output"));
}

static int report(const BvCall *call, const GError *error)
{
    gboolean is_usage =
        error->domain == G_OPTION_ERROR || g_error_matches(error, BV_ERROR, BV_ERROR_USAGE);
    gboolean is_about_file =
        call->blamed && !is_usage && !g_error_matches(error, BV_ERROR, BV_ERROR_OUTPUT);
    g_autofree char *message = is_about_file ? g_strconcat(call->blamed, ": ", error->message, NULL)
                                             : g_strdup(error->message);
    print_line(stderr, "beamview-cli: ", message);
    if (is_usage)
        fprintf(stderr, _("See “%s --help”.\n"), g_get_prgname());
    return is_usage ? 2 : 1;
}

static gpointer read_atlas(gpointer unused)
{
    return (gpointer)bv_atlas();
}

static gboolean run_beside_atlas(BvCall *call, const BvCommand *command, GError **error)
{
    GThread *reading = command->flags & BV_NAMES_PLACES && bv_thread_count() > 1
                           ? g_thread_new("atlas", read_atlas, NULL)
                           : NULL;
    gboolean has_run = run(call, command, error);
    if (reading)
        g_thread_join(reading);
    return has_run;
}

int bv_call_run(const BvCommand *command, int argc, char **argv)
{
    g_autoptr(JsonObject) result = json_object_new();
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    BvCall call = {.result = result, .warnings = warnings};
    int status =
        parse(&call, command, argc, argv, &error) && run_beside_atlas(&call, command, &error)
            ? 0
            : report(&call, error);
    g_clear_pointer(&call.work, bv_work_unref);
    g_clear_pointer(&call.head, bv_head_unref);
    g_clear_pointer(&call.notebook, bv_work_unref);
    g_clear_pointer(&call.wiring, bv_wiring_unref);
    g_clear_pointer(&call.electrodes, bv_electrodes_free);
    return status;
}
