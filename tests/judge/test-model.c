#include "inverse/scene.h"
#include "judge/model.h"
#include "support/support.h"

static GString *text_of(const BvModel *model)
{
    g_autoptr(GBytes) bytes = bv_model_to_bytes(model);
    return g_string_new_len(g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes));
}

static const char *put(const GString *text)
{
    g_assert_true(g_file_set_contents(test_path("m.json"), text->str, (gssize)text->len, NULL));
    return test_path("m.json");
}

static void a_model_comes_back_whole(void)
{
    const BvModel *own = bv_model_in_use();
    g_autoptr(GString) text = text_of(own);
    g_autoptr(BvModel) read = bv_model_read(put(text), NULL);
    g_assert_cmpmem(read->networks, sizeof(BvNetwork) * read->n_networks, own->networks,
                    sizeof(BvNetwork) * BV_MOST_NETWORKS);
}

static void assert_refused(const GString *text, const char *words)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(bv_model_read(put(text), &error));
    test_assert_refused(&error, words);
}

static void a_damaged_model_is_refused(void)
{
    g_autoptr(GString) text = text_of(bv_model_in_use());
    text->str[text->len / 2] = text->str[text->len / 2] == 'A' ? 'B' : 'A';
    assert_refused(text, "damaged");
    g_string_replace(text, "\"version\" : " G_STRINGIFY(BV_MODEL_VERSION), "\"version\" : 99", 1);
    assert_refused(text, "version 99");
    assert_refused(g_string_truncate(text, text->len / 2), "cut off");
    assert_refused(g_string_assign(text, "[1]"), "no model");
    g_autoptr(BvModel) model = bv_model_new();
    model->n_networks = 1;
    model->networks->last_bias = NAN;
    g_autoptr(GString) no_number = text_of(model);
    assert_refused(no_number, "damaged");
}

/* One that scores every candidate 0.27. */
static void the_commands_take_another(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 200, 20, 1);
    scene_plant(scene, temporal_dipole, 10);
    const char *path = test_path("a.edf");
    scene_write_edf(scene, path, 20, (BvInterval){0});
    g_autoptr(BvModel) model = bv_model_new();
    model->n_networks = 1;
    model->networks->last_bias = -1.5F;
    g_autoptr(GString) text = text_of(model);
    TestRun run = test_cli("beamform", path, "--time=10", "--model", put(text), NULL);
    g_assert_true(g_str_has_prefix(run.out, "Uncertain\nThe model (m.json) scores it 0.27"));
    run = test_cli("detect", path, "--model", put(g_string_truncate(text, 500)), NULL);
    g_assert_cmpint(run.status, ==, 1);
    g_assert_nonnull(strstr(run.err, "m.json: "));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/model/whole", a_model_comes_back_whole);
    g_test_add_func("/model/damaged", a_damaged_model_is_refused);
    g_test_add_func("/model/commands", the_commands_take_another);
    return g_test_run();
}
