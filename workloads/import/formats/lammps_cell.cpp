#include "workloads/import/formats/lammps_cell.hpp"

#include <algorithm>

#include "workloads/import/table/column_map.hpp"

namespace drumbench {
namespace {

using Words = std::vector<std::string>;
using Numbers = std::vector<std::vector<double>>;
/// For each axis the suffix of its column: "" for x, "su" for xsu.
using Styles = std::vector<std::string>;

constexpr std::array<const char*, 4> kStyles = {"", "u", "s", "su"};

bool contains(const Words& words, std::string_view word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

/// Each row is an edge, and then one component of the origin.
Cell general_cell(const Numbers& rows) {
  Cell cell;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    std::copy_n(rows[axis].begin(), 3, cell.edges[axis].begin());
    cell.origin[axis] = rows[axis][3];
  }
  return cell;
}

/// Each row is the low and the high end of the upright box around the cell, and then a tilt if there is one.
Cell bounded_cell(const Numbers& rows) {
  const auto tilt = [&](std::size_t row) { return rows[row].size() > 2 ? rows[row][2] : 0.0; };
  const double xy = tilt(0);
  const double xz = tilt(1);
  const double yz = tilt(2);
  Cell cell;
  cell.origin = {rows[0][0] - std::min({0.0, xy, xz, xy + xz}), rows[1][0] - std::min(0.0, yz), rows[2][0]};
  cell.edges[0] = {rows[0][1] - std::max({0.0, xy, xz, xy + xz}) - cell.origin[0], 0, 0};
  cell.edges[1] = {xy, rows[1][1] - std::max(0.0, yz) - cell.origin[1], 0};
  cell.edges[2] = {xz, yz, rows[2][1] - cell.origin[2]};
  return cell;
}

std::string column(std::size_t axis, const std::string& style) {
  return "xyz"[axis] + style;
}

// One style for all axes comes first: a wrapped x with an unwrapped y is a state that the simulation never
// had.
Styles choose_styles(const Words& names, const ColumnMap& map) {
  Styles each_axis;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto* style = std::find_if(kStyles.begin(), kStyles.end(), [&](const char* suffix) {
      return contains(names, column(axis, suffix)) && (*suffix == '\0' || !map.maps(column(axis, "")));
    });
    if (style == kStyles.end()) break;
    each_axis.emplace_back(*style);
  }
  if (map.maps("x") || map.maps("y") || map.maps("z")) return each_axis;
  for (const char* style : kStyles) {
    std::size_t axes = 0;
    while (axes < each_axis.size() && contains(names, column(axes, style))) ++axes;
    if (axes == each_axis.size()) return Styles(axes, style);  // NOLINT(modernize-return-braced-init-list)
  }
  return each_axis;
}

std::optional<Cell> cell_for(const Styles& styles, const LammpsBox& box, const LineReader& lines) {
  const auto is_scaled = [](const std::string& style) { return style.starts_with('s'); };
  if (std::none_of(styles.begin(), styles.end(), is_scaled)) return std::nullopt;
  if (!box.cell) {
    lines.fail(
        "the coordinates are scaled, but no whole 'ITEM: BOX BOUNDS' says by what; dump x y z instead");
  }
  if (std::all_of(styles.begin(), styles.end(), is_scaled)) return box.cell;
  Cell cell;
  for (std::size_t axis = 0; axis < styles.size(); ++axis) {
    const auto& edge = box.cell->edges[axis];
    if (edge[(axis + 1) % 3] != 0 || edge[(axis + 2) % 3] != 0) {
      lines.fail("scaled and unscaled coordinates are mixed in a triclinic box; dump x y z instead");
    }
    if (!is_scaled(styles[axis])) continue;
    cell.edges[axis] = edge;
    cell.origin[axis] = box.cell->origin[axis];
  }
  return cell;
}

}  // namespace

LammpsBox lammps_box(const Words& item, const Numbers& rows) {
  LammpsBox box;
  // The boundary styles are the last three words, as in "BOX BOUNDS xy xz yz pp ff pp".
  if (item.size() >= 5)
    box.periodic = {item.end()[-3] == "pp", item.end()[-2] == "pp", item.end()[-1] == "pp"};
  const auto has_rows_of = [&](std::size_t width) {
    return rows.size() == 3 &&
           std::all_of(rows.begin(), rows.end(), [&](const auto& row) { return row.size() == width; });
  };
  if (contains(item, "abc")) {
    if (has_rows_of(4)) box.cell = general_cell(rows);
  } else if (has_rows_of(3) || (has_rows_of(2) && !contains(item, "xy"))) {
    box.cell = bounded_cell(rows);
  }
  return box;
}

Columns lammps_columns(Words names, const LammpsBox& box, const Reading& reading) {
  const ColumnMap map(reading.options.columns);
  if (names.empty() && !map.names_every_column()) {
    reading.lines.fail(
        "'ITEM: ATOMS' names no columns; name each in turn, with _ for one to skip, as in --columns "
        "id,_,x,y,z");
  }
  if (names.empty()) names.resize(map.columns_in_turn());
  names = map.apply(names, reading.lines);
  Styles styles = choose_styles(names, map);
  if (styles.size() < 2) {
    reading.lines.fail("there are no coordinates among " + listed(names) +
                       "; use 'dump custom ... id x y z radius', or name them with --columns x=NAME,y=NAME");
  }
  for (std::size_t axis = 0; axis < styles.size(); ++axis) {
    if (!styles[axis].empty()) {
      std::replace(names.begin(), names.end(), column(axis, ""), std::string());
      std::replace(names.begin(), names.end(), column(axis, styles[axis]), column(axis, ""));
    }
    // With --columns x=xs, the column is still a scaled one.
    for (const char* style : kStyles) {
      if (*style != '\0' && map.our_name_for(column(axis, style)) == column(axis, "")) styles[axis] = style;
    }
    if (styles[axis].ends_with('u') && box.periodic[axis] && axis < 2 && reading.options.periodic == "none") {
      reading.doubts.insert(
          "the coordinates are unwrapped, so a particle that has crossed a periodic boundary is far from its "
          "neighbours; leave out --periodic none, or dump x y z");
    }
  }
  return {std::move(names), reading.options.radius, reading.lines, cell_for(styles, box, reading.lines)};
}

}  // namespace drumbench
