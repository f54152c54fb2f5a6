/* Pragmas for a project in which not every compiler has the plugin. Copy this file if you like.

     GAPPA("ensures |result - x / 3| <= 1b-53")

   is `#pragma gappa ensures ...` under the plugin, and nothing elsewhere. Formatters leave a string
   alone, or cut it into several, which is as good. Without the quotes it works too, and macros
   that take arguments are then expanded. */
#ifndef GAPPA_PRAGMA_H
#define GAPPA_PRAGMA_H

#ifdef __GAPPA__
#define GAPPA_PRAGMA_OF(...) _Pragma(#__VA_ARGS__)
#define GAPPA(...) GAPPA_PRAGMA_OF(gappa __VA_ARGS__)
#else
#define GAPPA(...)
#endif

#endif
