// MercuryDPM's .data files. A frame is the line "count time minima maxima", and a row for each particle.
#include <algorithm>

#include "workloads/import/table/counted_rows.hpp"

namespace drumbench {
namespace {

struct Layout {
  std::size_t header_fields;
  std::vector<std::string> columns;
};

const Layout* layout_with_header_of(std::size_t fields) {
  static const std::array<Layout, 2> layouts = {
      {{6, {"x", "y", "vx", "vy", "radius", "angle", "spin", "info"}},
       {8,
        {"x", "y", "z", "vx", "vy", "vz", "radius", "a", "b", "c", "spin a", "spin b", "spin c", "info"}}}};
  for (const Layout& layout : layouts) {
    if (layout.header_fields == fields) return &layout;
  }
  return nullptr;
}

/// Empty unless all of the line's fields are numbers.
std::vector<double> numbers_of(std::string_view line) {
  Fields fields;
  if (!split_fields(line, ' ', fields)) return {};
  std::vector<double> numbers(fields.size());
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (!parse_real(fields[i], numbers[i])) return {};
  }
  return numbers;
}

// A table without a header has lines of six or eight numbers too. Here, wider rows follow the first count
// above 0, and the empty frames before it all have the same domain.
bool is_mercury(const std::vector<std::string>& opening) {
  const std::vector<double> first = numbers_of(opening[0]);
  if (layout_with_header_of(first.size()) == nullptr) return false;
  for (std::size_t line = 0; line < opening.size(); ++line) {
    const std::vector<double> header = numbers_of(opening[line]);
    if (header.size() != first.size() || !is_digits(first_word(opening[line]))) return false;
    if (header[0] > 0)
      return line + 1 == opening.size() || numbers_of(opening[line + 1]).size() > first.size();
    if (!std::equal(header.begin() + 2, header.end(), first.begin() + 2)) return false;
  }
  return true;
}

class MercuryReader final : public FrameReader {
 public:
  explicit MercuryReader(const Reading& reading)
      : lines_(reading.lines), table_(reading, [this] { return is_header(); }) {}

  bool read_header(FrameHeader& header) override {
    if (!lines_.next()) return false;
    const Fields& fields = table_.split(lines_.line());
    if (layout_ == nullptr) layout_ = layout_with_header_of(fields.size());
    if (layout_ == nullptr || fields.size() != layout_->header_fields) {
      fail_cut_off(lines_, "in the middle of this line");
    }
    count_ = table_.count(fields[0]);
    header.time = table_.numbers().real(fields[1], "the time");
    // The domain is the cell, if --periodic says that it is one.
    const std::vector<double> numbers = numbers_of(lines_.line());
    const std::size_t axes = layout_->header_fields / 2 - 1;
    if (!numbers.empty()) header.edges.emplace();
    for (std::size_t axis = 0; header.edges && axis < axes; ++axis)
      (*header.edges)[axis][axis] = numbers[2 + axes + axis] - numbers[2 + axis];
    header.cell_line = lines_.number();
    return true;
  }

  void read_rows(Rows& rows) override { table_.read(Columns(layout_->columns, {}, lines_), count_, rows); }

 private:
  bool is_header() {
    const std::size_t fields = table_.split(lines_.line()).size();
    return fields == layout_->header_fields || (fields < layout_->header_fields && !lines_.line_is_ended());
  }

  LineReader& lines_;
  CountedRows table_;
  const Layout* layout_ = nullptr;
  std::size_t count_ = 0;
};

}  // namespace

const TextFormat kMercuryData = {.name = "MercuryDPM data",
                                 .recording_advice = "'dataFile.setSaveCount(1)' for 1000 steps",
                                 .is_split_among_processors = true,
                                 .recognises = is_mercury,
                                 .open = open_with<MercuryReader>};

}  // namespace drumbench
