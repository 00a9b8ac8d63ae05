#include "bench.h"

#include "inverse/source-montage.h"

#define SCENE_S 60
#define EVENT_S 30

typedef struct {
    const Scene *scene;
    BvWiring *wiring;
    BvBeamformer *beamformer;
    BvScan *scan;
    BvMontage *sources;
    BvMethod method;
} Work;

static void prepare_event(gpointer data, int round)
{
    Work *work = data;
    g_clear_pointer(&work->beamformer, bv_beamformer_unref);
    work->beamformer = prepare(work->wiring, click_at(EVENT_S));
}

static void search_head(gpointer data, int round)
{
    Work *work = data;
    g_clear_pointer(&work->scan, bv_scan_unref);
    work->scan = bv_scan_new(work->beamformer, (BvScope){BV_SCOPE_HEAD});
}

static void click(gpointer data, int round)
{
    Work *work = data;
    BvEpochRequest request = click_at(EVENT_S + 0.03);
    request.snaps = TRUE;
    bv_beam_unref(search(work->wiring, request, NULL));
}

static void move_place(gpointer data, int round)
{
    Work *work = data;
    BvAim aim = {bv_place_from_angles(60, 7 * round, 0.6), .method = work->method};
    bv_beam_unref(bv_beam_new(work->beamformer, aim));
}

static void find_chance(gpointer data, int round)
{
    Work *work = data;
    bv_matrix_free(bv_chance_contrasts(work->beamformer, work->scan));
}

static void learn_sources(gpointer data, int round)
{
    Work *work = data;
    g_clear_pointer(&work->sources, bv_montage_unref);
    work->sources =
        bv_source_montage_new(work->wiring, &work->scene->sphere, BV_CLINICAL_FILTERS, NULL, NULL);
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
    Work work = {scene, wiring};
    print_heading("The beamformer", scene, duration_s);
    measure("preparing an event", NO_BAR, prepare_event, &work);
    measure("a whole-head search", has_bars ? 150 : NO_BAR, search_head, &work);
    measure("a click: snapped, prepared, searched, aimed", NO_BAR, click, &work);
    for (work.method = 0; work.method < BV_N_METHODS; work.method++) {
        g_autofree char *what =
            g_strdup_printf("a move of the place, %s", bv_method_choices[work.method].id);
        measure(what, has_bars ? 16 : NO_BAR, move_place, &work);
    }
    measure("chance", has_bars ? 1000 : NO_BAR, find_chance, &work);
    measure("preparing the source montage", NO_BAR, learn_sources, &work);
    measure("a page of the source montage", has_bars ? 30 : NO_BAR, page_sources, &work);
    bv_montage_unref(work.sources);
    bv_scan_unref(work.scan);
    bv_beamformer_unref(work.beamformer);
}

void bench_beamformer(void)
{
    bench_cap(SCENE_TEN_TWENTY, TRUE);
    if (!bench_size.is_dense)
        bench_cap(SCENE_64, FALSE);
}
