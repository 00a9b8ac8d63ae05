core_sources += files(
  'background.c',
  'epoch.c',
)
