#include "cli/reports.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/baseline.h"
#include "cli/source.h"

enum { EXIT_BAD_INPUT = 2 };

static const struct {
  const char *name;
  bool (*write)(FILE *, build_reports *);
} commands[] = {{"--summary", write_summary},
                {"--baseline", write_baseline},
                {"--sarif", write_sarif},
                {"--html", write_html},
                {"--compare", NULL}};

enum { COMMAND_COUNT = sizeof commands / sizeof *commands };

typedef struct {
  int command;
  const char *baseline, *output;
  double tolerance;
  bool strict;
  VECTOR(char *) paths;
  arena memory;
} request;

static int command_named(const char *argument)
{
  for (int i = 0; i < COMMAND_COUNT; i++) {
    size_t length = strlen(commands[i].name);
    if (!strncmp(argument, commands[i].name, length) &&
        (!argument[length] || argument[length] == '='))
      return i;
  }
  return -1;
}

bool reports_wanted(int argc, char **argv)
{
  for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
    if (command_named(argv[i]) >= 0)
      return true;
  return false;
}

static const char *take_tolerance(request *asked, const char *text)
{
  char *end = NULL;
  asked->tolerance = strtod(text, &end) / 100;
  bool valid = end != text && (!*end || !strcmp(end, "%")) && asked->tolerance >= 0 &&
               isfinite(asked->tolerance);
  return valid ? NULL : "--tolerance takes a percentage, such as --tolerance=2";
}

/* Takes one option, and its value if that is the next argument. Returns what is wrong, or NULL. */
static const char *take_option(request *asked, char ***cursor)
{
  const char *option = **cursor, *equals = strchr(option, '=');
  int command = command_named(option);
  if (!strncmp(option, "--tolerance=", strlen("--tolerance=")))
    return take_tolerance(asked, equals + 1);
  if (!strcmp(option, "--strict")) {
    asked->strict = true;
    return NULL;
  }
  if (command < 0 && strcmp(option, "-o") != 0)
    return arena_printf(&asked->memory, "'%s' does not apply to reports", option);
  if (command >= 0 && asked->command >= 0)
    return arena_printf(&asked->memory, "one command at a time, but got '%s' and '%s'",
                        commands[asked->command].name, commands[command].name);
  asked->command = command >= 0 ? command : asked->command;
  if (command >= 0 && commands[command].write)
    return equals ? "the command takes no value: name the output with -o FILE" : NULL;
  if (!equals && !(*cursor)[1])
    return arena_printf(&asked->memory, "'%s' needs a file name", option);
  *(command >= 0 ? &asked->baseline : &asked->output) = equals ? equals + 1 : *++*cursor;
  return NULL;
}

static const char *take_arguments(request *asked, char **argv)
{
  bool options_ended = false;
  for (char **cursor = argv + 1; *cursor; cursor++) {
    const char *fault = NULL;
    if (options_ended || **cursor != '-')
      VECTOR_PUSH(&asked->memory, asked->paths, *cursor);
    else if (!strcmp(*cursor, "--"))
      options_ended = true;
    else if ((fault = take_option(asked, &cursor)))
      return fault;
  }
  if (asked->command < 0)
    return "-o needs a file name";
  if (asked->strict && commands[asked->command].write != write_summary)
    return "--strict goes with --summary";
  return asked->paths.count ? NULL : "name the folder that -fplugin-arg-gappa-report wrote to";
}

static json_t *load_baseline(const char *path)
{
  json_t *baseline = load_versioned(path, BASELINE_FORMAT, BASELINE_VERSION);
  if (baseline && (!text_is(baseline, "format", BASELINE_FORMAT) ||
                   !json_is_array(json_object_get(baseline, "goals")))) {
    say("Error: '%s' is not a baseline; 'gappa-check --baseline' writes one.\n", path);
    json_decref(baseline);
    return NULL;
  }
  return baseline;
}

/* The output is opened last, so that bad input leaves an old file as it was. */
static int run(const request *asked, build_reports *build, const json_t *baseline)
{
  build->strict = asked->strict;
  FILE *out = asked->output ? fopen(asked->output, "w") : stdout;
  bool passes = out && (baseline ? compare_with_baseline(out, build, baseline, asked->tolerance)
                                 : commands[asked->command].write(out, build));
  if (!out || ferror(out) | fclose(out)) {
    say("Error: cannot write '%s': %s.\n", asked->output ? asked->output : "standard output",
        strerror(errno));
    return EXIT_BAD_INPUT;
  }
  return passes ? EXIT_SUCCESS : EXIT_FAILURE;
}

int reports_main(char **argv)
{
  request asked = {.command = -1};
  build_reports build = {0};
  json_t *baseline = NULL;
  int status = EXIT_BAD_INPUT;
  const char *fault = take_arguments(&asked, argv);
  if (fault)
    say("Error: %s.\nTry 'gappa-check --help'.\n", fault);
  else if ((!asked.baseline || (baseline = load_baseline(asked.baseline))) &&
           build_reports_load(&build, asked.paths.items, asked.paths.count))
    status = run(&asked, &build, baseline);
  json_decref(baseline);
  build_reports_clear(&build);
  arena_clear(&asked.memory);
  return status;
}
