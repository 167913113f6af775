#pragma once

#include <concepts>
#include <deque>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace drumbench {

/// One option or positional argument, described without the parser's headers, which are slow to compile.
struct Argument {
  /// "--frames" is an option, "WORKLOAD" is positional.
  std::string name;
  std::string help;
  /// Takes one value from the command line. Throws InputError.
  std::function<void(const Argument&, const std::string&)> assign;

  std::string placeholder_text = "TEXT";
  std::vector<std::string> choices;
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
  bool is_flag = false;
  bool is_list = false;
  bool is_required = false;
  bool splits_at_commas = false;

  /// Assigns a word of the command line, or each of its parts. Throws InputError.
  void take(const std::string& word) const;

  Argument& required();
  /// The word that stands for the value in the help.
  Argument& placeholder(std::string text);
  Argument& one_of(std::vector<std::string> allowed);
  Argument& range(double low, double high = std::numeric_limits<double>::infinity());
  /// For lists: "a,b" is two values.
  Argument& comma_separated();
};

/// What a command takes.
class Arguments {
 public:
  /// `target` is a bool (a flag), a string, an integer, a double, or an optional or a vector of those.
  /// An option with a vector may be repeated; a positional one takes all that is left.
  template <class T>
  Argument& add(std::string name, T& target, std::string help) {
    Argument& argument = list_.emplace_back();
    argument.name = std::move(name);
    argument.help = std::move(help);
    argument.assign = [&target](const Argument& self, const std::string& text) { store(self, text, target); };
    argument.is_flag = std::same_as<T, bool>;
    argument.is_list = requires {
      target.emplace_back();
    };
    return argument;
  }

  /// An option whose number is handed to `take`.
  Argument& add_number(std::string name, const std::function<void(double)>& take, std::string help);

  /// Text for the end of the help, such as examples.
  void footer(std::string text) { footer_ = std::move(text); }

  const std::deque<Argument>& list() const { return list_; }
  const std::string& footer() const { return footer_; }

 private:
  static void store(const Argument& argument, const std::string& text, std::string& target);
  static void store(const Argument& argument, const std::string& text, double& target);
  static void store(const Argument& /*argument*/, const std::string& /*text*/, bool& target) {
    target = true;
  }
  static unsigned long long whole_number(const Argument& argument, const std::string& text,
                                         unsigned long long largest);

  /// Integers are counts and seeds, so never negative.
  template <std::integral T>
  static void store(const Argument& argument, const std::string& text, T& target) {
    target = static_cast<T>(whole_number(argument, text, std::numeric_limits<T>::max()));
  }

  template <class T>
  static void store(const Argument& argument, const std::string& text, std::optional<T>& target) {
    store(argument, text, target.emplace());
  }

  template <class T>
  static void store(const Argument& argument, const std::string& text, std::vector<T>& target) {
    store(argument, text, target.emplace_back());
  }

  std::deque<Argument> list_;
  std::string footer_;
};

}  // namespace drumbench
