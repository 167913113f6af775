#include "workloads/import/formats/csv_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "workloads/import/formats/point_arrays.hpp"
#include "workloads/import/table/fields.hpp"
#include "workloads/import/table/numbers.hpp"

namespace drumbench {
namespace {

using Lines = std::vector<std::string>;

constexpr std::string_view kSeparators = ",;\t| ";
constexpr std::size_t kMostLinesAboveHeader = 1000;

/// MATLAB marks comments with %.
bool is_commented(std::string_view line) {
  return trim(line).starts_with('#') || trim(line).starts_with('%');
}

std::string_view uncommented(std::string_view text) {
  return is_commented(text) ? trim(text).substr(1) : text;
}

std::vector<std::string> column_names(std::string_view line, char separator) {
  Fields fields;
  if (!split_fields(uncommented(line), separator, fields)) return {};
  // A spreadsheet puts the mark inside the quotes.
  if (fields[0].size() > 1) fields[0] = uncommented(fields[0]);
  std::vector<std::string> names;
  for (const std::string_view field : fields) names.push_back(plain_name(field));
  while (!names.empty() && names.back().empty()) names.pop_back();
  return names;
}

/// What a line looks like as a row.
struct RowShape {
  char separator = ',';
  /// Without empty ones at the end.
  std::size_t fields = 0;
  std::size_t numbers = 0;

  bool is_mostly_numbers() const { return numbers >= 2 && 2 * numbers > fields; }
};

RowShape shape_of(std::string_view line, char separator) {
  Fields fields;
  if (is_commented(line) || !split_fields(line, separator, fields)) return {separator};
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  double value = 0;
  const auto is_number = [&](std::string_view field) { return parse_real(field, value); };
  return {separator, fields.size(),
          static_cast<std::size_t>(std::count_if(fields.begin(), fields.end(), is_number))};
}

/// With the separator that finds the most numbers.
RowShape shape_of(std::string_view line) {
  RowShape best;
  for (const char separator : kSeparators) {
    if (const RowShape shape = shape_of(line, separator); shape.numbers > best.numbers) best = shape;
  }
  return best;
}

struct Candidate {
  CsvHeader header;
  /// A title such as "x y positions of the bed" names a position too, but has words that are not columns.
  bool may_be_prose;
};

std::optional<Candidate> as_header(std::string_view line, const ColumnMap& map) {
  for (const char separator : kSeparators) {
    const CsvHeader header{column_names(line, separator), separator, separator};
    std::vector<std::string> ours;
    for (const std::string& name : header.names) ours.push_back(map.our_name_for(name));
    ours = map.with_usual_aliases(std::move(ours));
    const auto has = [&](const char* name) { return std::count(ours.begin(), ours.end(), name) > 0; };
    if (!(has("x") && has("y")) && !(has("xmin") && (has("xmax") || has("ymin")))) continue;
    const bool may_be_prose = separator == ' ' && !has("frame") && !has("id") &&
                              !std::all_of(ours.begin(), ours.end(), is_particle_column);
    return Candidate{header, may_be_prose};
  }
  return std::nullopt;
}

/// Titles can look like headers, so one counts only if a row follows it: a good one, or below a header that
/// is no prose, a bad one, which must be reported rather than passed over.
std::optional<CsvHeader> as_header_of_rows(const Lines& opening, std::size_t index, const ColumnMap& map) {
  std::optional<Candidate> candidate = as_header(opening[index], map);
  if (!candidate) return std::nullopt;
  CsvHeader& header = candidate->header;
  const auto is_no_row = [&](const std::string& line) {
    return is_commented(line) || line.find_first_not_of(",;\t| \"") == std::string::npos;
  };
  const auto below =
      std::find_if_not(opening.begin() + static_cast<std::ptrdiff_t>(index) + 1, opening.end(), is_no_row);
  if (below == opening.end()) return candidate->may_be_prose ? std::nullopt : std::optional(header);
  const RowShape own = shape_of(*below, header.separator);
  for (const RowShape& shape : {own, shape_of(*below)}) {
    if (shape.fields != header.names.size() || shape.numbers < 2) continue;
    header.separator = shape.separator;
    return header;
  }
  const bool is_a_bad_row =
      !as_header(*below, map) && (own.fields == header.names.size() || shape_of(*below).numbers > 0);
  return is_a_bad_row && !candidate->may_be_prose ? std::optional(header) : std::nullopt;
}

/// YADE starts with "#format id_x_y_z_r_matId". A last "attrs" stands for any number of columns.
std::optional<CsvHeader> as_yade_header(const Lines& opening) {
  constexpr std::string_view kMark = "#format";
  Fields words;
  const std::string line = opening.empty() ? "" : lower_case(trim(opening[0]));
  if (!line.starts_with(kMark) || line.find("x_y_z_r") == std::string::npos) return std::nullopt;
  split_fields(first_word(std::string_view(line).substr(kMark.size())), '_', words);
  CsvHeader header{{}, ' ', ' '};
  for (const std::string_view word : words)
    header.names.emplace_back(word == "r" ? "radius" : is_particle_column(word) ? word : "");
  const auto row = std::find_if_not(opening.begin(), opening.end(), is_commented);
  if (!words.empty() && words.back() == "attrs" && row != opening.end())
    header.names.resize(std::max(words.size() - 1, shape_of(*row, ' ').fields));
  return header;
}

CsvHeader find_first_row(LineReader& lines, std::size_t columns) {
  for (std::size_t passed = 0; passed < kMostLinesAboveHeader && lines.next(); ++passed) {
    const RowShape shape = shape_of(lines.line());
    if (shape.fields != columns && !shape.is_mostly_numbers()) continue;
    lines.put_back();
    return {std::vector<std::string>(shape.fields), shape.separator, shape.separator};
  }
  lines.fail("unknown format: no row of numbers comes before here; is this the right file?");
}

[[noreturn]] void fail_without_header(const LineReader& lines) {
  lines.fail(
      fmt::format("unknown format: {} is a row of numbers without a header; add one, or name the columns in "
                  "turn, as in --columns frame,id,x,y,radius",
                  excerpt(lines.line())));
}

void refuse_a_dump(const LineReader& lines) {
  if (lines.line().starts_with("ITEM:")) lines.fail("a LAMMPS dump must start here; remove the lines above");
}

/// For a file whose opening shows no header with rows: takes any that is no prose, or explains.
CsvHeader find_any_header(LineReader& lines, const ColumnMap& map) {
  std::string suspect;
  std::uint64_t suspect_line = 0;
  bool is_markup = false;
  for (std::size_t passed = 0; passed < kMostLinesAboveHeader && lines.next(); ++passed) {
    if (passed == 0) is_markup = trim(lines.line()).starts_with('<');
    refuse_a_dump(lines);
    const std::optional<Candidate> candidate = as_header(lines.line(), map);
    if (candidate && !candidate->may_be_prose) return candidate->header;
    const bool is_row = shape_of(lines.line()).is_mostly_numbers();
    if (is_row && suspect.empty()) fail_without_header(lines);
    if (is_row) break;
    suspect = excerpt(lines.line());
    suspect_line = lines.number();
  }
  if (is_markup) throw InputError(lines.path(), 1, kNotVtk);
  throw InputError(
      lines.path(), suspect_line,
      fmt::format(
          "unknown format: {} starts no LAMMPS dump, MercuryDPM data, extended XYZ or VTK, and is no "
          "CSV header such as frame,id,x,y,radius; map a header's other names with --columns x=NAME,y=NAME",
          suspect));
}

}  // namespace

bool CsvHeader::is_repeated_by(std::string_view line) const {
  return column_names(line, name_separator) == names;
}

CsvHeader find_csv_header(LineReader& lines, const Lines& opening, const ColumnMap& map) {
  if (map.names_every_column()) return find_first_row(lines, map.columns_in_turn());
  if (const std::optional<CsvHeader> header = as_yade_header(opening)) {
    for (auto line = opening.begin(); line != opening.end() && is_commented(*line); ++line) lines.next();
    return *header;
  }
  for (std::size_t index = 0; index < opening.size(); ++index) {
    const std::optional<CsvHeader> header = as_header_of_rows(opening, index, map);
    if (!header) continue;
    for (std::size_t above = 0; lines.next() && above < index; ++above) {
      refuse_a_dump(lines);
      const RowShape shape = shape_of(lines.line(), header->separator);
      if (shape.is_mostly_numbers() && shape.fields == header->names.size()) fail_without_header(lines);
    }
    return *header;
  }
  return find_any_header(lines, map);
}

}  // namespace drumbench
