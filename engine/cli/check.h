#ifndef GAPPA_CLI_CHECK_H
#define GAPPA_CLI_CHECK_H

#include "cli/options.h"

/* Reads the script, proves it and says what came of it. A null path is standard input. */
bool check_script(const char *path, options settings);

#endif
