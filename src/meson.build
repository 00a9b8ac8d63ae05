folders = configuration_data()
foreach name : ['prefix', 'bindir', 'datadir', 'localedir']
  folders.set_quoted('BV_INSTALL_' + name.to_upper(), get_option(name))
endforeach
configure_file(output: 'install-folders.h', configuration: folders)

# A folder includes only the folders before it; tests/test-layers.c sees to that.
core_folders = [
  'base', 'dsp', 'recording', 'anatomy', 'notebook', 'signal', 'writers', 'head', 'simulate', 'judge', 'epochs',
  'inverse', 'detect', 'train', 'review', 'stimulation', 'render', 'study', 'report',
]
core_sources = []
foreach folder : core_folders
  subdir(folder)
endforeach

if get_option('b_sanitize') == 'thread'
  core_sources += files('../tests/sanitizers/glib-order.c')
endif

core = declare_dependency(
  link_with: static_library('core', core_sources, dependencies: core_dependencies),
  include_directories: '.',
  dependencies: core_dependencies,
)

subdir('cli')
cli = executable('beamview-cli', cli_sources, dependencies: core, install: true)

subdir('app')
app_dependencies = [
  core,
  dependency('gtk4', version: '>= 4.8', include_type: 'system'),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
  dependency('epoxy'),
]
# Linked whole, or the resources, which nothing names, would be dropped.
app = declare_dependency(
  link_whole: static_library('app', app_sources, resources, dependencies: app_dependencies),
  dependencies: app_dependencies,
)
window = executable('beamview', 'app/main.c', dependencies: app, install: true)
