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

uint64_t hash_place(uint64_t hash, gappa_location place)
{
  return hash_string(hash_mix(hash, (uint64_t)place.line << 32 | place.column), place.file);
}
