// Writes the document as the JSON that plots/ reads.

#include "harness/report/document.hpp"

#include <nlohmann/json.hpp>

namespace drumbench::report {

using nlohmann::json;

template <class Value>
static json or_null(const std::optional<Value>& value) {
  return value ? json(*value) : json();
}

static void to_json(json& out, const Point& point) {
  out = {{"x", point.x},
         {"y", point.y},
         {"low", or_null(point.low)},
         {"high", or_null(point.high)},
         {"readout", point.readout},
         {"after_gap", point.after_gap}};
}

static void to_json(json& out, const Series& series) {
  static constexpr std::array kKinds{"points",   "bars",       "whiskers", "guide",
                                     "vertical", "horizontal", "rings",    "band"};
  out = {{"name", series.name},     {"kind", kKinds.at(static_cast<std::size_t>(series.kind))},
         {"group", series.group},   {"variant", series.variant},
         {"points", series.points}, {"fit", series.fit}};
}

static void to_json(json& out, const Axis& axis) {
  out = {{"label", axis.label}, {"log", axis.log}};
}

static void to_json(json& out, const Row& row) {
  out = {{"label", row.label}, {"note", row.note}};
}

static void to_json(json& out, const Chart& chart) {
  out = {{"id", chart.id}, {"title", chart.title}, {"subtitle", chart.subtitle}, {"caption", chart.caption},
         {"x", chart.x},   {"y", chart.y},         {"rows", chart.rows},         {"series", chart.series}};
}

static void to_json(json& out, const Column& column) {
  static constexpr std::array kKinds{"text", "prose", "verdict", "number", "interval"};
  out = {{"name", column.name}, {"kind", kKinds.at(static_cast<std::size_t>(column.kind))}};
}

static void to_json(json& out, const Cell& cell) {
  out = {{"text", cell.text},
         {"range", cell.range},
         {"value", or_null(cell.value)},
         {"low", or_null(cell.low)},
         {"high", or_null(cell.high)}};
}

static void to_json(json& out, const Table& table) {
  out = {{"id", table.id},         {"title", table.title},     {"caption", table.caption},
         {"folded", table.folded}, {"columns", table.columns}, {"rows", table.rows}};
}

static void to_json(json& out, const PictureFrame& frame) {
  out = {{"outlines", frame.outlines}, {"cells", frame.cells}};
}

static void to_json(json& out, const Picture& picture) {
  out = {{"title", picture.title},
         {"caption", picture.caption},
         {"walls", picture.walls},
         {"travel", picture.travel},
         {"frames", picture.frames}};
}

static void to_json(json& out, const Gap& gap) {
  out = {{"what", gap.what}, {"command", gap.command}};
}

static void to_json(json& out, const Section& section) {
  out = {{"id", section.id},         {"title", section.title},   {"paragraphs", section.paragraphs},
         {"charts", section.charts}, {"tables", section.tables}, {"gaps", section.gaps}};
}

static void to_json(json& out, const Answer& answer) {
  out = {{"question", answer.question},
         {"lead", answer.lead},
         {"detail", answer.detail},
         {"command", answer.command},
         {"table", answer.table}};
}

static void to_json(json& out, const Answers& answers) {
  out = {{"machine", answers.machine}, {"warnings", answers.warnings}, {"answers", answers.answers}};
}

std::string as_json(const Document& document) {
  const json out = {{"subtitle", document.subtitle},
                    {"answers", document.answers},
                    {"headline", or_null(document.headline)},
                    {"picture", or_null(document.picture)},
                    {"sections", document.sections}};
  // A label or a file name from the command line need not be UTF-8.
  return out.dump(-1, ' ', false, json::error_handler_t::replace);
}

}  // namespace drumbench::report
