// A command is a function and a line in commands.def. It binds its arguments to variables that hold the
// defaults, calls parse(), does its work and returns the exit status.
#pragma once

#include <algorithm>
#include <deque>
#include <functional>
#include <limits>
#include <string>
#include <tuple>
#include <vector>

namespace drumbench {

inline constexpr int kExitSuccess = 0;
/// A verification or a comparison's threshold failed.
inline constexpr int kExitCheckFailed = 1;
/// Bad usage or input. Commands throw InputError rather than return this.
inline constexpr int kExitBadInput = 2;

/// One option or positional argument, described without the parser's headers, which are slow to compile.
struct Argument {
  /// "--frames" is an option, "WORKLOAD" is positional.
  std::string name;
  /// The word that stands for the value in the help.
  std::string placeholder;
  std::string help;
  /// Takes one value from the command line. Throws InputError.
  std::function<void(const std::string&)> assign;
  std::vector<std::string> choices;
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
  bool is_flag = false;
  bool is_list = false;
  bool is_required = false;
  bool splits_at_commas = false;

  void required() { is_required = true; }
  /// For lists: "a,b" is two values.
  void comma_separated() { splits_at_commas = true; }
  /// An enum gets the value's index.
  void one_of(const std::vector<std::string>& allowed) { choices = allowed; }
  void range(double low, double high = std::numeric_limits<double>::infinity()) {
    std::tie(least, most) = std::pair(low, high);
  }

  template <class T>
  void store(const std::string& text, T& target) const {
    if constexpr (std::is_same_v<T, bool>) {
      target = true;
    } else if constexpr (std::is_enum_v<T>) {
      target = static_cast<T>(choice(text));
    } else if constexpr (std::is_integral_v<T>) {
      target = static_cast<T>(whole_number(text, std::numeric_limits<T>::max()));
    } else if constexpr (requires { target.emplace_back(); }) {
      for (const std::string& part : parts_of(text)) store(part, target.emplace_back());
    } else {
      store(text, target.emplace());
    }
  }
  void store(const std::string& text, std::string& target) const;
  void store(const std::string& text, double& target) const;

 private:
  [[noreturn]] void refuse(const std::string& text, const std::string& wanted) const;
  void require_in_range(const std::string& text, double value) const;
  std::vector<std::string> parts_of(const std::string& text) const;
  int choice(const std::string& text) const;
  /// Integers are counts and seeds, so never negative.
  unsigned long long whole_number(const std::string& text, unsigned long long largest) const;
};

/// What a command takes.
struct Arguments {
  /// `usage` is the name, and after a space the placeholder: "--frames N". The caller sets `assign`.
  Argument& add(const std::string& usage, std::string help) {
    Argument& argument = list.emplace_back();
    argument.name = usage.substr(0, usage.find(' '));
    argument.placeholder = usage.substr(std::min(usage.size(), argument.name.size() + 1));
    argument.help = std::move(help);
    return argument;
  }

  /// `target` is a bool (a flag), a string, a number, an enum, or an optional or a vector of those. An option
  /// with a vector may be repeated; a positional one takes all that is left.
  template <class T>
  Argument& add(const std::string& usage, T& target, std::string help) {
    Argument& argument = add(usage, std::move(help));
    argument.assign = [&argument, &target](const std::string& text) { argument.store(text, target); };
    argument.is_flag = std::is_same_v<T, bool>;
    argument.is_list = requires {
      target.emplace_back();
    };
    return argument;
  }

  /// Fills the variables, or else throws. It takes the text for the end of the help, such as examples.
  std::function<void(const std::string& footer)> parse;
  std::deque<Argument> list;
};

#define DRUMBENCH_COMMAND(name, function, summary) int function(Arguments& arguments);
#include "harness/cli/commands.def"
#undef DRUMBENCH_COMMAND

/// Parses the command line, runs the command that it names, prints any error, and returns the exit status.
int run_program(int argc, const char* const* argv);

}  // namespace drumbench
