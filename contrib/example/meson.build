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
