// Writes the document as the JSON that plots/ reads.
#include "harness/report/document.hpp"

#include "harness/system/json.hpp"

namespace drumbench::report {

Cell::Cell(const Estimate& estimate) : Cell(estimate.median) {
  kind = ColumnKind::interval;
  if (!estimate.has_interval()) return;
  range = format_estimate(estimate, kBoundsOnly);
  low = estimate.low;
  high = estimate.high;
}

static void to_json(json& out, SeriesKind kind) {
  constexpr std::array kNames{"points",   "bars",       "whiskers", "guide",
                              "vertical", "horizontal", "rings",    "band"};
  out = kNames.at(static_cast<std::size_t>(kind));
}

#define DRUMBENCH_MEMBER(name) out[#name] = in.name;
#define DRUMBENCH_TO_JSON(Type, ...)                   \
  static void to_json(json& out, const Type& in) {     \
    NLOHMANN_JSON_PASTE(DRUMBENCH_MEMBER, __VA_ARGS__) \
  }

DRUMBENCH_TO_JSON(Point, x, y, low, high, readout, after_gap)
DRUMBENCH_TO_JSON(Series, name, kind, group, variant, points, fit)
DRUMBENCH_TO_JSON(Axis, label, log)
DRUMBENCH_TO_JSON(Row, label, note)
DRUMBENCH_TO_JSON(Chart, id, title, subtitle, caption, x, y, rows, series)
DRUMBENCH_TO_JSON(Cell, text, range, value, low, high)

static void to_json(json& out, const Table& in) {
  constexpr std::array kKinds{"text", "prose", "verdict", "number", "interval"};
  NLOHMANN_JSON_PASTE(DRUMBENCH_MEMBER, id, title, caption, folded, rows)
  json& columns = out["columns"] = json::array();
  for (auto [name, kind] : in.columns) {
    if (kind == ColumnKind::text && !in.rows.empty()) kind = in.rows[0].at(columns.size()).kind;
    columns.push_back({{"name", name}, {"kind", kKinds.at(static_cast<std::size_t>(kind))}});
  }
}

DRUMBENCH_TO_JSON(PictureFrame, outlines, cells)
DRUMBENCH_TO_JSON(Picture, title, caption, walls, travel, frames)
DRUMBENCH_TO_JSON(Gap, what, command)
DRUMBENCH_TO_JSON(Section, id, title, paragraphs, charts, tables, gaps)
DRUMBENCH_TO_JSON(Answer, question, lead, detail, command, table)
DRUMBENCH_TO_JSON(Answers, machine, warnings, answers)
DRUMBENCH_TO_JSON(Document, subtitle, answers, headline, picture, sections)

std::string as_json(const Document& document) {
  return dump(document);
}

}  // namespace drumbench::report
