// The text dumps of LAMMPS and LIGGGHTS: "ITEM:" lines, each with its data below it.
#include <fmt/format.h>

#include <algorithm>

#include "workloads/import/formats/lammps_cell.hpp"

namespace drumbench {
namespace {

using Words = std::vector<std::string>;

constexpr std::string_view kItem = "item:";

bool is_item(std::string_view line) {
  return lower_case(trim(line).substr(0, kItem.size())) == kItem;
}

class LammpsReader final : public FrameReader {
 public:
  explicit LammpsReader(const Reading& reading)
      : reading_(reading),
        lines_(reading.lines),
        table_(reading, [this] { return is_item(lines_.line()) || is_cut_off_item(); }) {}

  bool read_header(FrameHeader& header) override {
    count_.reset();
    box_ = {};
    bool begun = false;
    while (lines_.next()) {
      const Words item = item_words();
      if (item[0] == "atoms") {
        if (!count_) lines_.fail("'ITEM: ATOMS' comes without 'ITEM: NUMBER OF ATOMS'; write the file again");
        names_.assign(item.begin() + 1, item.end());
        header.periodic = box_.periodic;
        if (box_.cell) header.edges = box_.cell->edges;
        return true;
      }
      read_item(item, header);
      begun = begun || header.time_step || count_ || item == Words{"time"} || item == Words{"units"};
    }
    if (begun) fail_cut_off(lines_, "before 'ITEM: ATOMS'");
    table_.numbers().require_unambiguous_commas();
    return false;
  }

  void read_rows(Rows& rows) override {
    table_.read(lammps_columns(names_, box_, reading_), count_.value_or(0), rows);
  }

  bool may_share_ids() const override { return names_.empty(); }

 private:
  Words item_words() {
    if (is_cut_off_item()) fail_cut_off(lines_, "in the middle of this line");
    if (!is_item(lines_.line())) {
      lines_.fail(fmt::format("expected 'ITEM:', but found {}; remove this line", excerpt(lines_.line())));
    }
    Words words;
    for (const std::string_view field : table_.split(trim(lines_.line()).substr(kItem.size()))) {
      words.push_back(lower_case(field));
    }
    return words;
  }

  bool is_cut_off_item() const {
    return !lines_.line_is_ended() && kItem.starts_with(lower_case(lines_.line().substr(0, kItem.size())));
  }

  void read_item(const Words& item, FrameHeader& header) {
    if (item == Words{"timestep"}) {
      header.time_step = table_.numbers().integer(value_below("the time step", header.time_step.has_value()),
                                                  "the time step");
    } else if (item == Words{"number", "of", "atoms"}) {
      count_ = table_.count(value_below("the number of atoms", count_.has_value()));
    } else if (item == Words{"number", "of", "entries"}) {
      lines_.fail(
          "'dump local' lists contacts or bonds, not particles; use 'dump custom ... id x y z radius'");
    } else if (std::count(item.begin(), item.end(), "bounds") > 0) {
      header.cell_line = lines_.number();
      box_ = lammps_box(item, numbers_below());
    } else {
      numbers_below();
    }
  }

  std::string_view value_below(std::string_view name, bool is_known) {
    if (is_known) lines_.fail(fmt::format("{} comes again before 'ITEM: ATOMS'; use 'dump custom'", name));
    table_.require_line(name);
    return trim(lines_.line());
  }

  /// Passes over the lines up to the next item, and gives the leading numbers of the first few.
  std::vector<std::vector<double>> numbers_below() {
    constexpr std::size_t kKept = 4;
    std::vector<std::vector<double>> rows;
    Fields fields;
    while (lines_.next()) {
      if (is_item(lines_.line())) {
        lines_.put_back();
        break;
      }
      if (rows.size() == kKept || !split_fields(lines_.line(), ' ', fields)) continue;
      std::vector<double>& row = rows.emplace_back();
      for (double value = 0; row.size() < fields.size() && parse_real(fields[row.size()], value);) {
        row.push_back(value);
      }
    }
    return rows;
  }

  Reading reading_;
  LineReader& lines_;
  CountedRows table_;
  std::optional<std::size_t> count_;
  LammpsBox box_;
  Words names_;
};

}  // namespace

const TextFormat kLammpsDump = {
    .name = "LAMMPS dump",
    .recording_advice = "'dump frames all custom 1 bed.dump id x y z radius' and 'run 1000'",
    .pads_z = true,
    .is_split_among_processors = true,
    .recognises = [](const std::vector<std::string>& opening) { return is_item(opening[0]); },
    .open = open_with<LammpsReader>};

}  // namespace drumbench
