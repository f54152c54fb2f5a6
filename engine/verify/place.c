#include "verify/place.h"

gappa_location origin_location(const origin *from)
{
  const gappa_instruction *instruction = from->instruction;
  if (instruction && instruction->marker &&
      (!instruction->marker->at_call || !instruction->location.file))
    return instruction->marker->pragma->location;
  return instruction && instruction->location.file ? instruction->location
                                                   : from->function->location;
}

/* Past any template arguments and parameter lists. */
static const char *skip_brackets(const char *name)
{
  for (int depth = 0; *name && (depth || *name == '<' || *name == '('); name++)
    depth += (*name == '<' || *name == '(') - (*name == '>' || *name == ')');
  return name;
}

bool is_instance_of(const char *instance, const char *pattern)
{
  for (;; instance++, pattern++) {
    instance = *instance == *pattern ? instance : skip_brackets(instance);
    if (*instance != *pattern || !*instance)
      return *instance == *pattern;
  }
}

const char *origin_owner(const origin *from)
{
  const char *written = from->instruction->marker->pragma->function;
  return written && is_instance_of(from->function->name, written) ? from->function->name : written;
}

uint64_t hash_place(uint64_t hash, gappa_location place)
{
  return hash_string(hash_mix(hash, (uint64_t)place.line << 32 | place.column), place.file);
}
