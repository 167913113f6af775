#include "harness/report/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace drumbench::report {
namespace {

constexpr const char* kAbsent = "–";

int decimals_for(double value, int digits) {
  if (value == 0 || !std::isfinite(value)) return 0;
  // The rounded value's exponent, so that 9.996 is "10.0" and not "10.00".
  const std::string scientific = fmt::format("{:.{}e}", value, digits - 1);
  return digits - 1 - std::stoi(scientific.substr(scientific.find('e') + 1));
}

std::string fixed(double value, int decimals) {
  std::string text = fmt::format("{:.{}f}", std::abs(value), std::max(decimals, 0));
  for (std::size_t end = std::min(text.find('.'), text.size()); end > 3; end -= 3) text.insert(end - 3, ",");
  return value < 0 ? "-" + text : text;
}

bool is_alphanumeric(char c) {
  return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

}  // namespace

std::string number(double value) {
  return fixed(value, decimals_for(value, 3));
}

std::string whole(double value) {
  return fixed(value, 0);
}

std::string roughly(double value) {
  const int decimals = decimals_for(value, 2);
  const double unit = std::pow(10.0, -decimals);
  return fixed(std::round(value / unit) * unit, decimals);
}

std::string percent(double fraction) {
  return fixed(100 * fraction, std::abs(fraction) < 0.0995 ? 1 : 0) + "%";
}

std::string memory(double bytes) {
  static constexpr std::array kUnits{"bytes", "KiB", "MiB", "GiB", "TiB"};
  std::size_t unit = 0;
  for (; bytes >= 1024 && unit + 1 < kUnits.size(); ++unit) bytes /= 1024;
  return fmt::format("{} {}", bytes == std::round(bytes) ? whole(bytes) : number(bytes), kUnits[unit]);
}

std::string range(const Estimate& estimate) {
  if (!estimate.has_interval()) return {};
  const int decimals = decimals_for(estimate.median, 3);
  return fixed(estimate.low, decimals) + (estimate.low < 0 ? " to " : "–") + fixed(estimate.high, decimals);
}

std::string with_range(const Estimate& estimate) {
  return number(estimate.median) + (estimate.has_interval() ? " (" + range(estimate) + ")" : "");
}

std::string listed(const std::vector<std::string>& items) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) text += i + 1 < items.size() ? ", " : " and ";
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
  return {number(estimate->median), range(*estimate), estimate->median, estimate->low, estimate->high};
}

}  // namespace drumbench::report
