#include "harness/replay/reference.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <iterator>
#include <limits>
#include <numeric>

#include "workloads/progress.hpp"

namespace drumbench {

void PairSorter::sort(std::vector<Pair>& pairs, std::size_t slots) {
  if (pairs.size() < slots / 16) return std::sort(pairs.begin(), pairs.end());

  starts_.assign(slots + 1, 0);
  for (const Pair pair : pairs) ++starts_[pair.a];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  sorted_.resize(pairs.size());
  for (const Pair pair : pairs) sorted_[--starts_[pair.a]] = pair;
  for (std::size_t slot = 0; slot < slots; ++slot) {
    if (starts_[slot + 1] - starts_[slot] < 2) continue;
    std::sort(sorted_.data() + starts_[slot], sorted_.data() + starts_[slot + 1]);
  }
  pairs.swap(sorted_);
}

void subtract(const std::vector<Pair>& all, const std::vector<Pair>& except, std::vector<Pair>& out) {
  out.clear();
  std::set_difference(all.begin(), all.end(), except.begin(), except.end(), std::back_inserter(out));
}

namespace {

/// In a dense packing, a strip is about this many boxes wide.
constexpr double kStripWidth = 5.0;
constexpr std::size_t kSamplesPerStrip = 8;
/// Long boxes lie in many columns. Beyond this many copies per box, fewer strips are cut.
constexpr std::size_t kMostCopies = 6;

bool is_vacant(double xmin) {
  return std::bit_cast<std::uint64_t>(xmin) == kVacantBits;
}

}  // namespace

void ReferenceSearch::find(std::span<const double> bounds, std::vector<Pair>& pairs) {
  gather_in_x_order(bounds);
  const double across = std::pow(static_cast<double>(bodies_.size()), 1.0 / static_cast<double>(dimension_));
  for (auto strips = static_cast<std::size_t>(across / kStripWidth);; strips /= 2) {
    cut(1, dimension_ > 1 ? strips : 1);
    cut(2, dimension_ > 2 ? strips : 1);
    if (count_copies() <= kMostCopies * bodies_.size()) break;
  }
  fill_columns();

  pairs.clear();
  for (std::size_t z = 0; z < strips_[1]; ++z) {
    for (std::size_t y = 0; y < strips_[0]; ++y) sweep(y, z, pairs);
  }
  sorter_.sort(pairs, x_order_.size());
}

void ReferenceSearch::gather_in_x_order(std::span<const double> bounds) {
  const std::size_t width = 2 * dimension_;
  if (x_order_.size() != bounds.size() / width) {
    x_order_.resize(bounds.size() / width);
    for (BoxId slot = 0; slot < x_order_.size(); ++slot) x_order_[slot].second = slot;
  }
  for (auto& [xmin, slot] : x_order_) {
    xmin = is_vacant(bounds[slot * width]) ? std::numeric_limits<double>::infinity() : bounds[slot * width];
  }
  std::sort(x_order_.begin(), x_order_.end(), [](auto left, auto right) { return left.first < right.first; });

  bodies_.clear();
  for (const auto& [xmin, slot] : x_order_) {
    if (std::isinf(xmin)) break;
    Body& body = bodies_.emplace_back();
    body.slot = slot;
    for (std::size_t axis = 0; axis < dimension_; ++axis) {
      body.box.min[axis] = bounds[slot * width + axis];
      body.box.max[axis] = bounds[slot * width + dimension_ + axis];
    }
  }
}

/// Cuts at quantiles of the minima, so that outliers and clumps leave no strip overfull.
void ReferenceSearch::cut(std::size_t axis, std::size_t strips) {
  std::vector<double> sample(strips > 1 ? strips * kSamplesPerStrip : 0);
  for (std::size_t i = 0; i < sample.size(); ++i) {
    sample[i] = bodies_[i * bodies_.size() / sample.size()].box.min[axis];
  }
  std::sort(sample.begin(), sample.end());
  std::vector<double> cuts;
  for (std::size_t strip = 1; strip < strips; ++strip) cuts.push_back(sample[strip * kSamplesPerStrip]);
  strips_[axis - 1] = cuts.size() + 1;

  for (Body& body : bodies_) {
    std::size_t strip = 0;
    // A binary search without branches, whose outcomes no predictor could learn.
    for (std::size_t step = std::bit_floor(cuts.size()); step > 0; step /= 2) {
      const std::size_t probe = std::min(strip + step, cuts.size());
      strip = cuts[probe - 1] <= body.box.min[axis] ? probe : strip;
    }
    body.first[axis - 1] = static_cast<std::uint16_t>(strip);
    while (strip < cuts.size() && cuts[strip] <= body.box.max[axis]) ++strip;
    body.last[axis - 1] = static_cast<std::uint16_t>(strip);
  }
}

std::size_t ReferenceSearch::count_copies() const {
  std::size_t copies = 0;
  for (const Body& body : bodies_) {
    copies += std::size_t{1} * (body.last[0] - body.first[0] + 1) * (body.last[1] - body.first[1] + 1);
  }
  return copies;
}

void ReferenceSearch::fill_columns() {
  columns_.resize(strips_[0] * strips_[1]);
  for (auto& column : columns_) column.clear();
  for (std::uint32_t index = 0; index < bodies_.size(); ++index) {
    const Body& body = bodies_[index];
    for (std::size_t z = body.first[1]; z <= body.last[1]; ++z) {
      for (std::size_t y = body.first[0]; y <= body.last[0]; ++y)
        columns_[z * strips_[0] + y].push_back(index);
    }
  }
}

/// Two boxes may share many columns. Their pair belongs to the first.
void ReferenceSearch::sweep(std::size_t y, std::size_t z, std::vector<Pair>& pairs) const {
  const std::vector<std::uint32_t>& column = columns_[z * strips_[0] + y];
  for (std::size_t i = 0; i < column.size(); ++i) {
    const Body& one = bodies_[column[i]];
    for (std::size_t j = i + 1; j < column.size() && bodies_[column[j]].box.min[0] <= one.box.max[0]; ++j) {
      const Body& other = bodies_[column[j]];
      bool found = true;
      for (std::size_t axis = 1; axis < 3; ++axis) {
        found &= (one.box.min[axis] <= other.box.max[axis]) & (other.box.min[axis] <= one.box.max[axis]);
        found &= std::max(one.first[axis - 1], other.first[axis - 1]) == (axis == 1 ? y : z);
      }
      if (found) pairs.push_back({std::min(one.slot, other.slot), std::max(one.slot, other.slot)});
    }
  }
}

ReferencePairs::ReferencePairs(const FrameStore& store) {
  Progress progress("finding the reference's pairs", store.frames());
  PeriodicReference reference(store.dimension());
  std::vector<Pair> before;
  std::vector<Pair> now;
  PairChanges changes;
  for (FrameCursor reader(store); reader.next(); progress.advance()) {
    before.swap(now);
    if (store.holds_spheres()) {
      reference.find_spheres(reader.bounds(), reader.cell(), now);
    } else {
      reference.find(reader.bounds(), reader.cell(), now);
    }
    subtract(now, before, changes.began);
    subtract(before, now, changes.ended);
    for (const std::vector<Pair>* list : {&changes.began, &changes.ended}) {
      file_.append_one(list->size());
      file_.append<Pair>(*list);
      if (reader.frame() > 0) changes_ += list->size();
    }
    pairs_ += now.size();
  }
  pairs_in_last_frame_ = now.size();
}

void ReferencePairs::read(std::uint64_t& position, PairChanges& changes) const {
  for (std::vector<Pair>* list : {&changes.began, &changes.ended}) {
    std::size_t count = 0;
    position = file_.read_one(position, count);
    list->resize(count);
    position = file_.read(position, std::span(*list));
  }
}

}  // namespace drumbench
