programs = ['bad-input', 'locale', 'reading', 'saved-work']

stand_ins = []
foreach name : [
  'create',
  'pdf_surface_create_for_stream',
  'pdf_surface_set_metadata',
  'pdf_surface_set_size',
  'show_page',
]
  stand_ins += '-Wl,--wrap=cairo_' + name
endforeach
report_on_pixels = executable(
  'report-on-pixels',
  'report-on-pixels.c',
  objects: cli.extract_all_objects(recursive: false),
  dependencies: support,
  link_args: stand_ins,
)

test(
  'cli-pictures',
  executable('test-cli-pictures', 'test-pictures.c', dependencies: support),
  env: test_environment + {'BEAMVIEW_REPORT_ON_PIXELS': report_on_pixels.full_path()},
  protocol: 'tap',
  depends: [cli, report_on_pixels, translations],
  timeout: 300,
)
