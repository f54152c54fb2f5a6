/* AdvSIMD intrinsics that stay calls in GIMPLE. Their names are a stem, the modes of their vectors
   and the signs of their operands, as in "simd_bslv4sf_suss". */
#include "translate/translate.h"

#ifdef GAPPA_AARCH64
namespace
{

/* Empty for one that works on no fixed vector. */
std::string neon_stem(const std::string &name)
{
  for (size_t at = 1; at + 3 < name.size(); at++)
    if (name[at] == 'v' && ISDIGIT(name[at + 1]))
      return name.substr(0, name[at - 1] == '_' ? at - 1 : at);
  return "";
}

class neon_reader
{
public:
  neon_reader(builder &code, const intrinsic_call &call) : code(code), call(call), x(call.operands)
  {
  }

  value read(const std::string &stem, size_t i)
  {
    size_t count = call.results.size();
    if (stem == "get_low" || stem == "get_high")
      return x[0][stem == "get_low" ? i : count + i];
    if (stem == "combine")
      return x[2 * i / count][i % (count / 2)];
    if (stem == "faddp")
      return code.operate("add",
                          {x[2 * i / count][2 * i % count], x[2 * i / count][2 * i % count + 1]});
    values in;
    for (const values &operand : x)
      in.push_back(operand.size() == count ? operand[i] : GAPPA_NONE);
    return std::count(in.begin(), in.end(), GAPPA_NONE) ? GAPPA_NONE
                                                        : in_lane(stem, call.results[i].type, in);
  }

private:
  value in_lane(const std::string &stem, gappa_type type, values in)
  {
    static const std::map<std::string, const char *> renamed = {{"smax", "max"},
                                                                {"smin", "min"},
                                                                {"umax", "max"},
                                                                {"umin", "min"},
                                                                {"fmax_nan", "max"},
                                                                {"fmin_nan", "min"},
                                                                {"btrunc", "trunc"},
                                                                {"nearbyint", "rint"},

                                                                {"floatuns", "same"},
                                                                {"float_extend_lo", "same"},
                                                                {"float_truncate_lo", "same"},
                                                                {"lbtrunc", "same"},
                                                                {"lround", "round"},
                                                                {"lfloor", "floor"},
                                                                {"lceil", "ceil"},
                                                                {"lfrintn", "roundeven"},
                                                                {"lbtruncu", "same"}};
    auto absolute = [this](value v) { return code.operate("abs", {v}); };
    // GCC declares some with signed lanes, whatever the instruction takes.
    for (value &operand : in)
      if (stem == "umax" || stem == "umin" || stem == "floatuns")
        operand = code.convert(integer_type(code.type_of(operand).bits), operand);
    if (stem == "simd_bsl")
      return code.blend(in[0], in[1], in[2]);
    if (stem == "fabd")
      return absolute(code.operate("sub", in));
    if (stem == "float_mla" || stem == "float_mls")
      return code.operate(stem == "float_mla" ? "add" : "sub",
                          {in[0], code.operate("mul", {in[1], in[2]})});
    value result = code.operate(renamed.count(stem) ? renamed.at(stem) : stem, in);
    return code.convert(stem == "lbtruncu" ? integer_type(type.bits) : type, result);
  }

  builder &code;
  const intrinsic_call &call;
  const std::vector<values> &x;
};

} // namespace

values translator::apply_intrinsic(const intrinsic_call &call)
{
  std::string prefix = "__builtin_aarch64_";
  // Big-endian code numbers its lanes in two ways.
  if (call.name.rfind(prefix, 0) != 0 || BYTES_BIG_ENDIAN)
    return {};
  std::string name = call.name.substr(prefix.size()), stem = neon_stem(name);
  if ((name == "get_fpcr" || name == "get_fpcr64") && allows("neon:get_fpcr"))
    return {mode_field(call.results[0].type, 22, {0, 3, 2, 1}, true)};
  if (!allows("neon:" + stem))
    return {};
  values result;
  for (size_t i = 0; i < call.results.size(); i++)
    result.push_back(neon_reader(*this, call).read(stem, i));
  return std::count(result.begin(), result.end(), GAPPA_NONE) ? values() : result;
}
#endif
