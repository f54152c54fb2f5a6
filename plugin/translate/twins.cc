/* The vectoriser may compute a value again in a lane, and leave the scalar original for a marker to
   read. Later passes fuse and reorder each copy on its own, so a goal could hold of the one that
   the program ignores. Two values are twins if they are the same formula, which is
   tested by evaluating both at one point of a finite field. A chance match costs a refusal, nothing
   more. */
#include "translate/translate.h"

namespace
{

constexpr uint64_t PRIME = 0xffffffffffffffc5;

uint64_t times(uint64_t a, uint64_t b)
{
  return static_cast<unsigned __int128>(a) * b % PRIME;
}

uint64_t plus(uint64_t a, uint64_t b)
{
  return (static_cast<unsigned __int128>(a) + b) % PRIME;
}

uint64_t negated(uint64_t a)
{
  return (PRIME - a) % PRIME;
}

uint64_t power(uint64_t base, uint64_t exponent)
{
  uint64_t result = 1;
  for (; exponent; exponent >>= 1, base = times(base, base))
    if (exponent & 1)
      result = times(result, base);
  return result;
}

uint64_t scramble(uint64_t seed, uint64_t more)
{
  uint64_t mixed = (seed ^ (more + 0x9e3779b97f4a7c15)) * 0xbf58476d1ce4e5b9;
  return ((mixed ^ mixed >> 31) * 0x94d049bb133111eb >> 1) + 1;
}

uint64_t constant_in_field(const draft &constant)
{
  gappa_type type = constant.type;
  uint64_t bits = constant.bits[0];
  if (type.bits > 64 || type.kind == GAPPA_OPAQUE)
    return scramble(bits, constant.bits[1]);
  bool negative = bits >> (type.bits - 1);
  if (type.kind != GAPPA_FLOAT)
    return negative ? negated(-bits & UINT64_MAX >> (64 - type.bits)) : bits;
  int fraction_bits = type.precision - 1;
  uint64_t one = uint64_t(1) << fraction_bits;
  uint64_t biased = bits >> fraction_bits & ((1 << type.exponent_bits) - 1);
  uint64_t scale = fraction_bits + (1 << (type.exponent_bits - 1)) - 1;
  uint64_t magnitude = times((bits & (one - 1)) + (biased ? one : 0),
                             times(power(2, biased ? biased : 1), power(2, PRIME - 1 - scale)));
  return negative ? negated(magnitude) : magnitude;
}

struct fingerprint {
  uint64_t formula;    // Its value in the field.
  uint64_t operations; // A hash of how it is computed.
  uint64_t inputs;     // One bit for each input, by its hash.
  bool through_vectors;
};

class twin_finder
{
public:
  explicit twin_finder(builder &code) : code(code), prints(code.drafts.size())
  {
    for (const values &block : code.blocks) {
      for (value v : block) {
        prints[v] = print(v);
        if (is_arithmetic(code.drafts[v]))
          by_formula.emplace(prints[v].formula, v);
      }
    }
  }

  bool has_twin(value named) const
  {
    if (!is_arithmetic(code.drafts[named]))
      return false;
    const fingerprint &own = prints[named];
    auto same = by_formula.equal_range(own.formula);
    for (auto entry = same.first; entry != same.second; ++entry) {
      const fingerprint &other = prints[entry->second];
      if (other.operations != own.operations && other.inputs == own.inputs &&
          (other.through_vectors || own.through_vectors) &&
          same_type(code.type_of(named), code.type_of(entry->second)) &&
          !depends(named, entry->second) && !depends(entry->second, named))
        return true;
    }
    return false;
  }

  static bool is_arithmetic(const draft &step)
  {
    return step.type.kind == GAPPA_FLOAT && step.opcode >= GAPPA_OP_COPY &&
           step.opcode <= GAPPA_OP_BITCAST;
  }

private:
  uint64_t formula(const draft &step, uint64_t otherwise) const
  {
    auto operand = [&](int i) { return prints[step.inputs[i]].formula; };
    // Unless GCC may reorder sums, an odd function stands for their rounding. Otherwise the low
    // parts of all error-free transforms would be twins, as each is zero over the reals.
    bool keeps_order = step.type.kind == GAPPA_FLOAT && !flag_associative_math;
    auto sum = [&](uint64_t a, uint64_t b) { return power(plus(a, b), keeps_order ? 3 : 1); };
    switch (step.opcode) {
    case GAPPA_OP_CONSTANT: return constant_in_field(step);
    case GAPPA_OP_ADD: return sum(operand(0), operand(1));
    case GAPPA_OP_SUB: return sum(operand(0), negated(operand(1)));
    case GAPPA_OP_MUL: return times(operand(0), operand(1));
    case GAPPA_OP_FMA: return sum(times(operand(0), operand(1)), operand(2));
    case GAPPA_OP_NEG: return negated(operand(0));
    case GAPPA_OP_COPY:
    case GAPPA_OP_INDEX:
    case GAPPA_OP_CONVERT: return operand(0);
    case GAPPA_OP_DIV:
      return step.type.kind == GAPPA_FLOAT ? times(operand(0), power(operand(1), PRIME - 2))
                                           : otherwise;
    default: return otherwise;
    }
  }

  fingerprint print(value v) const
  {
    const draft &step = code.drafts[v];
    if (step.opcode == GAPPA_OP_COPY)
      return prints[step.inputs[0]];
    bool is_source = step.opcode < GAPPA_OP_COPY || step.opcode == GAPPA_OP_CALL;
    uint64_t seed = scramble(step.opcode, is_source ? v : step.index), opaque = seed;
    uint64_t machine = step.flags & (GAPPA_EXCESS | GAPPA_MAY_FLUSH);
    fingerprint result = {0, scramble(seed, machine), 0, step.in_vector && is_arithmetic(step)};
    bool commutes =
        step.opcode == GAPPA_OP_ADD || step.opcode == GAPPA_OP_MUL || step.opcode == GAPPA_OP_FMA;
    for (size_t i = 0; i < step.inputs.size() && !is_source; i++) {
      const fingerprint &operand = prints[step.inputs[i]];
      opaque = scramble(opaque, operand.formula);
      result.operations += scramble(scramble(seed, commutes && i < 2 ? 0 : i), operand.operations);
      result.inputs |= operand.inputs;
      result.through_vectors |= operand.through_vectors;
    }
    result.formula = formula(step, opaque);
    if (step.opcode == GAPPA_OP_CONSTANT)
      return {result.formula, result.formula, 0, false};
    // Two loads from one address count as one input, however each found it.
    if (is_source || step.opcode == GAPPA_OP_LOAD || step.opcode == GAPPA_OP_RESULT)
      return {result.formula, result.formula, uint64_t(1) << result.formula % 64, false};
    return result;
  }

  bool depends(value user, value source) const
  {
    std::set<value> seen;
    values work = {user};
    while (!work.empty()) {
      value next = work.back();
      work.pop_back();
      if (next == source)
        return true;
      if (next > source && seen.insert(next).second && code.drafts[next].opcode != GAPPA_OP_PHI)
        work.insert(work.end(), code.drafts[next].inputs.begin(), code.drafts[next].inputs.end());
    }
    return false;
  }

  builder &code;
  std::vector<fingerprint> prints;
  std::multimap<uint64_t, value> by_formula;
};

/* A hypothesis on the copy that the program ignores proves nothing of the other. */
bool may_claim(const gappa_marker &marker)
{
  gappa_pragma_kind kind = marker.pragma->kind;
  if (kind == GAPPA_REQUIRES || kind == GAPPA_ENSURES)
    return marker.at_call == (kind == GAPPA_REQUIRES);
  return kind == GAPPA_PROVE || kind == GAPPA_INVARIANT || kind == GAPPA_LET;
}

/* Puts an unsupported value in the place of a marker's operand. */
void spoil_operand(builder &code, uint32_t block, value marker, size_t operand)
{
  draft &step = code.drafts[marker];
  code.block = block;
  code.location = code.drafts[step.inputs[operand]].location.handle;
  step.inputs[operand] = code.unsupported(
      code.type_of(step.inputs[operand]),
      quoted(step.marker->names[operand]) +
          ", which the vectoriser computes a second time with other roundings; use "
          "'-fno-tree-vectorize' or '-ffp-contract=off', or move the pragma after the stores");
  values &members = code.blocks[block];
  std::rotate(std::find(members.begin(), members.end(), marker), members.end() - 1, members.end());
}

} // namespace

void refuse_twins(builder &code)
{
  if (std::none_of(code.drafts.begin(), code.drafts.end(), [](const draft &step) {
        return step.in_vector && twin_finder::is_arithmetic(step);
      }))
    return;
  twin_finder finder(code);
  for (uint32_t block = 0; block < code.blocks.size(); block++) {
    for (value member : values(code.blocks[block])) {
      const draft &step = code.drafts[member];
      if (step.opcode != GAPPA_OP_MARKER || !may_claim(*step.marker))
        continue;
      for (size_t i = 0; i < step.inputs.size(); i++)
        if (finder.has_twin(step.inputs[i]))
          spoil_operand(code, block, member, i);
    }
  }
}
