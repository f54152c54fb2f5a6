/* GCC's headers, in the order that they need, and the differences between its versions. */
#ifndef GAPPA_PLUGIN_GCC_H
#define GAPPA_PLUGIN_GCC_H

// system.h poisons names that the standard library uses.
#include <algorithm>
#include <deque>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "gcc-plugin.h"

#include "target.h"
#include "tree.h"
#include "stringpool.h"
#include "attribs.h"
#include "cp/cp-tree.h"
#include "c-family/c-pragma.h"
#include "gimple.h"
#include "ssa.h"
#include "cgraph.h"
#include "context.h"
#include "tree-pass.h"
#include "memmodel.h"
#include "tm_p.h"
#include "alias.h"
#include "builtins.h"
#include "calls.h"
#include "cfganal.h"
#include "cfgloop.h"
#include "diagnostic.h"
#include "fold-const.h"
#include "gimple-iterator.h"
#include "gimplify.h"
#include "gimplify-me.h"
#include "internal-fn.h"
#include "langhooks.h"
#include "opts.h"
#include "output.h"
#include "rtl.h"
#include "emit-rtl.h"
#include "insn-config.h"
#include "recog.h"
#include "spellcheck.h"
#include "toplev.h"
#include "tree-cfg.h"
#include "tree-dfa.h"
#include "tree-eh.h"
#include "tree-iterator.h"
#include "tree-pretty-print.h"
#include "tree-scalar-evolution.h"
#include "tree-ssa-loop.h"
#include "version.h"
#include "plugin-version.h"

#if GCCPLUGIN_VERSION_MAJOR < 11 || GCCPLUGIN_VERSION_MAJOR > 12
#error "the plugin knows the passes of GCC 11 and 12 only"
#endif

inline void silence_warnings(tree node)
{
#if GCCPLUGIN_VERSION_MAJOR >= 12
  suppress_warning(node);
#else
  TREE_NO_WARNING(node) = 1;
#endif
}

inline void silence_warnings(gimple *statement)
{
#if GCCPLUGIN_VERSION_MAJOR >= 12
  suppress_warning(statement);
#else
  gimple_set_no_warning(statement, true);
#endif
}

#endif
