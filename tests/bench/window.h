/* The benchmarks in the real window. */
#pragma once

#include "app/driver.h"
#include "bench.h"

/* At 1920 × 1080, with a wave clicked, so that all four maps have a field. */
BvReadingView *open_at_wave(const char *path);
/* Until the workers are done, and what they gave is drawn. */
void wait_until_calm(gpointer widget);
/* How long each action keeps the main loop from its next turn. */
void bench_actions(const char *path);
/* What the template costs, and how fast its pictures follow a drag. */
void bench_anatomy(const char *path);
/* Run it with the template and without, since a process reads that only once. */
void bench_first_page(const char *path);
