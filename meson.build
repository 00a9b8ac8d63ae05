project(
  'beamview',
  'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized', 'optimization=3'],
)

app_id = 'org.beamview.Beamview'
cc = meson.get_compiler('c')
gnome = import('gnome')
i18n = import('i18n')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DGETTEXT_PACKAGE="beamview"',
  '-DBV_APP_ID="@0@"'.format(app_id),
  '-DBV_VERSION="@0@"'.format(meson.project_version()),
  '-DBV_LOCALEDIR="@0@"'.format(get_option('prefix') / get_option('localedir')),
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  cc.get_supported_arguments(
    '-Wduplicated-cond',
    '-Wfloat-conversion',
    '-Wformat=2',
    '-Wlogical-op',
    '-Wmissing-prototypes',
    '-Wpointer-arith',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    # Callbacks have fixed signatures, and structs are filled from the front.
    '-Wno-unused-parameter',
    '-Wno-missing-field-initializers',
    # Nothing reads errno or traps after arithmetic; these let loops be vectorised.
    '-fno-math-errno',
    '-fno-trapping-math',
  ),
  language: 'c',
)

# Built with CMake, matio may come without a pkg-config file.
matio = dependency('matio', method: 'pkg-config', include_type: 'system', required: false)
if not matio.found()
  matio = cc.find_library('matio', has_headers: 'matio.h')
endif

# nifticlib has no pkg-config file, and its headers expect their own folder on the path.
nifti_includes = []
foreach prefix : [get_option('prefix'), '/usr']
  if import('fs').is_dir(prefix / 'include/nifti')
    nifti_includes += '-isystem' + (prefix / 'include/nifti')
  endif
endforeach
nifti = declare_dependency(
  compile_args: nifti_includes + '-DHAVE_ZLIB',
  dependencies: [cc.find_library('nifti2'), cc.find_library('znz')],
)

core_dependencies = [
  nifti,
  cc.find_library('m'),
  cc.find_library('edf', has_headers: 'edflib.h'),
  dependency('gio-2.0', version: '>= 2.74', include_type: 'system'),
  dependency('json-glib-1.0', include_type: 'system'),
  dependency('pangocairo', include_type: 'system'),
  dependency('fftw3'),
  matio,
  dependency('hdf5', version: '>= 1.10.7', include_type: 'system'),
  dependency('openblas', include_type: 'system'),
  # Debian has LAPACKE apart; OpenBLAS built from source holds it.
  dependency('lapacke', required: false),
]

subdir('data')
subdir('resources')
subdir('po')
subdir('src')
subdir('data/shell')
if get_option('tests')
  subdir('tests')
endif

# All that the programs need to run from the build tree.
alias_target('programs', cli, window, schemas, translations)
