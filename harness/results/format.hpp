// How numbers, intervals and lists are printed, everywhere.
#pragma once

#include <string>
#include <vector>

#include "harness/results/statistics.hpp"

namespace drumbench {

/// The decimals that leave this many significant digits. Negative if the whole part has more.
int decimals_for(double value, int digits);

/// "12,651.0".
std::string format_fixed(double value, int decimals, bool commas = true);

struct Notation {
  /// Takes the median, the bounds and a dash.
  const char* pattern = "{0} ({1}{3}{2})";
  int digits = 3;
  /// For a terminal's narrow columns: no commas, and at most three decimals.
  bool narrow = false;
};

inline constexpr Notation kBoundsOnly{"{1}{3}{2}"};
inline constexpr Notation kTimeColumn{"{0} [{1}, {2}]", 3, true};
inline constexpr Notation kRatioColumn{"{0} [{1}, {2}]", 4, true};

/// "20.0 (19.5–20.5)", or "20.0" where there is no interval.
std::string format_estimate(const Estimate& estimate, const Notation& notation = {});

/// Three significant digits, or all of the whole part: "0.0123", "12.3", "12,651".
std::string number(double value);
std::string whole(double value);
/// The fewest digits that read back as this value.
std::string shortest(double value);
/// Two significant digits, for what is only an estimate: "3,100".
std::string roughly(double value);
/// 0.123 is "12%".
std::string percent(double fraction);
/// "32 KiB".
std::string memory(double bytes);
/// "a, b and c".
std::string listed(const std::vector<std::string>& items, const std::string& last = "and");
std::string joined_by(const std::vector<std::string>& items, const char* separator);
/// "1 thread", "2 threads".
std::string counted(std::size_t count, const std::string& noun);
/// Quoted for a shell where that is needed.
std::string shell_word(const std::string& word);
/// Lower-case letters, digits and hyphens only, to name a file.
std::string slug(const std::string& text);
/// Adds a part to a text, after the separator unless it is the first.
void add_to_list(std::string& text, const std::string& part, const char* separator = ", ");

}  // namespace drumbench
