/* The list of parsers, and all that must agree with it. */
#include "recording/expect.h"
#include "recording/formats/formats.h"
#include "recording/parser.h"

#include <glib/gstdio.h>
#include <string.h>

#define BINARY(text) g_string_append_len(g_string_new_len(text, sizeof(text) - 1), "\0\1\2\3", 4)

static int compare_texts(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* Takes `words`. The text lives as long as the test. */
static const char *sorted(GPtrArray *words)
{
    g_ptr_array_sort(words, compare_texts);
    g_ptr_array_add(words, NULL);
    char *text = g_strjoinv(" ", (GStrv)words->pdata);
    g_ptr_array_unref(words);
    g_test_queue_free(text);
    return text;
}

static const char *found_in(const char *ending, const char *pattern)
{
    g_autofree char *name = g_strconcat(BV_APP_ID, ending, NULL);
    g_autoptr(GString) text = get_bytes(g_test_get_filename(G_TEST_DIST, "../data", name, NULL));
    g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    GPtrArray *words = g_ptr_array_new_with_free_func(g_free);
    for (g_regex_match(regex, text->str, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL))
        g_ptr_array_add(words, g_match_info_fetch(match, 1));
    return sorted(words);
}

static void test_desktop_files(void)
{
    GPtrArray *endings = g_ptr_array_new_with_free_func(g_free);
    for (const BvParser *const *parser = bv_parsers; *parser; parser++)
        for (const char *const *ending = (*parser)->endings; ending && *ending; ending++)
            g_ptr_array_add(endings, g_strdup(*ending));
    g_assert_cmpstr(found_in(".mime.xml.in", "pattern=\"\\*\\.([^\"]+)"), ==, sorted(endings));
    const char *types = found_in(".mime.xml.in", "<mime-type type=\"([^\"]+)");
    g_assert_cmpstr(found_in(".desktop.in", "(application/[^;]+)"), ==, types);
    g_assert_cmpstr(found_in(".metainfo.xml.in", "<mediatype>([^<]+)"), ==, types);
}

static void test_chooser(void)
{
    g_auto(GStrv) endings = bv_formats_endings(), members = bv_formats_folder_members();
    for (const char *const *ending = BV_ENDINGS("edf", "rec", "cdt", "raw", "fif", "csv"); *ending;
         ending++)
        g_assert_true(g_strv_contains((const char *const *)endings, *ending));
    g_assert_cmpstr(members[0], ==, "signal1.bin");
}

static void test_unknown(void)
{
    const char *path = put("x.bin", BINARY("?"));
    for (const BvParser *const *parser = bv_parsers; *parser; parser++)
        expect_refusal(path, (*parser)->name);
}

static void expect_named(const char *path, const char *format)
{
    g_autofree char *words = g_strdup_printf("in the %s format", format);
    expect_refusal(path, words);
    expect_refusal(path, "Export it as EDF");
}

static void test_foreign(void)
{
    expect_named(put("a", BINARY("* MICROMED  Brain-Quick file *")), "Micromed");
    expect_named(put("a.cnt", BINARY("Version 3.0")), "Neuroscan");
    expect_named(put("a.eeg", BINARY("Version 3.0")), "Neuroscan");
    expect_named(put("b.cnt", BINARY("RIFF\1\2\3\4CNT ")), "ANT CNT");
    expect_named(put("b.cnt", BINARY("RF64\1\2\3\4\0\0\0\0CNT ")), "ANT CNT");
    expect_named(put("a.edf", BINARY("GDF 2.20")), "GDF");
    expect_named(put("a", BINARY("XDF:")), "XDF");
    expect_named(put("c.e", BINARY("")), "Nicolet");
    expect_named(put("d.mef", BINARY("")), "MEF");
    expect_named(put("e.sdy", g_string_new("<ProFusionEEGStudy/>")), "Compumedics");
    g_assert_cmpint(g_mkdir(test_path("f.mefd"), 0700), ==, 0);
    expect_named(test_path("f.mefd"), "MEF");
    g_assert_cmpint(g_mkdir(test_path("study"), 0700), ==, 0);
    expect_named(put("study/g.erd", BINARY("")), "Natus");
    expect_named(put("study/g.eeg", BINARY("")), "Natus");
    expect_named(test_path("study"), "Natus");
    expect_refusal(test_path("missing.trc"), "No such file");
    expect_samples(open_file(put("mislabelled.trc", make_edf((Edf){0}))), 1);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/formats/desktop-files", test_desktop_files);
    g_test_add_func("/formats/chooser", test_chooser);
    g_test_add_func("/formats/unknown", test_unknown);
    g_test_add_func("/formats/foreign", test_foreign);
    return g_test_run();
}
