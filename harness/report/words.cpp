// Numbers in sentences and in table cells.

#include "harness/report/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace drumbench::report {
namespace {

constexpr const char* kAbsent = "–";

bool is_alphanumeric(char c) {
  return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

}  // namespace

std::string number(double value) {
  return format_fixed(value, decimals_for(value, 3));
}

std::string whole(double value) {
  return format_fixed(value, 0);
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

std::string counted(std::size_t count, const std::string& noun) {
  return fmt::format("{} {}{}", whole(count), noun, count == 1 ? "" : "s");
}

std::string shell_word(const std::string& word) {
  const auto is_plain = [](char c) {
    return is_alphanumeric(c) || std::string_view("_-.,:=/+").find(c) != std::string_view::npos;
  };
  if (!word.empty() && std::all_of(word.begin(), word.end(), is_plain)) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

Estimate scaled(const Estimate& estimate, double factor) {
  return {estimate.median * factor, estimate.low * factor, estimate.high * factor};
}

std::vector<Column> operator+(std::vector<Column> left, const std::vector<Column>& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

Cell text_cell(std::string text) {
  return {std::move(text)};
}

Cell number_cell(std::optional<double> value) {
  return {.text = value ? number(*value) : kAbsent, .value = value};
}

Cell whole_cell(std::optional<double> value) {
  return {.text = value ? whole(*value) : kAbsent, .value = value};
}

Cell interval_cell(const std::optional<Estimate>& estimate) {
  if (!estimate) return {kAbsent};
  if (!estimate->has_interval()) return number_cell(estimate->median);
  return {number(estimate->median), format_estimate(*estimate, kBoundsOnly), estimate->median, estimate->low,
          estimate->high};
}

}  // namespace drumbench::report
