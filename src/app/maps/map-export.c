#include "app/maps/map-export.h"

#include "app/files/export-dialog.h"
#include "base/error.h"
#include "render/figure.h"

static const char *const subjects[] = {"page", "maps", "map-1", "map-2", "map-3", "map-4"};
#define FIRST_SINGLE_MAP 2

static int index_of(const char *subject)
{
    int index = G_N_ELEMENTS(subjects) - 1;
    while (index > 0 && !g_str_equal(subjects[index], subject))
        index--;
    return index;
}

/* Valid until the model changes. */
static gboolean figure_of(BvMapModel *model, const char *subject, BvFigure *figure, GError **error)
{
    BvViewer *viewer = bv_map_model_viewer(model);
    const BvBeamState *state = bv_viewer_beam(viewer);
    const BvPage *page = bv_viewer_page(viewer);
    const BvMapSet *maps = bv_map_model_maps(model);
    int index = index_of(subject), single = index - FIRST_SINGLE_MAP;
    if (index > 0 && !maps)
        return bv_fail(error, BV_ERROR_INPUT, "%s", bv_map_model_problem(model));
    if (maps && (single >= maps->count || maps->is_pending))
        return bv_fail(error, BV_ERROR_INPUT, "%s",
                       maps->is_pending ? _("A map is still being worked out")
                                        : _("That map is not shown"));
    *figure = (BvFigure){page->montage->wiring,
                         page->filters,
                         index == 0 ? page : NULL,
                         maps ? maps->maps + MAX(single, 0) : NULL,
                         !maps         ? 0
                         : single >= 0 ? 1
                                       : maps->count,
                         state->beam,
                         state->has_chance ? &state->chance : NULL,
                         FALSE};
    return TRUE;
}

static const BvMap *hold_maps(const BvMap *maps, int count, BvHoldings *holdings)
{
    BvMap *held = bv_hold_copy(holdings, maps, count * sizeof *maps);
    for (int i = 0; i < count; i++) {
        const BvField *field = maps[i].field;
        held[i].field = bv_hold_copy(holdings, field,
                                     field ? sizeof *field + field->count * sizeof(double) : 0);
        held[i].message = bv_hold(holdings, g_strdup(maps[i].message), g_free);
        BV_HOLD_REF(holdings, bv_beam, maps[i].beam);
        BV_HOLD_REF(holdings, g_date_time, maps[i].clock);
    }
    return held;
}

static gboolean hold(gpointer model, BvExportChoice choice, BvPicture *picture,
                     BvHoldings *holdings, GError **error)
{
    BvFigure figure = {0};
    if (!figure_of(model, subjects[choice.subject], &figure, error))
        return FALSE;
    figure.names_patient = choice.names_patient;
    if (figure.page)
        figure.page = bv_viewer_hold_page(bv_map_model_viewer(model), holdings);
    figure.maps = hold_maps(figure.maps, figure.n_maps, holdings);
    figure.chance = bv_hold_copy(holdings, figure.chance, sizeof *figure.chance);
    BV_HOLD_REF(holdings, bv_wiring, figure.wiring);
    BV_HOLD_REF(holdings, bv_beam, figure.beam);
    *picture = bv_figure_picture(bv_hold_copy(holdings, &figure, sizeof figure));
    return TRUE;
}

static char *suggest_name(gpointer model, int subject)
{
    return g_strdup_printf("%s-%.0fs", subjects[subject],
                           floor(bv_viewer_instant(bv_map_model_viewer(model))));
}

#define EXPORTER(model) (&(BvExporter){(model), bv_map_model_viewer(model), hold, suggest_name})

void bv_export_save(BvMapModel *model, const char *subject, const char *path, GtkWidget *widget)
{
    bv_exporter_save(EXPORTER(model), (BvExportChoice){index_of(subject)}, path, widget, NULL);
}

void bv_export_copy(BvMapModel *model, const char *subject, GtkWidget *widget)
{
    bv_exporter_copy(EXPORTER(model), (BvExportChoice){index_of(subject)}, widget);
}

void bv_export_dialog_present(BvMapModel *model, const char *subject, GtkWidget *widget)
{
    const BvMapSet *maps = bv_map_model_maps(model);
    g_autoptr(GtkStringList) titles = gtk_string_list_new((const char *const[]){
        maps ? _("The page with its maps") : _("The page"), maps ? _("All maps") : NULL, NULL});
    for (int i = 0; maps && i < maps->count; i++)
        gtk_string_list_take(titles, bv_map_title(&maps->maps[i]));
    bv_exporter_ask(EXPORTER(model), titles,
                    maps ? MIN(index_of(subject), FIRST_SINGLE_MAP + maps->count - 1) : 0, widget);
}
