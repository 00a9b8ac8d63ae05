core_sources += files(
  'csv-export.c',
  'edf-description.c',
  'edf-live.c',
  'edf-notes.c',
  'edf-plan.c',
  'edf-records.c',
  'edf-writer.c',
)
