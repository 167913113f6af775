#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "harness/report/document.hpp"
#include "harness/results/format.hpp"
#include "harness/results/statistics.hpp"

/// Numbers as a reader wants them, in sentences and in table cells.
namespace drumbench::report {

/// Three significant digits, or all of the whole part: "0.0123", "12.3", "12,651".
std::string number(double value);
std::string whole(double value);
/// Two significant digits, for what is only an estimate: "3,100".
std::string roughly(double value);
/// 0.123 is "12%".
std::string percent(double fraction);
/// "32 KiB".
std::string memory(double bytes);
/// "a, b and c".
std::string listed(const std::vector<std::string>& items, const std::string& last = "and");
/// "1 thread", "2 threads".
std::string counted(std::size_t count, const std::string& noun);
/// Quoted for a shell where that is needed.
std::string shell_word(const std::string& word);

Estimate scaled(const Estimate& estimate, double factor);

/// Columns of one kind, which `+` joins.
template <ColumnKind Kind>
std::vector<Column> columns_of(std::initializer_list<const char*> names) {
  std::vector<Column> columns;
  for (const char* name : names) columns.push_back({name, Kind});
  return columns;
}
inline constexpr auto text_columns = columns_of<ColumnKind::text>;
inline constexpr auto prose_columns = columns_of<ColumnKind::prose>;
inline constexpr auto verdict_columns = columns_of<ColumnKind::verdict>;
inline constexpr auto number_columns = columns_of<ColumnKind::number>;
inline constexpr auto interval_columns = columns_of<ColumnKind::interval>;
std::vector<Column> operator+(std::vector<Column> left, const std::vector<Column>& right);

Cell text_cell(std::string text);
/// What is unset shows as a dash, never as zero.
Cell number_cell(std::optional<double> value);
Cell whole_cell(std::optional<double> value);
Cell interval_cell(const std::optional<Estimate>& estimate);

}  // namespace drumbench::report
