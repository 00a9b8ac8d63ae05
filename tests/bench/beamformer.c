#include "bench.h"

#include "inverse/source-montage.h"

#define SCENE_S 60
#define EVENT_S 30

typedef struct {
    BvHead *head;
    BvBeamformer *beamformer;
    BvMontage *sources;
    BvMethod method;
} Work;

static void move_place(gpointer data, int round)
{
    Work *work = data;
    BvAim aim = {bv_place_from_angles(60, 7 * round, 0.6), .method = work->method};
    bv_beam_unref(bv_beam_new(work->beamformer, aim));
}

static void learn_sources(gpointer data, int round)
{
    Work *work = data;
    g_clear_pointer(&work->sources, bv_montage_unref);
    work->sources = bv_source_montage_new(work->head, BV_USUAL_FILTERS, NULL, NULL);
}

static void page_sources(gpointer data, int round)
{
    Work *work = data;
    draw_page(work->sources, 10 + round % 30);
}

static void bench_cap(const char *names, gboolean has_bars)
{
    g_autoptr(Scene) scene = bench_scene(names, SCENE_S);
    scene_plant(scene, deep_dipole, EVENT_S);
    int duration_s = SCENE_S * bench_size.times_longer;
    g_autoptr(BvWiring) wiring = bench_open(bench_write(scene, duration_s));
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    Work work = {head, prepare(wiring, click_at(EVENT_S))};
    print_heading("Aiming", scene, duration_s);
    for (work.method = 0; work.method < BV_N_METHODS; work.method++) {
        g_autofree char *what =
            g_strdup_printf("a move of the place, %s", bv_method_choices[work.method].id);
        measure(what, has_bars ? 16 : NO_BAR, move_place, &work);
    }
    measure("preparing the source montage", NO_BAR, learn_sources, &work);
    measure("a page of the source montage", has_bars ? 30 : NO_BAR, page_sources, &work);
    bv_montage_unref(work.sources);
    bv_beamformer_unref(work.beamformer);
}

void bench_beamformer(void)
{
    bench_cap(SCENE_TEN_TWENTY, TRUE);
    if (!bench_size.is_dense)
        bench_cap(SCENE_64, FALSE);
}
