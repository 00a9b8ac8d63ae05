#include "notebook/corrections.h"
#include "notebook/events-export.h"
#include "recording/events.h"
#include "signal/made.h"

static const BvMark *mark_at(BvWork *work, guint index)
{
    GPtrArray *marks = bv_work_marks(work);
    g_test_queue_destroy((GDestroyNotify)g_ptr_array_unref, marks);
    return index < marks->len ? marks->pdata[index] : NULL;
}

static void add_list(GString *text, GStrv list)
{
    g_autofree char *joined = g_strjoinv(",", list);
    g_string_append_printf(text, "[%s]", joined);
    g_strfreev(list);
}

/* All that the getters give, as text. */
static char *state_of(BvWork *work)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; mark_at(work, i); i++)
        g_string_append_printf(text, "%" G_GINT64_FORMAT " %a %s;", mark_at(work, i)->id,
                               mark_at(work, i)->onset_s, mark_at(work, i)->text);
    g_autoptr(GArray) cuts = bv_work_cuts(work), places = bv_work_places(work);
    for (guint i = 0; i < cuts->len; i++)
        g_string_append_printf(text, "cut %g-%g;", g_array_index(cuts, BvInterval, i).from_s,
                               g_array_index(cuts, BvInterval, i).to_s);
    add_list(text, bv_work_hidden_rows(work, "cz"));
    add_list(text, bv_work_row_order(work, "cz"));
    g_autofree char *corrections = bv_work_describe_corrections(work);
    g_string_append_printf(text, "%u %s", places->len, corrections ? corrections : "");
    return g_string_free(text, FALSE);
}

/* FALSE after the last. */
static gboolean make_change(BvWork *work, int step)
{
    BvMark moved = mark_at(work, 0) ? *mark_at(work, 0) : (BvMark){0};
    moved.onset_s = 1e-5;
    switch (step) {
    case 0:
    case 1:
    case 2:
        return bv_work_add_mark(work, &(BvMark){0, 10.1 - step, 0, "Spike"}) > 0;
    case 3:
        return bv_work_change_mark(work, &moved);
    case 4:
        return bv_work_remove_marks(work, &moved.id, 1) == 1;
    case 5:
        bv_work_cut(work, (BvInterval){5, 20});
        break;
    case 6:
        bv_work_uncut(work, (BvInterval){8, 9});
        break;
    case 7:
        bv_work_set_place(work, &(BvNamedPlace){(char *)"Focus", {1, 2, 3}});
        break;
    case 8:
        bv_work_set_rows(work, "cz", NULL, (const char *[]){"O1-Cz", NULL});
        break;
    case 9:
        bv_work_hide_row(work, "cz", "O2-Cz", TRUE);
        break;
    case 10:
        bv_work_set_bad(work, (const char *[]){"T3", NULL}, TRUE);
        break;
    case 11:
        bv_work_set_channel_electrode(work, "X1", "T1");
        break;
    case 12:
        bv_work_set_unit(work, "mV");
        break;
    case 13:
        bv_work_set_rate(work, 250, 1);
        break;
    case 14:
        bv_work_set_electrode_file(work, "/caps/\xe9t\xe9.tsv");
        break;
    case 15:
        bv_work_remove_place(work, "Focus");
        break;
    default:
        return FALSE;
    }
    return TRUE;
}

static void assert_state(BvWork *work, const char *path, const char *expected)
{
    g_autoptr(BvWork) reopened = bv_work_new(path);
    g_assert_true(bv_work_sync(work, NULL) && bv_work_sync(reopened, NULL));
    g_assert_false(bv_work_is_unsaved(work));
    g_autofree char *held = state_of(work), *saved = state_of(path ? reopened : work);
    g_assert_cmpstr(held, ==, expected);
    g_assert_cmpstr(saved, ==, expected);
}

static void every_change_is_saved_undone_and_redone(gconstpointer has_file)
{
    const char *path = has_file ? test_path("a.edf") : NULL;
    g_autoptr(BvWork) work = bv_work_new(path);
    g_autoptr(GPtrArray) states = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(states, state_of(work));
    for (int step = 0; make_change(work, step); step++) {
        g_ptr_array_add(states, state_of(work));
        g_assert_cmpstr(states->pdata[step], !=, states->pdata[step + 1]);
        assert_state(work, path, states->pdata[step + 1]);
    }
    g_assert_cmpuint(states->len, ==, 17);
    assert_holds(states->pdata[16], "cut 5-8;cut 9-20;[O2-Cz][O1-Cz]");
    for (guint i = states->len - 1; i-- > 0;) {
        g_assert_nonnull(bv_work_undo(work));
        assert_state(work, path, states->pdata[i]);
    }
    g_assert_null(bv_work_undo(work));
    for (guint i = 1; i < states->len; i++) {
        g_assert_nonnull(bv_work_redo(work));
        assert_state(work, path, states->pdata[i]);
    }
    g_assert_null(bv_work_redo(work));
}

static void a_change_of_nothing_is_no_step(void)
{
    g_autoptr(BvWork) work = bv_work_new(NULL);
    bv_work_set_unit(work, "mV");
    guint revision = bv_work_revision(work, BV_WORK_CORRECTIONS);
    bv_work_set_unit(work, "mV");
    bv_work_cut(work, (BvInterval){3, 3});
    g_assert_false(bv_work_change_mark(work, &(BvMark){5, 1, 0, "Gone"}));
    g_assert_cmpuint(bv_work_revision(work, BV_WORK_CORRECTIONS), ==, revision);
    g_assert_cmpstr(bv_work_undo(work), ==, "Correct unit");
    g_assert_null(bv_work_undo(work));
    bv_work_set_rate(work, 100, 1);
    g_assert_null(bv_work_redo(work));
}

static void many_marks_come_as_one_step_and_merge_in_order(void)
{
    g_autoptr(BvWork) work = bv_work_new(NULL);
    g_autoptr(GArray) many = bv_annotations_new(), own = bv_annotations_new();
    for (int i = 0; i < 100000; i++)
        bv_annotations_add(many, (i * 7919) % 100000, 0, "Spike");
    bv_annotations_add(own, 41.5, 0, "Eyes open");
    g_assert_cmpuint(bv_work_import_marks(work, many), ==, 100000);
    g_assert_cmpuint(bv_work_import_marks(work, many), ==, 0);
    g_autoptr(GPtrArray) marks = bv_work_marks(work);
    g_autoptr(BvTimeline) timeline = bv_timeline_new(marks, own);
    bv_work_undo(work);
    g_assert_null(mark_at(work, 0));
    g_assert_cmpuint(timeline->annotations->len, ==, 100001);
    for (int i = 0; i <= 100000; i++) {
        g_assert_cmpfloat(g_array_index(timeline->annotations, BvAnnotation, i).onset_s, ==,
                          i == 42 ? 41.5 : i - (i > 42));
        g_assert_true((timeline->marks[i] == NULL) == (i == 42));
    }
    g_assert_cmpint(bv_timeline_find(timeline, timeline->marks[50]->id), ==, 50);
}

static void events_round_trip_and_formulas_stay_text(void)
{
    const char *const texts[] = {"=SUM(A1)", "-3 Hz", "\"quoted\", <b>x</b>; é", "@home", "it's"};
    const char *path = made_edf("a.edf", (Made){"Cz", made_sines, 2, {10}}),
               *out = test_path("e.tsv");
    g_autoptr(BvWork) work = bv_work_new(NULL);
    for (int i = 0; i < 5; i++)
        bv_work_add_mark(
            work, &(BvMark){0,
                            i + 86400.00390625,
                            i * 0.5,
                            texts[i],
                            {i == 1 ? "lms" : NULL, {-55, 10, 0}, {1, 0, 0}, 2.5, 0.9, NAN}});
    g_autoptr(GPtrArray) marks = bv_work_marks(work);
    g_autoptr(BvTimeline) timeline = bv_timeline_new(marks, NULL);
    g_autoptr(GError) error = NULL;
    g_assert_false(bv_events_export(timeline, made_wiring(path)->recording, path, &error));
    test_assert_refused(&error, "never changed");
    g_assert_true(bv_events_export(timeline, made_wiring(path)->recording, out, NULL));
    assert_holds(made_contents(out), "\t'=SUM(A1)\t");
    assert_holds(made_contents(out), "\tlms\t-55\t10\t0\t1\t0\t0\t2.5\t0.9\tn/a\n");
    g_autoptr(GArray) events = bv_events_read(out, NULL);
    g_assert_cmpuint(events->len, ==, 5);
    g_assert_cmpuint(bv_work_import_marks(work, events), ==, 0);
}

static void corrections_apply_and_stale_ones_lock_nobody_out(void)
{
    const char *path = made_edf("a.edf", (Made){"Cz,T3,G7", made_sines, 4, {100}});
    g_autoptr(BvWork) work = bv_work_new(path);
    bv_work_set_bad(work, (const char *[]){"T3", "Gone", NULL}, TRUE);
    bv_work_set_channel_electrode(work, "G7", "O2");
    bv_work_set_rate(work, 200, 1);
    bv_work_set_electrode_file(work, test_path("gone.tsv"));
    g_autoptr(BvElectrodes) electrodes = NULL;
    g_autoptr(BvRecording) recording = bv_work_open_recording(work, path, NULL, &electrodes, NULL);
    g_assert_true(recording->channels[1].is_bad && !recording->channels[0].is_bad);
    g_assert_cmpstr(recording->channels[2].electrode, ==, "O2");
    g_assert_cmpfloat(recording->duration_s, ==, 2);
    assert_holds(recording->warnings->pdata[recording->warnings->len - 2], "Gone");
    assert_holds(recording->warnings->pdata[recording->warnings->len - 1], "gone.tsv");

    bv_work_set_unit(work, "furlongs");
    g_autoptr(BvRecording) again =
        bv_work_open_recording(work, path, &(BvCorrections){.rate_hz = 50}, &electrodes, NULL);
    g_assert_cmpfloat(again->duration_s, ==, 8);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_data_func("/work/undo/saved", "", every_change_is_saved_undone_and_redone);
    g_test_add_data_func("/work/undo/in-memory", NULL, every_change_is_saved_undone_and_redone);
    g_test_add_func("/work/undo/nothing", a_change_of_nothing_is_no_step);
    g_test_add_func("/work/many", many_marks_come_as_one_step_and_merge_in_order);
    g_test_add_func("/work/events", events_round_trip_and_formulas_stay_text);
    g_test_add_func("/work/corrections", corrections_apply_and_stale_ones_lock_nobody_out);
    return g_test_run();
}
