// pmccabe's own parser silently skips templates and final classes. So we find the functions, and it counts
// their bodies.
#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace drumbench::complexity {

struct Token {
  std::string text;
  int line;

  bool is_name() const;
  bool operator==(std::string_view other) const { return text == other; }
};

using Tokens = std::span<const Token>;

/// C++ without its comments, attributes and preprocessor lines. Every literal becomes "0", and the && of an
/// rvalue reference becomes "&", so that it is not taken for a decision.
std::vector<Token> tokenise(std::string_view source);

/// The index after the bracket that closes the one at `open`: one of ( [ { <. Zero if there is none.
std::size_t after_closing(Tokens tokens, std::size_t open);

/// The index of the bracket that opens the one at `close`: one of ) ] >. Zero if there is none.
std::size_t opening_of(Tokens tokens, std::size_t close);

struct Function {
  /// Its class, or empty.
  std::string owner;
  std::string name;
  std::string file;
  int line = 0;
  /// A constructor's initialisers, then the braces and all between them. Lambdas are part of it.
  std::vector<Token> body;
  /// Set by count_complexity().
  int complexity = 0;

  std::string full_name() const { return owner.empty() ? name : owner + "::" + name; }
};

struct Sources {
  std::vector<Function> functions;
  /// For each name, the words that stand before it somewhere as its type would.
  std::map<std::string, std::set<std::string>> types_of;
  /// For each `using Alias = Type<...>`, that type.
  std::map<std::string, std::string> aliases;

  /// Adds a file's function definitions. Throws InputError if any statement is left outside them.
  void add(const std::string& file, std::string_view text);
};

/// The functions that one call may mean, by their indices in Sources::functions: several if they are
/// overloads.
using Call = std::vector<std::size_t>;

/// For each function, its calls to the others.
using CallGraph = std::vector<std::vector<Call>>;

/// Follows names, with the declared type of a member call's object where the sources give one. Operators have
/// no name at the call, so nothing here calls them.
CallGraph call_graph_of(const Sources& sources);

}  // namespace drumbench::complexity
