#include "syntax/scope.h"

#include <string.h>

const syntax_scope *scope_extend(arena *memory, const syntax_scope *outer, syntax_scope declaration)
{
  declaration.outer = outer;
  declaration.name = arena_string(memory, declaration.name, strlen(declaration.name));
  return arena_copy(memory, &declaration, sizeof declaration);
}
