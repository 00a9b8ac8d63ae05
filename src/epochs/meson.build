core_sources += files(
  'background.c',
  'bands.c',
  'doubts.c',
  'epoch.c',
  'matched-filter.c',
  'repeats.c',
  'rhythm-rows.c',
  'rhythm.c',
  'samples.c',
  'snap.c',
  'subspace.c',
  'timebase.c',
)
