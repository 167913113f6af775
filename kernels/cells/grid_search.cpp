#include <cmath>

#include "kernels/cells/grid.hpp"
#include "kernels/common/operations.hpp"

namespace drumbench::detail {
namespace {

template <int Dim>
double rows_in(const CellRange<Dim>& range) {
  double rows = 1.0;
  for (int axis = 1; axis < Dim; ++axis)
    rows *= static_cast<double>(range.last[axis] - range.first[axis] + 1);
  return rows;
}

/// Calls visit() with the first cell of each row, a row being the cells along the first axis.
template <int Dim, class Visit>
void for_each_row(const CellRange<Dim>& range, const Visit& visit) {
  Cell<Dim> row = range.first;
  for (;;) {
    visit(row);
    int axis = 1;
    for (; axis < Dim && row[axis] == range.last[axis]; ++axis) row[axis] = range.first[axis];
    if (axis == Dim) return;
    ++row[axis];
  }
}

template <int Dim>
class GridSearch {
 public:
  GridSearch(const Grid<Dim>& grid, std::vector<Pair>& out) : grid_(grid), collector_(grid.sorted(), out) {}

  std::size_t run() {
    const auto levels = grid_.levels();
    const Place oversized = grid_.begin_of(grid_.oversized_bucket());
    for (std::size_t fine = 0; fine < levels.size(); ++fine) {
      search_within(levels[fine]);
      for (const Level& coarse : levels.subspan(fine + 1)) search_between(levels[fine], coarse);
      search_from(oversized, grid_.sorted().size(), levels[fine]);
    }
    collector_.test_among(oversized, grid_.sorted().size());
    collector_.flush();
    return collector_.tests();
  }

 private:
  using Level = GridLevel<Dim>;

  Place begin_of(const Level& level) const { return grid_.begin_of(level.first_bucket()); }
  Place end_of(const Level& level) const { return grid_.begin_of(level.end_bucket()); }
  double boxes_in(const Level& level) const { return end_of(level) - begin_of(level); }

  /// Calls visit(begin, end) for the boxes of `cells` buckets from `bucket` on, the first cut at `begin`.
  template <class Visit>
  void for_row(const Level& level, Bucket bucket, Place begin, Bucket cells, const Visit& visit) const {
    DRUMBENCH_COUNT(kNodeVisit, cells);
    if (bucket + cells > level.end_bucket()) [[unlikely]] {
      visit(begin, end_of(level));
      cells -= level.end_bucket() - bucket;
      bucket = level.first_bucket();
      begin = begin_of(level);
    }
    visit(begin, grid_.begin_of(bucket + cells));
  }

  /// The linked-cell search: the rest of a box's own cell, and the forward half of the adjacent ones.
  void search_within(const Level level) {
    constexpr auto kSteps = forward_steps<Dim>();
    std::array<Bucket, kSteps.size() / 3> rows{};
    for (std::size_t row = 0; row < rows.size(); ++row) rows[row] = level.number(kSteps[1 + 3 * row]);
    for (Place one = begin_of(level), end = end_of(level); one < end; ++one) {
      const auto test = [&](Place from, Place to) { collector_.test(one, from, to); };
      const Bucket home = grid_.bucket_at(one);
      for_row(level, home, one + 1, 2, test);
      for (const Bucket step : rows) {
        const Bucket bucket = level.moved(home, step);
        for_row(level, bucket, grid_.begin_of(bucket), 3, test);
      }
    }
  }

  /// Top-down, unless the large boxes would cross so many fine cells that bottom-up visits fewer rows.
  void search_between(const Level& fine, const Level& coarse) {
    const double ratio = std::min(coarse.scale().size() / fine.scale().size(), 1e9);
    const double top_down = boxes_in(coarse) * std::pow(ratio + 2, Dim - 1);
    const double bottom_up = boxes_in(fine) * std::pow(1 / ratio + 2, Dim - 1);
    if (top_down <= kBottomUpPenalty * bottom_up) {
      search_from(begin_of(coarse), end_of(coarse), fine);
    } else {
      search_from(begin_of(fine), end_of(fine), coarse);
    }
  }

  /// Tests boxes of any size, none of them on this level, against the level.
  void search_from(Place begin, Place end, const Level level) {
    for (Place one = begin; one < end; ++one) {
      const CellRange<Dim> range = level.scale().reach(grid_.sorted().boxes[one]);
      const std::int64_t cells = range.last[0] - range.first[0] + 1;
      if (rows_in(range) >= boxes_in(level) || cells > level.end_bucket() - level.first_bucket()) {
        collector_.test(one, begin_of(level), end_of(level));
        continue;
      }
      const bool buckets_are_distinct = level.tells_apart(range);
      for_each_row(range, [&](const Cell<Dim>& row) {
        const Bucket bucket = level.bucket(row);
        for_row(level, bucket, grid_.begin_of(bucket), static_cast<Bucket>(cells), [&](Place from, Place to) {
          if (buckets_are_distinct) return collector_.test(one, from, to);
          test_row_members(one, from, to, level, row);
        });
      });
    }
  }

  /// Where one bucket serves several rows of a range, a box counts only in the row that it lives in.
  void test_row_members(Place one, Place begin, Place end, const Level& level, const Cell<Dim>& row) {
    for (Place other = begin; other < end; ++other) {
      Cell<Dim> home = level.scale().cell(grid_.sorted().boxes[other].min);
      home[0] = row[0];
      if (home == row) collector_.test(one, other, other + 1);
    }
  }

  /// A row of coarse cells brings more failed tests than a row of fine ones.
  static constexpr double kBottomUpPenalty = 2.0;

  const Grid<Dim>& grid_;
  PairCollector<Dim> collector_;
};

}  // namespace

template <int Dim>
std::size_t Grid<Dim>::find_pairs(std::vector<Pair>& out) const {
  return GridSearch<Dim>(*this, out).run();
}

template std::size_t Grid<1>::find_pairs(std::vector<Pair>&) const;
template std::size_t Grid<2>::find_pairs(std::vector<Pair>&) const;
template std::size_t Grid<3>::find_pairs(std::vector<Pair>&) const;

}  // namespace drumbench::detail
