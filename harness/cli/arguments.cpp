#include "harness/cli/arguments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <sstream>

#include "workloads/input_error.hpp"

namespace drumbench {
namespace {

[[noreturn]] void refuse(const Argument& argument, const std::string& text, const std::string& wanted) {
  throw InputError(fmt::format("{} must be {}, not '{}'", argument.name, wanted, text));
}

void require_in_range(const Argument& argument, const std::string& text, double value) {
  if (value < argument.least) refuse(argument, text, fmt::format("at least {}", argument.least));
  if (value > argument.most) refuse(argument, text, fmt::format("at most {}", argument.most));
}

}  // namespace

void Argument::take(const std::string& word) const {
  if (!splits_at_commas) return assign(*this, word);
  if (word.find_first_not_of(',') == std::string::npos)
    refuse(*this, word, "one or more names, with commas between");
  std::istringstream parts(word);
  for (std::string part; std::getline(parts, part, ',');) {
    if (!part.empty()) assign(*this, part);
  }
}

Argument& Argument::required() {
  is_required = true;
  return *this;
}

Argument& Argument::placeholder(std::string text) {
  placeholder_text = std::move(text);
  return *this;
}

Argument& Argument::one_of(std::vector<std::string> allowed) {
  choices = std::move(allowed);
  return placeholder(fmt::format("{}", fmt::join(choices, "|")));
}

Argument& Argument::range(double low, double high) {
  least = low;
  most = high;
  return *this;
}

Argument& Argument::comma_separated() {
  splits_at_commas = true;
  return *this;
}

Argument& Arguments::add_number(std::string name, const std::function<void(double)>& take, std::string help) {
  Argument& argument = list_.emplace_back();
  argument.name = std::move(name);
  argument.help = std::move(help);
  argument.assign = [take](const Argument& self, const std::string& text) {
    double value = 0;
    store(self, text, value);
    take(value);
  };
  return argument;
}

void Arguments::store(const Argument& argument, const std::string& text, std::string& target) {
  const auto& choices = argument.choices;
  if (!choices.empty() && std::find(choices.begin(), choices.end(), text) == choices.end()) {
    refuse(argument, text, fmt::format("one of {}", fmt::join(choices, ", ")));
  }
  if (text.empty()) throw InputError(argument.name + " must not be empty");
  target = text;
}

void Arguments::store(const Argument& argument, const std::string& text, double& target) {
  char* end = nullptr;
  target = std::strtod(text.c_str(), &end);
  if (text.empty() || *end != '\0' || !std::isfinite(target)) refuse(argument, text, "a finite number");
  require_in_range(argument, text, target);
}

unsigned long long Arguments::whole_number(const Argument& argument, const std::string& text,
                                           unsigned long long largest) {
  unsigned long long value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc::invalid_argument || end != text.data() + text.size()) {
    refuse(argument, text, "a whole number without a sign");
  }
  if (error != std::errc() || value > largest) refuse(argument, text, fmt::format("at most {}", largest));
  require_in_range(argument, text, static_cast<double>(value));
  return value;
}

}  // namespace drumbench
