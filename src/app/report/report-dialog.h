/* The report's form beside its preview. It writes the PDF in the background. */
#pragma once

#include "app/reading-view.h"

void bv_report_dialog_present(BvReadingView *view);
