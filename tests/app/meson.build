driver = static_library(
  'driver',
  files('driver.c', 'monkey-actions.c', 'monkey-controls.c'),
  dependencies: [app, support],
)

window_environment = test_environment + {
  'GDK_BACKEND': 'x11',
  'GSETTINGS_BACKEND': 'memory',
  'GSETTINGS_SCHEMA_DIR': meson.project_build_root() / 'data',
  'GSK_RENDERER': 'cairo',
  'GTK_A11Y': 'none',
  'GIO_USE_VFS': 'local',
  'ADW_DISABLE_PORTAL': '1',
  # GTK's file chooser and GIO leak, and allocate too often for the unwinder that could tell their
  # leaks from ours. In place of LSan, app-anything checks that the heap does not grow.
  'ASAN_OPTIONS': on_finding + ':detect_leaks=0',
}

foreach name : ['access', 'anything', 'cap', 'cleaning', 'compare', 'cursor', 'evolution', 'held-keys', 'identity', 'intracranial', 'jobs', 'locale', 'locate', 'map-series', 'page', 'portal', 'printing', 'reading', 'remedies', 'repeats', 'report', 'review', 'seizures', 'sources', 'verdict', 'wayland', 'working']
  test(
    'app-' + name,
    find_program('../../build-aux/headless'),
    args: executable(
      'test-app-' + name,
      'test-@0@.c'.format(name),
      dependencies: [app, samples],
      link_with: driver,
    ),
    env: window_environment,
    protocol: 'tap',
    depends: [cli, schemas, locales, translations],
    timeout: 900,
    priority: 1,
    suite: 'window',
  )
endforeach
