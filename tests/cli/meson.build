programs = ['bad-input', 'locale', 'page', 'reading', 'saved-work']

stand_ins = []
foreach name : [
  'cairo_create',
  'cairo_pdf_surface_create_for_stream',
  'cairo_pdf_surface_set_metadata',
  'cairo_pdf_surface_set_size',
  'cairo_show_page',
  'g_date_time_new_now_local',
]
  stand_ins += '-Wl,--wrap=' + name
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
