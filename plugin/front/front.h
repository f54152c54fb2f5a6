/* From the text of pragmas to markers. Only the C compiler runs this, never lto1. */
#ifndef GAPPA_PLUGIN_FRONT_FRONT_H
#define GAPPA_PLUGIN_FRONT_FRONT_H

#include "plugin.h"

/* ---- tokens.cc ---- */

struct pragma_token {
  std::string spelling;
  bool spaced; // From the token before it.
  location_t location;
};

/* A pragma after `#pragma gappa`, with macros expanded. */
struct pragma_line {
  std::vector<pragma_token> tokens;
  location_t location;

  std::string text() const;
  /* The spelling of a token, or empty past the end. */
  std::string word(size_t index) const;
  location_t location_at(size_t offset) const;
};

/* Consumes the pragma that the parser is at. False after an error. */
bool read_pragma_line(pragma_line &line);
/* Expands the object-like macros defined by now, for a pragma that came before the code. */
pragma_line expand_late(const pragma_line &line, const std::set<std::string> &except);

/* ---- lvalue.cc ---- */

using binding = std::pair<std::string, tree>;

/* The C names that a pragma sees. */
struct c_names {
  std::vector<binding> locals; // The innermost last.
  bool sees_file_scope = true; // Only while the file is being parsed.
  std::vector<binding> globals_found;

  tree find(const std::string &name);
  std::string similar(const std::string &name) const;
};

/* NULL_TREE unless the path is an arithmetic value. `why` stays empty for an unknown name. */
tree build_value(const gappa_path *path, c_names &names, std::string &why);
void keep_from_collector(tree node);
void register_collector_root(const char *plugin_name);

/* ---- statement.cc ---- */

/* A well-formed pragma. */
struct statement {
  pragma_line line;
  const gappa_pragma *pragma;
  gappa_reading reading;
  const statement *outer; // The latest `let` that it sees.
  std::vector<binding> globals;
  tree shadowed; // What a let's name meant in C.
};

/* Null after an error. `function` is null at file scope. */
const statement *read_statement(const pragma_line &line, const statement *outer, c_names &names,
                                const char *function);

/* The latest `let` that the pragmas after this one see. */
inline const statement *scope_after(const statement *pragma)
{
  return pragma->reading.kind == GAPPA_LET ? pragma : pragma->outer;
}

/* ---- contract.cc ---- */

/* The pragmas before one declaration of a function. */
struct contract {
  std::vector<binding> parameters; // As that declaration names them.
  std::vector<const statement *> statements;
  const statement *file_scope, *scope; // The latest `let` before it, and after it.
  location_t location;
};

void read_file_statement(const pragma_line &line);
/* Those read so far, in order. */
const std::vector<const statement *> &file_statements();
void read_contract(tree function, tree parameters, const std::vector<pragma_line> &lines);
const std::vector<contract> &contracts_of(tree function);
/* An alias has no body to check an `ensures` on. */
void refuse_contracts_of_aliases();
/* The latest `let` that the function's body sees. */
const statement *scope_of_body(tree function);

/* ---- block.cc ---- */

/* A `before` or an `after`, with its pragmas. */
struct anchor {
  bool after;
  std::string text;
  bool all;
  size_t ordinal; // From 1; zero if the match must be unique.
  location_t location;
  std::vector<pragma_line> lines;
};

struct separate_spec {
  std::vector<pragma_line> contract_lines;
  std::vector<anchor> anchors;
};

/* Takes the pragma if it opens a `function` block or belongs to one. */
bool take_into_block(const pragma_line &line);
/* Reports a block that is still open. */
void close_block();
std::vector<separate_spec> separate_specs_of(tree function);

/* ---- anchor.cc ---- */

void place_anchors(tree function, const std::vector<anchor> &anchors);

/* ---- body.cc ---- */

/* A statement that holds a pragma's place in a body until the function is lowered. */
tree build_placeholder(const pragma_line &line);
bool is_placeholder(tree node);
bool is_placeholder(const gimple *code);
/* Null if the pragma was refused. */
const statement *placeholder_pragma(const gimple *code);

struct body_spec {
  std::vector<const statement *> statements;
  const statement *scope; // The latest `let` before the body.
  size_t file_statement_count;
};

void read_body(tree function);
/* Null if the function was never parsed, as for one that GCC made. */
const body_spec *body_spec_of(tree function);

#endif
