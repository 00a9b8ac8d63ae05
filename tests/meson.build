support = declare_dependency(
  link_with: static_library('support', files('support/pictures.c', 'support/support.c'), dependencies: core),
  include_directories: '.',
  dependencies: core,
)

# Locales with a decimal point and a decimal comma, whichever the machine has.
locales = []
foreach name : ['C', 'de_DE']
  locales += custom_target(
    output: name + '.UTF-8',
    command: ['localedef', '--no-archive', '-i', name, '-f', 'UTF-8', './@OUTPUT@'],
    build_by_default: true,
  )
endforeach

# A sanitizer's finding aborts, since its usual status of 1 would pass for an error that a test expects.
on_finding = 'halt_on_error=1:abort_on_error=1:print_stacktrace=1'

test_environment = {
  'BEAMVIEW_LOCALES': meson.current_build_dir(),
  'BEAMVIEW_CLI': cli.full_path(),
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_DEBUG': 'fatal-warnings',
  'LC_ALL': 'C.UTF-8',
  'LANGUAGE': 'en',
}
if get_option('b_sanitize') != 'none'
  test_environment += {
    # GLib has no frame pointers, so only the slow unwinder sees who called g_malloc.
    'ASAN_OPTIONS': on_finding + ':fast_unwind_on_malloc=0:malloc_context_size=8',
    'LSAN_OPTIONS': 'print_suppressions=0:suppressions="@0@"'.format(meson.current_source_dir() / 'sanitizers/leaks.supp'),
    'UBSAN_OPTIONS': on_finding,
    'TSAN_OPTIONS': on_finding + ':suppressions="@0@"'.format(meson.current_source_dir() / 'sanitizers/races.supp'),
    'G_SLICE': 'always-malloc',
  }
endif

# Each folder's meson.build sets `programs`; test-NAME.c becomes the test FOLDER-NAME.
foreach folder : core_folders + ['cli']
  subdir(folder)
  foreach name : programs
    program = executable(
      'test-@0@-@1@'.format(folder, name),
      folder / 'test-@0@.c'.format(name),
      dependencies: support,
    )
    test(folder + '-' + name, program, env: test_environment, protocol: 'tap', depends: [cli, locales, translations], timeout: 300)
  endforeach
endforeach

test(
  'layers',
  executable('test-layers', 'test-layers.c', dependencies: core),
  env: test_environment + {'BEAMVIEW_FOLDERS': ' '.join(core_folders + ['cli', 'app'])},
  protocol: 'tap',
)

subdir('app')
subdir('fuzz')
subdir('bench')
