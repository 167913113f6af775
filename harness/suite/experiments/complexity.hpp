#pragma once

#include <cstddef>
#include <map>
#include <optional>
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

/// The rows of the paper's Table 3.
struct PhaseComplexity {
  int initialisation = 0;
  int update = 0;
  int contacts = 0;
};

struct FunctionComplexity {
  std::string name;
  /// Relative to the project's root.
  std::string file;
  int line = 0;
  /// "initialisation", "update" or "contacts".
  std::string phase;
  int complexity = 0;
  /// It lies outside the kernel's own folder.
  bool shared = false;
};

struct KernelComplexity {
  std::string kernel;
  /// The sum over each phase's functions.
  PhaseComplexity as_written;
  /// Each phase as one function, with every call replaced by its callee's body.
  PhaseComplexity inlined;
  std::vector<FunctionComplexity> functions;
};

/// Such as "pmccabe 2.8"; unset if it is not installed.
std::optional<std::string> pmccabe_version();

/// Sets each function's complexity to pmccabe's traditional count. Throws InputError unless it counts them
/// all.
void count_complexity(std::span<Function> functions);

/// Sorts counted functions into phases by who calls them, as docs/claims.md describes. The kernel's own are
/// those in its folder. Throws InputError if a phase has no entry point, or if one of the kernel's own
/// functions is neither in a phase nor known to be outside a step.
KernelComplexity complexity_by_phase(const std::string& kernel, const Sources& sources);

}  // namespace drumbench::complexity
