project('example', 'c')

# The plugin runs on the build machine, and is the one made for the compiler in use.
cc = meson.get_compiler('c').cmd_array()
plugin = join_paths(
  dependency('gappa', native: true).get_variable('pluginsdir'),
  run_command(cc, '-dumpmachine', check: true).stdout().strip(),
  run_command(cc, '-dumpversion', check: true).stdout().strip(),
  'gappa.so',
)
gappa = declare_dependency(compile_args: '-fplugin=' + plugin, link_args: '-fplugin=' + plugin)

static_library(
  'example', 'gain.c', 'vendor.c',
  dependencies: gappa,
  c_args: ['-include', meson.current_source_dir() / 'vendor_spec.h'],
)

# These goals are proved afterwards, across the library's files.
deferred = meson.current_build_dir() / 'deferred'
filter = static_library(
  'filter', 'smooth.c', 'weights.c',
  dependencies: gappa,
  c_args: '-fplugin-arg-gappa-defer=' + deferred,
)
gappa_check = dependency('gappa', native: true).get_variable('bindir') / 'gappa-check'
custom_target(
  'proofs',
  input: filter.extract_all_objects(recursive: false),
  output: 'proofs.txt',
  capture: true,
  command: [gappa_check, '--prove', deferred, '@INPUT@'],
  build_by_default: true,
)
