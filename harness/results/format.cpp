#include "harness/results/format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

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

}  // namespace drumbench
