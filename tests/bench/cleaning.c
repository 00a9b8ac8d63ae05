#include "bench.h"

#include "signal/artefact-scene.h"
#include "signal/cleaning/cleaning.h"
#include "signal/standard-montages.h"

#define FILTERS ((BvFilterSettings){1, 70, 0, BV_FILTER_CLINICAL, BV_USUAL_REDUCTION})
#define PAGE_S 14
#define N_PAGES 3

static void turn_page(gpointer montage, int round)
{
    draw_filtered_page(montage, FILTERS, PAGE_S * (round % N_PAGES));
}

void bench_cleaning(void)
{
    g_autoptr(Scene) scene = bench_scene(SCENE_TEN_TWENTY, 60);
    g_autoptr(BvMatrix) artefacts = bv_matrix_new(scene->samples->rows, scene->samples->cols);
    add_heart(scene, artefacts, 0.05); /* the scene has blinks of its own */
    add_muscle(scene, artefacts, 30, 0.4);
    bv_matrix_add(scene->samples, 1, artefacts);
    print_heading("Eyes, heart and muscle reduced", scene, 600);
    g_autoptr(BvWiring) wiring = bench_open(bench_write(scene, 600));
    g_autoptr(BvMontage) montage = bv_montage_standard(wiring, BV_MONTAGE_AVERAGE, NULL);
    g_autoptr(GError) error = NULL;
    double since_ms = clock_ms();
    bv_cleaning_prepare(wiring, FILTERS, (BvInterval){0, PAGE_S}, NULL, &error);
    g_assert_no_error(error);
    report("preparing the first page, by the clock", clock_ms() - since_ms, "ms", NO_BAR);
    bv_cleaning_prepare(wiring, FILTERS, (BvInterval){0, (N_PAGES + 1) * PAGE_S}, NULL, &error);
    g_assert_no_error(error);
    measure("a prepared page", 30, turn_page, montage);
}
