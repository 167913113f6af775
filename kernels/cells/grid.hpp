#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "kernels/cells/grid_level.hpp"
#include "kernels/cells/layout_watch.hpp"
#include "kernels/cells/level_choice.hpp"
#include "kernels/cells/pair_collector.hpp"

namespace drumbench::detail {

/// Boxes sorted into cells of one size or several, from scratch on every build. They lie level by level from
/// the finest, bucket by bucket within a level, and the oversized ones that fit no level come last.
template <int Dim>
class Grid {
 public:
  explicit Grid(Levels levels);

  /// Throws InvalidBox, and then leaves the grid as it was.
  void build(Boxes<Dim> boxes);

  /// Appends the overlapping pairs, each once, in an order that changes little when the boxes move little.
  /// Returns how many it tested.
  std::size_t find_pairs(std::vector<Pair>& out) const;

  void validate(Boxes<Dim> boxes) const;
  std::size_t bytes() const;

  std::span<const GridLevel<Dim>> levels() const { return levels_; }
  const SortedBoxes<Dim>& sorted() const { return sorted_; }
  Bucket bucket_at(Place place) const { return bucket_at_[place]; }
  /// A bucket's boxes end where the next bucket's begin.
  Place begin_of(Bucket bucket) const { return begins_[bucket]; }
  Bucket oversized_bucket() const { return levels_.empty() ? 0 : levels_.back().end_bucket(); }

 private:
  void choose_layout(Boxes<Dim> boxes);
  std::size_t level_by_size(const Box<Dim>& box) const;
  Bucket bucket_for(const Box<Dim>& box, BoxId id) const;
  void assign_buckets(Boxes<Dim> boxes);
  Occupancy count_buckets();
  void sort_into_buckets(Boxes<Dim> boxes, std::size_t count);

  Levels allowed_levels_;
  Survey<Dim> survey_;
  LayoutWatch watch_;
  std::vector<GridLevel<Dim>> levels_;
  std::vector<Bucket> bucket_of_slot_;
  std::vector<Bucket> bucket_at_;
  std::vector<Place> begins_;
  SortedBoxes<Dim> sorted_;
};

}  // namespace drumbench::detail
