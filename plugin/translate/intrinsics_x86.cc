/* SSE and AVX intrinsics that stay calls in GIMPLE. "sqrtpd256" is the stem "sqrt", on all the
   lanes of doubles; "sqrtss" is that stem on the first float, and keeps its first operand's others.
   Shuffles work on each 128-bit half by itself. */
#include "translate/translate.h"

#ifdef GAPPA_X86
namespace
{

constexpr uint32_t LESS = GAPPA_LESS, EQUAL = GAPPA_EQUAL, GREATER = GAPPA_GREATER,
                   UNORDERED = GAPPA_UNORDERED, ANY = LESS | EQUAL | GREATER | UNORDERED;

/* In the order of `cmpps`'s immediate. */
const std::pair<const char *, uint32_t> SSE_COMPARISONS[] = {{"cmpeq", EQUAL},
                                                             {"cmplt", LESS},
                                                             {"cmple", LESS | EQUAL},
                                                             {"cmpunord", UNORDERED},
                                                             {"cmpneq", ANY ^ EQUAL},
                                                             {"cmpnlt", ANY ^ LESS},
                                                             {"cmpnle", GREATER | UNORDERED},
                                                             {"cmpord", ANY ^ UNORDERED},
                                                             {"", EQUAL | UNORDERED},
                                                             {"cmpnge", LESS | UNORDERED},
                                                             {"cmpngt", ANY ^ GREATER},
                                                             {"", 0},
                                                             {"", LESS | GREATER},
                                                             {"cmpge", GREATER | EQUAL},
                                                             {"cmpgt", GREATER},
                                                             {"", ANY}};

bool cut_suffix(std::string &name, const std::string &suffix)
{
  bool ends = name.size() > suffix.size() && name.substr(name.size() - suffix.size()) == suffix;
  if (ends)
    name.resize(name.size() - suffix.size());
  return ends;
}

class sse_reader
{
public:
  sse_reader(builder &code, const intrinsic_call &call) : code(code), call(call), x(call.operands)
  {
  }

  /* Of those whose names end in a lane type. */
  values on_floats(const std::string &stem, bool is_scalar)
  {
    if (stem == "movmsk")
      return {sign_bits()};
    values result = x[0];
    for (size_t i = 0; i < (is_scalar ? 1 : result.size()); i++) {
      result[i] = is_scalar ? GAPPA_NONE : shuffled(stem, i);
      if (result[i] == GAPPA_NONE)
        result[i] = computed(stem, i, is_scalar);
      if (result[i] == GAPPA_NONE)
        return {};
    }
    return result;
  }

  values other(const std::string &name)
  {
    values result;
    for (size_t i = 0; i < call.results.size(); i++)
      result.push_back(name.rfind("cvt", 0) == 0 ? converted(name, i) : moved(name, i));
    return std::count(result.begin(), result.end(), GAPPA_NONE) ? values() : result;
  }

private:
  value sign_bits()
  {
    gappa_type type = call.results[0].type;
    value sum = code.constant(type, 0);
    for (size_t i = 0; i < x[0].size(); i++)
      sum =
          code.apply(GAPPA_OP_ADD,
                     {sum, code.shift(GAPPA_OP_SHL, code.convert(type, code.sign_of(x[0][i])), i)});
    return sum;
  }

  value shuffled(const std::string &stem, size_t i)
  {
    size_t width = 128 / code.type_of(x[0][0]).bits, at = i % width, half = i - at;
    if (stem == "unpckl" || stem == "unpckh")
      return x[at % 2][half + at / 2 + (stem == "unpckh" ? width / 2 : 0)];
    if (stem == "movlh")
      return x[at / 2][at % 2];
    if (stem == "movhl")
      return x[1 - at / 2][2 + at % 2];
    if (stem == "hadd" || stem == "hsub") {
      const value *pair = &x[2 * at / width][half + 2 * at % width];
      return code.operate(stem.substr(1), {pair[0], pair[1]});
    }
    if (!call.immediate)
      return GAPPA_NONE;
    size_t chosen = half + (width == 4 ? *call.immediate >> 2 * at & 3 : *call.immediate >> i & 1);
    if (stem == "shuf" || stem == "vpermil")
      return x[stem == "shuf" ? 2 * at / width : 0][chosen];
    return stem == "blend" ? x[*call.immediate >> i & 1][i] : GAPPA_NONE;
  }

  value extreme(const std::string &stem, value a, value b, bool is_scalar)
  {
    // The second operand wins a tie or a NaN, unless GCC feels free to swap them.
    if (is_scalar || flag_finite_math_only)
      return code.operate(stem, {a, b});
    value first_wins = code.compare(stem == "min" ? LESS : GREATER, a, b);
    return code.select(first_wins, code.as_chosen(first_wins, a, {a, b}),
                       code.as_chosen(first_wins, b, {a, b}));
  }

  value computed(const std::string &stem, size_t i, bool is_scalar)
  {
    static const std::map<std::string, const char *> renamed = {
        {"vfmadd", "fma"}, {"vfmsub", "fms"}, {"vfnmadd", "fnma"}, {"vfnmsub", "fnms"}};
    static const char *const roundings[] = {"roundeven", "floor", "ceil", "trunc"};
    values in;
    for (const values &operand : x)
      if (operand.size() == x[0].size())
        in.push_back(operand[i]);
    gappa_type type = code.type_of(in[0]);
    if (stem == "round")
      return call.immediate
                 ? code.operate(*call.immediate & 4 ? "rint" : roundings[*call.immediate & 3],
                                {in.back()})
                 : GAPPA_NONE;
    for (size_t j = 0; j < std::size(SSE_COMPARISONS); j++)
      if (stem == SSE_COMPARISONS[j].first ||
          (stem == "cmp" && call.immediate && *call.immediate % 16 == j))
        return code.mask(type, code.compare(SSE_COMPARISONS[j].second, in[0], in[1]));
    if (stem == "min" || stem == "max")
      return extreme(stem, in[0], in[1], is_scalar);
    if (stem == "andn")
      return code.blend(in[0], code.constant(type, 0), in[1]);
    if (stem == "blendv")
      return code.select(code.sign_of(in[2]), in[1], in[0]);
    if (stem == "addsub")
      return code.operate(i % 2 ? "add" : "sub", in);
    return code.operate(renamed.count(stem) ? renamed.at(stem) : stem, in);
  }

  /* One with two operands puts its second in the first's lane 0. The others clear what is left. */
  value converted(const std::string &name, size_t i)
  {
    gappa_type type = call.results[i].type;
    if (x.size() == 2 && i)
      return x[0][i];
    if (i >= x.back().size())
      return code.constant(type, 0);
    bool rounds = type.kind != GAPPA_FLOAT && name[3] != 't';
    return code.convert(type, code.operate(rounds ? "rint" : "same", {x.back()[i]}));
  }

  value moved(const std::string &name, size_t i)
  {
    size_t count = call.results.size();
    gappa_type type = call.results[i].type;
    if (name == "pandn" || name == "andnotsi")
      return code.blend(x[0][i], code.constant(type, 0), x[1][i]);
    if (name == "pminsd" || name == "pmaxsd")
      return code.operate(name.substr(1, 3), {x[0][i], x[1][i]});
    if (name == "pabsd")
      return code.operate("abs", {x[0][i]});
    if (name == "cast")
      return i < x[0].size() ? x[0][i] : code.emit(GAPPA_OP_UNKNOWN, type);
    if (!call.immediate)
      return GAPPA_NONE;
    if (name == "pshufd")
      return x[0][i / 4 * 4 + (*call.immediate >> 2 * (i % 4) & 3)];
    if (name == "vinsertf128")
      return i / (count / 2) == (*call.immediate & 1) ? x[1][i % (count / 2)] : x[0][i];
    bool extracts = name == "vec_ext" || name == "vextractf128";
    return extracts ? x[0][(*call.immediate * count + i) % x[0].size()] : GAPPA_NONE;
  }

  builder &code;
  const intrinsic_call &call;
  const std::vector<values> &x;
};

/* The name that stands for all widths and lane types of one with no regular ending. */
std::string family_of(const std::string &name)
{
  static const std::set<std::string> casts =
      words_of("ps_ps ps256_ps pd_pd pd256_pd si_si si256_si");
  for (const char *family : {"vec_ext", "vextractf128", "vinsertf128"})
    if (name.rfind(family, 0) == 0 && name.find("mask") == std::string::npos)
      return family;
  return casts.count(name) ? "cast" : name;
}

} // namespace

values translator::apply_intrinsic(const intrinsic_call &call)
{
  std::string name = call.name, prefix = "__builtin_ia32_";
  if (name.rfind(prefix, 0) != 0)
    return {};
  name.erase(0, prefix.size());
  if (name == "stmxcsr" && allows("ia32:stmxcsr"))
    return {mode_field(call.results[0].type, 13, {0, 3, 1, 2}, true)};
  cut_suffix(name, "256") || cut_suffix(name, "128");
  sse_reader reader(*this, call);
  if (allows("ia32=" + family_of(name)))
    return reader.other(family_of(name));
  // FMA4's scalar forms, which have no "3", clear the other lanes.
  bool keeps_others = name.rfind("vf", 0) != 0 || cut_suffix(name, "3");
  bool is_scalar = keeps_others && (cut_suffix(name, "ss") || cut_suffix(name, "sd"));
  if (!is_scalar && !cut_suffix(name, "ps") && !cut_suffix(name, "pd"))
    return {};
  return allows("ia32:" + name) ? reader.on_floats(name, is_scalar) : values();
}
#endif
