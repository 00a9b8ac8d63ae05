/* One method's answer: its slices, the shaded brain, its facts and its time course. */
#pragma once

#include "app/locate/locator.h"

#define BV_TYPE_SCAN_CARD (bv_scan_card_get_type())
G_DECLARE_FINAL_TYPE(BvScanCard, bv_scan_card, BV, SCAN_CARD, GtkBox)

/* Its words join `heights`, so that slices side by side are of one size. */
BvScanCard *bv_scan_card_new(BvLocator *locator, BvEstimate *found, GtkSizeGroup *heights);
const BvEstimate *bv_scan_card_result(BvScanCard *self);
/* Beside other methods: the slices go two by two, with the time course in the free cell, and there
 * is no shaded brain. */
void bv_scan_card_set_narrow(BvScanCard *self, gboolean is_narrow);
