#include "harness/results/format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>

#include "harness/system/ranges.hpp"

namespace drumbench {

int decimals_for(double value, int digits) {
  if (value == 0 || !std::isfinite(value)) return 0;
  // The rounded value's exponent, so that 9.996 is "10.0" and not "10.00".
  const std::string scientific = fmt::format("{:.{}e}", value, digits - 1);
  return digits - 1 - std::stoi(scientific.substr(scientific.find('e') + 1));
}

std::string format_fixed(double value, int decimals, bool commas) {
  std::string text = fmt::format("{:.{}f}", std::abs(value), std::max(decimals, 0));
  for (std::size_t end = std::min(text.find('.'), text.size()); commas && end > 3; end -= 3)
    text.insert(end - 3, ",");
  return value < 0 ? "-" + text : text;
}

std::string format_estimate(const Estimate& estimate, const Notation& notation) {
  const int wanted = decimals_for(estimate.median, notation.digits);
  const auto text = [&](double value) {
    return notation.narrow ? format_fixed(value, value == 0 ? 3 : std::min(wanted, 3), false)
                           : format_fixed(value, wanted);
  };
  if (!estimate.has_interval()) return text(estimate.median);
  return fmt::format(fmt::runtime(notation.pattern), text(estimate.median), text(estimate.low),
                     text(estimate.high), estimate.low < 0 ? " to " : "–");
}

std::string number(double value) {
  return format_fixed(value, decimals_for(value, 3));
}

std::string whole(double value) {
  return format_fixed(value, 0);
}

std::string shortest(double value) {
  return fmt::format("{}", value);
}

std::string roughly(double value) {
  const int decimals = decimals_for(value, 2);
  const double unit = std::pow(10.0, -decimals);
  return format_fixed(std::round(value / unit) * unit, decimals);
}

std::string percent(double fraction) {
  return format_fixed(100 * fraction, std::abs(fraction) < 0.0995 ? 1 : 0) + "%";
}

std::string memory(double bytes) {
  static constexpr std::array kUnits{"bytes", "KiB", "MiB", "GiB", "TiB"};
  std::size_t unit = 0;
  for (; bytes >= 1024 && unit + 1 < kUnits.size(); ++unit) bytes /= 1024;
  return fmt::format("{} {}", bytes == std::round(bytes) ? whole(bytes) : number(bytes), kUnits[unit]);
}

std::string listed(const std::vector<std::string>& items, const std::string& last) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) text += i + 1 < items.size() ? ", " : " " + last + " ";
    text += items[i];
  }
  return text;
}

std::string joined_by(const std::vector<std::string>& items, const char* separator) {
  std::string text;
  for (const std::string& item : items) text += (&item == items.data() ? "" : separator) + item;
  return text;
}

std::string counted(std::size_t count, const std::string& noun) {
  return fmt::format("{} {}{}", whole(count), noun, count == 1 ? "" : "s");
}

std::string shell_word(const std::string& word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || contains(std::string_view("_-.,:=/+"), char(c));
  };
  if (!word.empty() && std::all_of(word.begin(), word.end(), is_plain)) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

std::string slug(const std::string& text) {
  constexpr std::size_t kLongest = 60;
  std::string name;
  for (const unsigned char c : text.substr(0, kLongest)) {
    if (std::isalnum(c) != 0) {
      name += static_cast<char>(std::tolower(c));
    } else if (!name.empty() && name.back() != '-') {
      name += '-';
    }
  }
  if (name.ends_with('-')) name.pop_back();
  return name.empty() ? "unnamed" : name;
}

void add_to_list(std::string& text, const std::string& part, const char* separator) {
  text += (text.empty() ? "" : separator) + part;
}

}  // namespace drumbench
