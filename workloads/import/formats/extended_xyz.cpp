// Extended XYZ. A frame is a count, a line whose Properties name the columns, and a row for each particle.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "workloads/import/formats/xyz_comment.hpp"
#include "workloads/import/table/column_map.hpp"
#include "workloads/import/table/counted_rows.hpp"

namespace drumbench {
namespace {

using Names = std::vector<std::string>;
using Values = std::map<std::string, std::string>;

/// Which of the line's words are numbers.
std::vector<bool> numbers_among(std::string_view line) {
  Fields fields;
  split_fields(line, ' ', fields);
  std::vector<bool> numbers;
  for (double value = 0; numbers.size() < fields.size();)
    numbers.push_back(parse_real(fields[numbers.size()], value));
  return numbers;
}

bool is_plain_row(const std::vector<bool>& numbers) {
  return numbers.size() >= 4 && numbers[1] && numbers[2] && numbers[3];
}

// A table may have a number for its title. Its header then has a word for each number of a row.
bool is_xyz(const std::vector<std::string>& opening) {
  if (!is_digits(trim(opening[0]))) return false;
  if (opening.size() == 1 || xyz_comment_values(opening[1]).contains("properties")) return true;
  const std::vector<bool> second = numbers_among(opening[1]);
  if (is_plain_row(second)) return true;
  const std::vector<bool> third = numbers_among(opening.size() > 2 ? opening[2] : "");
  const bool is_commented = trim(opening[1]).starts_with("# ");
  const bool is_header = second == std::vector<bool>(third.size() + (is_commented ? 1 : 0), false);
  return is_plain_row(third) && !(is_header && third[0]);
}

/// A Lattice is periodic unless pbc says otherwise.
std::array<bool, 3> periodic_axes(const Values& values) {
  std::array<bool, 3> periodic = {};
  if (!values.contains("pbc")) {
    periodic.fill(values.contains("lattice"));
    return periodic;
  }
  std::string flags = lower_case(values.at("pbc"));
  std::replace(flags.begin(), flags.end(), ',', ' ');
  Fields fields;
  split_fields(flags, ' ', fields);
  for (std::size_t axis = 0; axis < 3 && axis < fields.size(); ++axis) {
    periodic[axis] = fields[axis].starts_with('t') || fields[axis] == "1";
  }
  return periodic;
}

/// Unset unless there is a Lattice of three vectors, or of two in a plane.
std::optional<std::array<std::array<double, 3>, 3>> lattice_edges(const Values& values) {
  std::string text = values.contains("lattice") ? values.at("lattice") : "";
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == ',' || c == '[' || c == ']'; }, ' ');
  Fields fields;
  if (!split_fields(text, ' ', fields) || (fields.size() != 9 && fields.size() != 4)) return std::nullopt;
  const std::size_t width = fields.size() == 9 ? 3 : 2;
  std::array<std::array<double, 3>, 3> edges{};
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (!parse_real(fields[i], edges[i / width][i % width])) return std::nullopt;
  }
  return edges;
}

void read_clock(const Values& values, FrameHeader& header) {
  for (const auto& [key, text] : values) {
    std::int64_t step = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), step);
    const bool is_whole = error == std::errc() && end == text.data() + text.size();
    if ((key == "step" || key == "timestep") && is_whole) header.time_step = step;
    if (double time = 0; key == "time" && parse_real(text, time) && std::isfinite(time)) header.time = time;
  }
}

class XyzReader final : public FrameReader {
 public:
  explicit XyzReader(const Reading& reading)
      : reading_(reading),
        lines_(reading.lines),
        map_(reading.options.columns),
        table_(reading, [this] { return is_digits(trim(lines_.line())); }) {}

  bool read_header(FrameHeader& header) override {
    if (!lines_.next()) return false;
    count_ = table_.count(trim(lines_.line()));
    if (!lines_.next_including_blank()) fail_cut_off(lines_, "before this frame's second line");
    if (!lines_.line_is_ended() && count_ > 0) fail_cut_off(lines_, "in the middle of this line");
    values_ = xyz_comment_values(lines_.line());
    // LAMMPS writes "Atoms. Timestep: 1000".
    constexpr std::string_view kLammpsStep = "Timestep:";
    if (const std::size_t at = lines_.line().find(kLammpsStep); at != std::string_view::npos) {
      values_.emplace("timestep", first_word(lines_.line().substr(at + kLammpsStep.size())));
    }
    header.periodic = periodic_axes(values_);
    header.edges = lattice_edges(values_);
    header.cell_line = lines_.number();
    read_clock(values_, header);
    return true;
  }

  void read_rows(Rows& rows) override {
    // An empty frame need not name a size.
    if (count_ == 0) return table_.read(Columns({"x", "y", "radius"}, {}, lines_), 0, rows);
    const bool is_extended = values_.contains("properties");
    Names names = map_.apply(is_extended ? named_by(values_.at("properties")) : plain_names(), lines_);
    table_.read(Columns(std::move(names), reading_.options.radius, lines_), count_, rows);
  }

 private:
  /// "pos:R:3:velo:R:2" gives x, y, z, velo1, velo2.
  Names named_by(std::string_view properties) const {
    Fields parts;
    Names names;
    if (!split_fields(properties, ':', parts) || parts.size() % 3 != 0) fail_properties(properties);
    for (std::size_t at = 0; at < parts.size(); at += 3) {
      std::size_t width = 0;
      const std::string_view digits = parts[at + 2];
      std::from_chars(digits.data(), digits.data() + digits.size(), width);
      // No line within the limit could hold more fields.
      const std::size_t room = reading_.options.limits.line_bytes / 2 + 1 - names.size();
      if (!is_digits(digits) || width == 0 || width > room) fail_properties(properties);
      const std::string name = lower_case(parts[at]);
      const bool is_position = (name == "pos" || name == "position" || name == "positions") && width <= 3;
      for (std::size_t i = 0; i < width; ++i) {
        names.push_back(is_position ? std::string{"xyz"[i]}
                        : width > 1 ? name + std::to_string(i + 1)
                                    : name);
      }
    }
    // ASE calls arrays by plurals.
    if (std::count(names.begin(), names.end(), "radius") == 0 && !map_.maps("radius")) {
      std::replace(names.begin(), names.end(), std::string("radii"), std::string("radius"));
    }
    return names;
  }

  /// Without Properties a row is a species and a position. Further fields are known by their numbers.
  Names plain_names() {
    Names names = {"species", "x", "y", "z"};
    if (!lines_.next()) return names;
    lines_.put_back();
    const std::size_t fields = table_.split(lines_.line()).size();
    while (names.size() < fields) names.push_back(std::to_string(names.size() + 1));
    return names;
  }

  [[noreturn]] void fail_properties(std::string_view properties) const {
    lines_.fail(
        fmt::format("Properties={} is malformed; write name:type:count for each, as in pos:R:3:radius:R:1",
                    excerpt(properties)));
  }

  Reading reading_;
  LineReader& lines_;
  ColumnMap map_;
  CountedRows table_;
  std::size_t count_ = 0;
  Values values_;
};

}  // namespace

const TextFormat kExtendedXyz = {
    .name = "extended XYZ",
    .recording_advice = "a frame for each of 1000 consecutive steps (in ASE, 'attach(..., interval=1)')",
    .pads_z = true,
    .recognises = is_xyz,
    .open = open_with<XyzReader>};

}  // namespace drumbench
