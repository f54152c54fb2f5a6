/* gappa-check: proves Gappa scripts. */
#include <stdlib.h>
#include <string.h>

#include "cli/check.h"
#include "cli/prove.h"
#include "cli/reports.h"
#include "cli/source.h"

static bool is_option(const char *argument, const char *brief, const char *full)
{
  return !strcmp(argument, brief) || !strcmp(argument, full);
}

static bool take_option(options *settings, const char *option)
{
  arena memory = {0};
  const char *fault = options_apply(settings, &memory, option, false);
  if (fault)
    say("Error: %s%s\nTry 'gappa-check --help'.\n", fault,
        fault[strlen(fault) - 1] == '?' ? "" : ".");
  arena_clear(&memory);
  return !fault;
}

int main(int argc, char **argv)
{
  static char buffer[BUFSIZ];
  (void)setvbuf(stderr, buffer, _IOFBF, sizeof buffer);
  if (prove_wanted(argc, argv))
    return prove_main(argv);
  if (reports_wanted(argc, argv))
    return reports_main(argv);
  options settings = options_default();
  const char *path = NULL;
  bool options_ended = false;
  for (int i = 1; i < argc; i++) {
    const char *argument = argv[i];
    if (options_ended || argument[0] != '-' || !argument[1]) {
      if (path) {
        say("Error: one script at a time, but got '%s' and '%s'.\n", path, argument);
        return EXIT_FAILURE;
      }
      path = argument;
    } else if (!strcmp(argument, "--")) {
      options_ended = true;
    } else if (is_option(argument, "-h", "--help")) {
      options_print_usage(stdout);
      return EXIT_SUCCESS;
    } else if (is_option(argument, "-v", "--version")) {
      return puts("gappa-check " GAPPA_VERSION) < 0;
    } else if (!take_option(&settings, argument)) {
      return EXIT_FAILURE;
    }
  }
  return check_script(path && strcmp(path, "-") != 0 ? path : NULL, settings) ? EXIT_SUCCESS
                                                                              : EXIT_FAILURE;
}
