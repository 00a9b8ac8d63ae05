/* Text tables, as spreadsheets and other programs save them: in any encoding that base/lines.h
 * takes, with quotes, and with tabs, semicolons, bars, commas or spaces between the cells. */
#pragma once

#include "base/lines.h"

typedef struct {
    BvLines *lines;
    char separator;
    GPtrArray *cells; /* of the current row, trimmed; a NULL follows them */
    guint line;       /* where that row starts */
    GString *joined;  /* its text, if it takes several lines */
} BvTable;

BvTable *bv_table_open(const char *path, GError **error);
void bv_table_free(BvTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvTable, bv_table_free)

/* The next row that holds anything, which lasts until the next call. After NULL, ask
 * bv_lines_check whether that was the end. */
GStrv bv_table_next(BvTable *table);
/* Whether the row starts with # or %. */
gboolean bv_table_is_comment(GStrv row);

/* All the rows of a small table, each a GStrv. */
GPtrArray *bv_table_read(const char *path, GError **error);
/* The index of the cell that equals `heading` in any letter case, with a space for _ too; or −1. */
int bv_table_column(GStrv row, const char *heading);
/* "" where the row is shorter, or `column` is −1. */
const char *bv_table_cell(GStrv row, int column);
/* Whether a cell is empty, or says that there is no value: n/a, NaN and the like. */
gboolean bv_table_is_absent(const char *cell);
