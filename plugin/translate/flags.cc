/* What the command line says about the whole program, and the flags that are refused. */
#include "translate/translate.h"

namespace
{

/* A link has a command line of its own, so functions carry there what their compilation's said. */
constexpr const char *FLAGS_ATTRIBUTE = "gappa flags";

bool begins(const std::string &text, const char *prefix)
{
  return text.rfind(prefix, 0) == 0;
}

/* An object records its flags with -g or -frecord-gcc-switches. The plugin's are left out, so that
   the object is the same as without it. */
bool hide_plugin_flag(cl_decoded_option &option)
{
  if (option.opt_index != OPT_fplugin_ && option.opt_index != OPT_fplugin_arg_ &&
      option.opt_index != OPT_iplugindir_)
    return false;
  option.opt_index = OPT_SPECIAL_ignore;
  return true;
}

bool is_allowed_flag(const cl_decoded_option &option)
{
  // Whichever passes run before the check, it sees what they leave.
  if (option.opt_index == OPT_fdisable_)
    return begins(option.arg, "tree-") || begins(option.arg, "ipa-");
  return option.opt_index >= cl_options_count || is_known_flag(option.opt_index);
}

std::string refused_flag;

void read_flag(const cl_decoded_option &option)
{
  std::string flag = option.orig_option_with_args_text ? option.orig_option_with_args_text : "";
  // These choose the start-up files that set the processor's control registers.
  if (flag == "-ffast-math" || flag == "-Ofast" || flag == "-funsafe-math-optimizations" ||
      flag == "-mdaz-ftz")
    settings.flush_to_zero = true;
  if (flag == "-mpc32" || flag == "-mpc64")
    settings.short_x87 = true;
  if (option.opt_index == OPT_fdisable_ && strstr(option.arg, "gappa"))
    error("%s", (quoted(flag) + " would leave goals unchecked").c_str());
  if (!is_allowed_flag(option))
    refused_flag = flag;
  bool shapes_code =
      begins(flag, "-O") || begins(flag, "-m") || begins(flag, "-f") || begins(flag, "-std");
  // Those of lto1 name temporary files.
  if (shapes_code && !begins(flag, "-fltrans") && !begins(flag, "-fresolution"))
    settings.compiler_flags += (settings.compiler_flags.empty() ? "" : " ") + flag;
}

bool is_freestanding_link;

void read_carried_flags(tree function)
{
  tree attribute = lookup_attribute(FLAGS_ATTRIBUTE, DECL_ATTRIBUTES(function));
  if (!attribute)
    return;
  for (const std::string &word : words_of(TREE_STRING_POINTER(TREE_VALUE(TREE_VALUE(attribute))))) {
    if (word == "flushes")
      settings.flush_to_zero = true;
    else if (word == "short-x87")
      settings.short_x87 = true;
    else if (word == "freestanding")
      is_freestanding_link = true;
    else
      refused_flag = word;
  }
}

/* By an attribute or a pragma too: GCC restores this record with a function's other options. */
bool was_given(size_t index)
{
  cl_option_state state;
  if (!get_option_state(&global_options_set, index, &state))
    return false;
  auto *bytes = static_cast<const char *>(state.data);
  bool any = std::any_of(bytes, bytes + state.size, [](char byte) { return byte != 0; });
  return any != (cl_options[index].var_type == CLVC_BIT_CLEAR);
}

} // namespace

void read_compiler_flags()
{
  for (unsigned i = 1; i < save_decoded_options_count; i++)
    if (!hide_plugin_flag(save_decoded_options[i]))
      read_flag(save_decoded_options[i]);
}

void carry_flags_to_link(function *body)
{
  std::string words = std::string(settings.flush_to_zero ? "flushes " : "") +
                      (settings.short_x87 ? "short-x87 " : "") +
                      (is_hosted() ? "" : "freestanding ") + refused_flag;
  if (!flag_generate_lto || words.empty())
    return;
  tree argument = build_tree_list(NULL_TREE, build_string(words.size() + 1, words.c_str()));
  DECL_ATTRIBUTES(body->decl) =
      tree_cons(get_identifier(FLAGS_ATTRIBUTE), argument, DECL_ATTRIBUTES(body->decl));
}

void read_flags_at_link()
{
  cgraph_node *node;
  FOR_EACH_FUNCTION (node)
    read_carried_flags(node->decl);
}

bool is_hosted()
{
  // lto1 has no such variable.
  return in_lto_p ? !is_freestanding_link : flag_hosted;
}

const std::vector<size_t> &unknown_flags()
{
  static const std::vector<size_t> all = [] {
    std::vector<size_t> indices;
    for (size_t i = 0; i < cl_options_count; i++)
      if (!is_known_flag(i))
        indices.push_back(i);
    return indices;
  }();
  return all;
}

const char *flag_fault()
{
  std::string flag = refused_flag;
  for (size_t index : unknown_flags())
    if (flag.empty() && cl_options[index].flags & (CL_OPTIMIZATION | CL_TARGET) && was_given(index))
      flag = cl_options[index].opt_text;
  return flag.empty() ? nullptr
                      : keep("code compiled with " + quoted(flag) +
                             ", a flag whose effect on the machine code is not known");
}
