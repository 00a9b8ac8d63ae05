/* A series of maps as an export: one sheet, or a numbered picture for each map. */
#pragma once

#include "render/map-series.h"
#include "render/picture.h"

typedef struct {
    const BvMapSeries *series;
    gboolean is_frame; /* of one map, and not the sheet of them all */
    int frame;
    gboolean is_positive_up;
    gboolean names_patient;
} BvSeriesFigure;

/* Valid while the figure is. */
BvPicture bv_series_picture(const BvSeriesFigure *figure);

/* "wave-001.png" for "wave.png" and 0. */
char *bv_series_frame_path(const char *path, int index, int count);
/* Writes every frame under such a name. None appears unless all have been drawn. */
gboolean bv_series_save_frames(BvSeriesFigure figure, const char *path, int png_width,
                               const BvProgress *progress, GError **error);
