measuring = static_library('measuring', files('measure.c', 'recordings.c'), dependencies: support)

executable(
  'bench',
  files(
    'bench.c',
    'beamformer.c',
    'cleaning.c',
    'click.c',
    'detector.c',
    'drawing.c',
    'long-file.c',
    'many-events.c',
    'scans.c',
    'trends.c',
  ),
  dependencies: support,
  link_with: measuring,
)

executable(
  'bench-window',
  files('actions.c', 'anatomy.c', 'window.c'),
  dependencies: [app, support],
  link_with: [measuring, driver],
)
