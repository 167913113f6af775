#include "kernels/cells/grid.hpp"

#include <numeric>

#include "kernels/common/operations.hpp"
#include "kernels/common/typical_size.hpp"

namespace drumbench::detail {
namespace {

constexpr Bucket kVacant = ~Bucket{0};

}  // namespace

template <int Dim>
Grid<Dim>::Grid(Levels levels) : allowed_levels_(levels) {
  levels_.reserve(levels == Levels::kOne ? 1 : kMostLevels);
}

template <int Dim>
void Grid<Dim>::build(Boxes<Dim> boxes) {
  assign_buckets(boxes);
  Occupancy occupancy = count_buckets();
  if (watch_.wants_new_layout(occupancy)) {
    choose_layout(boxes);
    assign_buckets(boxes);
    occupancy = count_buckets();
    watch_.reset(occupancy);
  }
  sort_into_buckets(boxes, occupancy.boxes);
}

template <int Dim>
void Grid<Dim>::choose_layout(Boxes<Dim> boxes) {
  survey_.take(boxes);
  const SizeClasses chosen = choose_levels(survey_, allowed_levels_);
  levels_.clear();
  for (const SizeClass& level : chosen.all()) levels_.emplace_back(level, survey_.bulk(), oversized_bucket());
  // Room for any later layout of as many boxes.
  begins_.reserve(GridLevel<Dim>::kMostBucketsPerBox * bucket_of_slot_.capacity() +
                  GridLevel<Dim>::kFewestBuckets * levels_.capacity() + 3);
}

template <int Dim>
inline std::size_t Grid<Dim>::level_by_size(const Box<Dim>& box) const {
  std::size_t index = 0;
  if (levels_.size() > 1) {
    const double size = size_of(box);
    for (const GridLevel<Dim>& finer : levels().first(levels_.size() - 1))
      index += size > finer.scale().size();
  }
  return index;
}

/// Throws InvalidBox.
template <int Dim>
Bucket Grid<Dim>::bucket_for(const Box<Dim>& box, BoxId id) const {
  if (!is_finite_and_ordered(box)) {
    require_valid(box, id);
    return kVacant;
  }
  for (std::size_t index = level_by_size(box); index < levels_.size(); ++index) {
    const GridLevel<Dim>& level = levels_[index];
    const Cell<Dim> home = level.scale().cell(box.min);
    if (level.scale().fits(box, home)) return level.bucket(home);
  }
  return oversized_bucket();
}

// Writes only scratch memory, so it can check the boxes as it goes.
template <int Dim>
void Grid<Dim>::assign_buckets(Boxes<Dim> boxes) {
  reserve_with_headroom(bucket_of_slot_, boxes.size());
  bucket_of_slot_.resize(boxes.size());
  DRUMBENCH_COUNT(kBoxTest, boxes.size());
  for (BoxId id = 0; id < boxes.size(); ++id) {
    const GridLevel<Dim>* level = levels_.data() + level_by_size(boxes[id]);
    Cell<Dim> home;
    const bool usual = !levels_.empty() && level->scale().plainly_fits(boxes[id], home);
    bucket_of_slot_[id] = usual ? level->bucket(home) : bucket_for(boxes[id], id);
  }
}

// Counts stand two places up, so that the sort's running totals end as each bucket's beginning.
template <int Dim>
Occupancy Grid<Dim>::count_buckets() {
  begins_.assign(oversized_bucket() + 3, 0);
  Occupancy occupancy;
  for (const Bucket bucket : bucket_of_slot_) {
    if (bucket == kVacant) continue;
    ++occupancy.boxes;
    occupancy.crowding += begins_[bucket + 2]++;
  }
  occupancy.oversized = begins_.back();
  return occupancy;
}

template <int Dim>
void Grid<Dim>::sort_into_buckets(Boxes<Dim> boxes, std::size_t count) {
  DRUMBENCH_COUNT(kNodeVisit, begins_.size() + count);
  std::partial_sum(begins_.begin(), begins_.end(), begins_.begin());
  sorted_.resize(count);
  reserve_with_headroom(bucket_at_, count);
  bucket_at_.resize(count);
  for (BoxId id = 0; id < boxes.size(); ++id) {
    const Bucket bucket = bucket_of_slot_[id];
    if (bucket == kVacant) continue;
    const Place place = begins_[bucket + 1]++;
    sorted_.put(place, id, boxes[id]);
    bucket_at_[place] = bucket;
  }
}

template <int Dim>
void Grid<Dim>::validate(Boxes<Dim> boxes) const {
  sorted_.validate(boxes);
  for (Place place = 0; place < sorted_.size(); ++place) {
    const Bucket bucket = bucket_at_[place];
    require_invariant(bucket == bucket_for(sorted_.boxes[place], sorted_.ids[place]),
                      "a box is in the bucket of its cell");
    require_invariant(begin_of(bucket) <= place && place < begin_of(bucket + 1), "a bucket spans its boxes");
  }
  for (const GridLevel<Dim>& level : levels_) {
    CellRange<Dim> adjacent{};
    adjacent.last.fill(2);
    require_invariant(level.tells_apart(adjacent), "adjacent cells have different buckets");
  }
}

template <int Dim>
std::size_t Grid<Dim>::bytes() const {
  return survey_.bytes() + sorted_.bytes() + bytes_of("cells", levels_, begins_) +
         bytes_of("boxes' homes", bucket_of_slot_, bucket_at_);
}

template class Grid<1>;
template class Grid<2>;
template class Grid<3>;

}  // namespace drumbench::detail
