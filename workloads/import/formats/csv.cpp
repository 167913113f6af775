#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "workloads/import/formats/csv_header.hpp"
#include "workloads/import/table/columns.hpp"
#include "workloads/import/text_format.hpp"

namespace drumbench {
namespace {

bool sounds_like_a_frame(const std::string& name) {
  constexpr std::array<std::string_view, 7> kParts = {"frame", "time", "step", "iter",
                                                      "cycle", "snap", "tick"};
  return name == "t" || name.starts_with("t(") || name.starts_with("t[") ||
         std::any_of(kParts.begin(), kParts.end(),
                     [&](std::string_view part) { return name.find(part) != std::string::npos; });
}

/// An integer that orders as the time does.
std::int64_t rank_of(double time) {
  const auto magnitude = std::bit_cast<std::int64_t>(std::abs(time));
  return time < 0 ? -magnitude : magnitude;
}

class CsvReader final : public FrameReader {
 public:
  explicit CsvReader(const Reading& reading)
      : limits_(reading.options.limits),
        doubts_(reading.doubts),
        lines_(reading.lines),
        map_(reading.options.columns),
        header_(find_csv_header(lines_, reading.opening, map_)),
        names_(
            map_.with_usual_aliases(map_.apply(header_.names, lines_), reading.options.radius.has_value())),
        columns_(names_, reading.options.radius, lines_),
        frame_column_(columns_.find("frame")),
        has_ids_(columns_.find("id").has_value()),
        may_merge_frames_(!frame_column_ && !map_.maps("frame")),
        numbers_(lines_) {
    if (may_merge_frames_) suspect_other_columns();
    doubt_unused_sizes();
    has_row_ = next_row();
    if (!has_row_) lines_.fail("there are no rows below the header; was the file written to its end?");
  }

  bool read_header(FrameHeader& header) override {
    header = clock_;
    return has_row_;
  }

  void read_rows(Rows& rows) override {
    rows.restart(columns_.dimension());
    for (const std::optional<std::int64_t> rank = clock_.rank; has_row_ && clock_.rank == rank;) {
      if (rows.rows.size() == limits_.boxes_per_frame)
        lines_.fail("the frame has " + beyond_box_limit(limits_));
      columns_.require_whole_row(fields_);
      require_one_moment();
      columns_.append(fields_, numbers_, rows);
      has_row_ = next_row();
    }
    // Semicolons are what spreadsheets write where the comma marks decimals.
    if (!has_row_ && header_.separator != ';') numbers_.require_unambiguous_commas();
  }

  bool has_more_rows_up_to(std::int64_t rank) override {
    // Without a current line, the failure came from below the text, which cannot be read on.
    if (!frame_column_ || lines_.line().empty()) return false;
    do {
      split_fields(lines_.line(), header_.separator, fields_);
      double frame = 0;
      if (is_comment() || *frame_column_ >= fields_.size() || may_be_cut_within(*frame_column_) ||
          !parse_real(fields_[*frame_column_], frame)) {
        continue;
      }
      if (frames_are_times() ? rank_of(frame) <= rank : frame <= static_cast<double>(rank)) return true;
    } while (lines_.next());
    return false;
  }

  std::string remedy_for_repeated_id() const override {
    if (frame_column_) return FrameReader::remedy_for_repeated_id();
    return "no column is named 'frame'; if one counts the frames, name it with --columns frame=NAME";
  }

 private:
  /// A column that may be the frame's under another name, with its value in the first row.
  struct Suspect {
    std::size_t column;
    std::optional<std::string> first;
  };

  // Frames that merge would give wrong pairs. Ids give that away, as they repeat.
  void suspect_other_columns() {
    for (std::size_t column = 0; column < names_.size(); ++column) {
      if (sounds_like_a_frame(names_[column])) {
        suspects_.push_back({column, {}});
      } else if (!names_[column].empty() && !is_particle_column(names_[column])) {
        doubt_the_snapshot();
      }
    }
  }

  void doubt_the_snapshot() {
    if (!may_merge_frames_ || has_ids_) return;
    doubts_.insert(
        "no column is named 'frame', so all rows are one snapshot; --columns frame=NAME names another, and "
        "--columns frame=none confirms it");
  }

  void doubt_unused_sizes() {
    if (columns_.find("radius") || columns_.find("diameter") || columns_.find("xmin")) return;
    for (const std::string& name : names_) {
      if (!name.starts_with("radi") && !name.starts_with("diam") && name != "r") continue;
      doubts_.insert(
          fmt::format("--radius is used, and not the column {}; --columns can name it", excerpt(name)));
      return;
    }
  }

  void require_one_moment() {
    for (auto& [column, first] : suspects_) {
      if (!first) first = fields_[column];
      if (*first == fields_[column]) continue;
      lines_.fail(
          fmt::format("no column is named 'frame', and {0} changes here; if it tells the frames apart, say "
                      "so with --columns frame=NAME, otherwise with --columns frame=none",
                      excerpt(names_[column])));
    }
  }

  bool next_row() {
    for (const std::uint64_t row_above = lines_.number(); lines_.next();) {
      const bool split = split_fields(lines_.line(), header_.separator, fields_);
      if (has_row_ && !frame_column_ && skip_repeated_header()) continue;
      if (is_comment()) continue;
      if (!split) fail_unpaired_quote(lines_);
      if (std::all_of(fields_.begin(), fields_.end(), [](auto field) { return field.empty(); })) continue;
      if (frame_column_ && !read_frame_number(*frame_column_)) continue;
      // Blank lines or comments may be all that parts the frames.
      if (has_row_ && lines_.number() > row_above + 1) doubt_the_snapshot();
      return true;
    }
    return false;
  }

  bool skip_repeated_header() const {
    double value = 0;
    if ((!fields_.empty() && parse_real(fields_[0], value)) || !header_.is_repeated_by(lines_.line()))
      return false;
    if (!may_merge_frames_) return true;
    lines_.fail(
        "the header comes again, and no column is named 'frame'; if a new frame starts here, add that column "
        "or give each frame a file, otherwise say --columns frame=none");
  }

  // A spreadsheet's "#N/A" in the first column must not hide its row.
  bool is_comment() const {
    const std::string_view line = trim(lines_.line());
    if (!line.starts_with('#') && !line.starts_with('%')) return false;
    return line.substr(1).starts_with(' ') || fields_.size() < columns_.count();
  }

  bool may_be_cut_within(std::size_t column) const {
    return !lines_.line_is_ended() && column + 1 == fields_.size();
  }

  /// False for the header, which comes again where files were joined.
  bool read_frame_number(std::size_t column) {
    if (column >= fields_.size() || may_be_cut_within(column)) columns_.require_whole_row(fields_);
    const std::string_view text = fields_[column];
    if (clock_.rank && text == frame_text_) return true;
    if (double value = 0; !parse_real(text, value)) {
      if (header_.is_repeated_by(lines_.line())) return false;
      columns_.require_whole_row(fields_);
    }
    const std::optional<std::int64_t> rank_above = clock_.rank;
    set_clock(text);
    if (clock_.rank < rank_above && !has_ids_) {
      columns_.require_whole_row(fields_);
      throw WholeFileError(lines_.path(), lines_.number(),
                           fmt::format("frame {} follows frame {}, and without ids nothing tells whose row "
                                       "it is; add an id column, or sort the rows by frame",
                                       excerpt(text), excerpt(frame_text_)));
    }
    frame_text_ = text;
    return true;
  }

  // A column that the user has named may hold times.
  bool frames_are_times() const { return map_.maps("frame") || map_.names_every_column(); }

  void set_clock(std::string_view text) {
    if (!frames_are_times()) {
      clock_.rank = clock_.time_step = numbers_.integer(text, "frame");
      return;
    }
    const double time = numbers_.real(text, "frame");
    clock_ = {.time_step = {}, .time = time, .rank = rank_of(time)};
    if (time == std::trunc(time) && std::abs(time) < 0x1p53)
      clock_.time_step = static_cast<std::int64_t>(time);
  }

  const Limits& limits_;
  std::set<std::string>& doubts_;
  LineReader& lines_;
  ColumnMap map_;
  CsvHeader header_;
  std::vector<std::string> names_;
  Columns columns_;
  std::optional<std::size_t> frame_column_;
  bool has_ids_;
  /// No column tells the frames apart, and the user has not said that there is only one.
  bool may_merge_frames_;
  std::vector<Suspect> suspects_;
  NumberReader numbers_;

  // The row that has been split but not yet added to a frame.
  bool has_row_ = false;
  Fields fields_;
  FrameHeader clock_;
  std::string frame_text_;
};

}  // namespace

const TextFormat kCsv = {.name = "CSV",
                         .recording_advice = "a block of rows for each of 1000 consecutive steps",
                         .recognises = [](const std::vector<std::string>& /*opening*/) { return true; },
                         .open = open_with<CsvReader>};

}  // namespace drumbench
