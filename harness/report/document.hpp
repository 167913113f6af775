#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "harness/results/format.hpp"

/// Everything that a report says and shows, with all numbers worked out. plots/ draws it.
namespace drumbench::report {

/// In a chart of rows, x is the value and y the row's index. Otherwise y is the value.
struct Point {
  double x = 0;
  double y = 0;
  /// The value's interval, or where a bar or a band starts and ends.
  std::optional<double> low{};
  std::optional<double> high{};
  /// What the page shows when the reader points here.
  std::string readout{};
  /// A point is missing before this one, so no line leads here.
  bool after_gap = false;
};

using Position = std::array<double, 2>;

enum class SeriesKind {
  points,      ///< markers with intervals, joined by the fit if there is one
  bars,        ///< from `low` to `high` in each row
  whiskers,    ///< intervals alone
  guide,       ///< a line without markers
  vertical,    ///< a line across the chart at each x
  horizontal,  ///< a line across the chart at each y
  rings,       ///< a ring around each point, in the shape that the variant picks
  band,        ///< the values from `low` to `high`, shaded
};

/// The group of what is no kernel: the floor, a level of no change, the paper's figures.
inline constexpr int kNeutral = -1;

struct Series {
  /// Empty: not in the legend.
  std::string name;
  SeriesKind kind = SeriesKind::points;
  /// Picks colour and marker.
  int group = kNeutral;
  /// Picks dashes and the marker's filling.
  int variant = 0;
  std::vector<Point> points{};
  /// The fitted line at each point.
  std::vector<Position> fit{};
};

struct Axis {
  std::string label{};
  bool log = false;
};

struct Row {
  std::string label;
  /// Stands at the row's right end.
  std::string note;
};

struct Chart {
  /// Its files' name.
  std::string id;
  std::string title;
  /// Drawn in the figure, so it holds what must stay with it, such as the machine.
  std::string subtitle{};
  /// Shown below the figure on the page.
  std::string caption{};
  Axis x{};
  Axis y{};
  /// If there are any, they take the place of the y axis.
  std::vector<Row> rows{};
  std::vector<Series> series{};
};

/// Prose is text that may wrap.
enum class ColumnKind { text, prose, verdict, number, interval };

struct Column {
  Column(std::string heading, ColumnKind how = ColumnKind::text) : name(std::move(heading)), kind(how) {}
  Column(const char* heading) : Column(std::string(heading)) {}

  std::string name;
  /// Unless it is given, that of the column's first cell.
  ColumnKind kind;
};

inline Column verdict_column(std::string heading) {
  return {std::move(heading), ColumnKind::verdict};
}

inline Column prose(std::string heading) {
  return {std::move(heading), ColumnKind::prose};
}

/// Integers show in full, and other numbers with three digits. What is unset shows as a dash, never as zero.
struct Cell {
  Cell(std::string words) : text(std::move(words)) {}
  Cell(const char* words) : text(words) {}
  Cell(std::string words, double figure) : kind(ColumnKind::number), text(std::move(words)), value(figure) {}
  Cell(double figure) : Cell(number(figure), figure) {}
  Cell(std::integral auto count) : Cell(whole(count), count) {}
  Cell(const Estimate& estimate);
  template <class T>
  Cell(const std::optional<T>& figure) : Cell(figure.value_or(T())) {
    if (!figure) std::tie(text, value) = std::pair("–", std::nullopt);
  }

  ColumnKind kind = ColumnKind::text;
  std::string text;
  /// The interval in words.
  std::string range;
  std::optional<double> value;
  std::optional<double> low;
  std::optional<double> high;
};

inline Cell whole_cell(std::optional<double> value) {
  return value ? Cell(whole(*value), *value) : value;
}

inline constexpr bool kFolded = true;

struct Table {
  std::string id{};
  std::string title{};
  std::string caption{};
  /// Long tables start closed.
  bool folded = false;
  std::vector<Column> columns{};
  std::vector<std::vector<Cell>> rows{};

  template <class... Columns>
  void head(const Columns&... headings) {
    columns = {Column(headings)...};
  }
  template <class... Cells>
  void add(const Cells&... cells) {
    rows.push_back({Cell(cells)...});
  }
};

struct PictureFrame {
  std::vector<std::vector<Position>> outlines;
  std::vector<std::vector<Position>> cells;
};

struct Picture {
  std::string title;
  std::string caption{};
  /// How many outlines, at the end of each frame, are walls.
  std::size_t walls = 0;
  /// How far each outline moves over the frames, in box widths. Empty if that is unknown.
  std::vector<double> travel{};
  std::vector<PictureFrame> frames{};
};

/// Something that the results lack, and the command that measures it.
struct Gap {
  std::string what;
  std::string command{};
};

struct Section {
  std::string id;
  std::string title;
  std::vector<std::string> paragraphs{};
  std::vector<Chart> charts{};
  std::vector<Table> tables{};
  std::vector<Gap> gaps{};
};

struct Answer {
  std::string question;
  std::string lead{};
  std::string detail{};
  std::string command{};
  /// The few figures that the answer rests on. It has no id or title, and may have no rows.
  Table table{};
};

struct Answers {
  std::string machine;
  std::vector<std::string> warnings;
  std::vector<Answer> answers;
};

struct Document {
  std::string subtitle;
  std::vector<Answers> answers;
  std::optional<Chart> headline;
  std::optional<Picture> picture;
  std::vector<Section> sections;
};

/// In the form that plots/drumplots/document.py describes.
std::string as_json(const Document& document);

}  // namespace drumbench::report
