#include "kernels/periodic/image_pairs.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "kernels/cells/two_axes.hpp"
#include "kernels/common/vectors.hpp"

namespace drumbench::detail {
namespace {

template <int Dim>
[[gnu::always_inline]] inline bool overlap_by(const Box<Dim>& a, const Box<Dim>& b, const Shift<Dim>& depth) {
  const auto on_two = [&](int axis) {
    const TwoAxes least = two_axes(depth, axis);
    return TwoMasks(least <= two_axes(a.max, axis) - two_axes(b.min, axis)) &
           TwoMasks(least <= two_axes(b.max, axis) - two_axes(a.min, axis));
  };
  TwoMasks all = on_two(0);
  if constexpr (Dim == 3) all &= on_two(1);
  return (all[0] & all[1]) != 0;
}

template <int Dim>
double squared_distance_of_middles(const Box<Dim>& a, const Box<Dim>& b, const Shift<Dim>& uncertainty) {
  double sum = 0.0;
  for (int axis = 0; axis < Dim; ++axis) {
    const double apart = (a.min[axis] - b.min[axis]) / 2 + (a.max[axis] - b.max[axis]) / 2;
    // An axis that no shift changes is the same for all images, and could drown the others.
    if (uncertainty[axis] > 0) sum += apart * apart;
  }
  return sum;
}

}  // namespace

template <int Dim>
void ImagePairs<Dim>::take_over(PairList& contacts) {
  hand_over_counts(contacts, slot_pairs_);
  for (const Pair pair : contacts.pairs()) owners_.resize(std::max<std::size_t>(owners_.size(), pair.b + 1));
  std::iota(owners_.begin(), owners_.end(), BoxId{0});
}

template <int Dim>
void ImagePairs<Dim>::translate(Boxes<Dim> boxes, PairChanges& of_slots, PairChanges& changes) {
  const bool is_new_layout = generation_ != layout_.generation();
  if (is_new_layout) follow_new_layout(changes);
  slot_pairs_.apply(of_slots);
  for (const Pair slots : slot_pairs_.ended()) report(slots, changes.ended);
  for (const Pair slots : slot_pairs_.began()) report(slots, changes.began);
  if (is_new_layout) padded_.clear();
  for (const Pair slots : is_new_layout ? slot_pairs_.pairs() : slot_pairs_.began()) watch_if_padded(slots);
  reserve_with_headroom(padded_, padded_.size());
  test_padded(boxes, changes);
}

template <int Dim>
void ImagePairs<Dim>::follow_new_layout(PairChanges& changes) {
  generation_ = layout_.generation();
  const auto changes_hands = [&](Pair slots) {
    return owners_[slots.a] != layout_.owner(slots.a) || owners_[slots.b] != layout_.owner(slots.b);
  };
  padded_.clear();
  for (const Pair slots : slot_pairs_.pairs()) {
    if (!changes_hands(slots)) continue;
    report(slots, changes.ended);
    padded_.push_back(slots);
  }
  reserve_with_headroom(owners_, layout_.slots().size());
  owners_.resize(std::max(owners_.size(), layout_.slots().size()));
  for (BoxId slot = 0; slot < owners_.size(); ++slot) owners_[slot] = layout_.owner(slot);
  for (const Pair slots : padded_) report(slots, changes.began);
}

template <int Dim>
void ImagePairs<Dim>::report(Pair slots, std::vector<Pair>& list) const {
  const Pair pair = Pair::of(owners_.at(slots.a), owners_.at(slots.b));
  if (pair.a != pair.b && pair.b != ImageLayout<Dim>::kNobody) list.push_back(pair);
}

template <int Dim>
void ImagePairs<Dim>::watch_if_padded(Pair slots) {
  if (!layout_.is_padded(slots.a) && !layout_.is_padded(slots.b)) return;
  if (owners_[slots.a] != owners_[slots.b] && slots.b < layout_.slots().size()) padded_.push_back(slots);
}

template <int Dim>
void ImagePairs<Dim>::test_padded(Boxes<Dim> boxes, PairChanges& changes) {
  changes.began.insert(changes.began.end(), retracted_.begin(), retracted_.end());
  retracted_.clear();
  near_misses_.clear();
  Shift<Dim> safe_depth = layout_.uncertainty();
  for (double& depth : safe_depth) depth *= 2;
  const Box<Dim>* const images = layout_.slots().data();
  Pair* end = padded_.data() + padded_.size();
  for (Pair* next = padded_.data(); next != end;) {
    const auto [a, b] = *next++;
    if (overlap_by<Dim>(images[a], images[b], safe_depth)) [[likely]]
      continue;
    if (!overlap(images[a], images[b])) {
      *--next = *--end;
    } else if (!touches<Dim>(layout_.outline_of(boxes[owners_[a]]), layout_.outline_of(boxes[owners_[b]]),
                             layout_.shift_between(a, b))) {
      near_misses_.push_back({a, b});
      report({a, b}, retracted_);
    }
  }
  padded_.resize(end - padded_.data());
  std::sort(near_misses_.begin(), near_misses_.end());
  changes.ended.insert(changes.ended.end(), retracted_.begin(), retracted_.end());
}

template <int Dim>
void ImagePairs<Dim>::find_shifts(const PairList& contacts, std::vector<Shift<Dim>>& shifts) {
  reserve_with_headroom(distances_, contacts.pairs().size());
  distances_.assign(contacts.pairs().size(), std::numeric_limits<double>::infinity());
  const Shift<Dim> uncertainty = layout_.uncertainty();
  for (const Pair slots : padded_) {
    if (std::binary_search(near_misses_.begin(), near_misses_.end(), slots)) continue;
    const auto [a, b] = owners_[slots.a] < owners_[slots.b] ? slots : Pair{slots.b, slots.a};
    const std::size_t pair = contacts.find({owners_[a], owners_[b]}).value();
    const double distance =
        squared_distance_of_middles<Dim>(layout_.slots()[a], layout_.slots()[b], uncertainty);
    if (distance > distances_[pair]) continue;
    distances_[pair] = distance;
    shifts[pair] = layout_.shift_between(a, b);
  }
}

template <int Dim>
std::size_t ImagePairs<Dim>::bytes() const {
  return slot_pairs_.bytes() +
         bytes_of("lists of periodic images", owners_, padded_, near_misses_, retracted_, distances_);
}

template class ImagePairs<1>;
template class ImagePairs<2>;
template class ImagePairs<3>;

}  // namespace drumbench::detail
