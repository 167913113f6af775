// Turns the pairs that a kernel finds among image boxes into pairs of the caller's boxes.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "drumbench/contact_list.hpp"
#include "kernels/periodic/image_layout.hpp"

namespace drumbench::detail {

/// A pair of boxes counts as begun once for each pair of their slots that overlaps, less those that overlap
/// only by their padding. So it outlasts any change in which of its images touch.
template <int Dim>
class ImagePairs {
 public:
  explicit ImagePairs(const ImageLayout<Dim>& layout) : layout_(layout) {}

  /// For a kernel that has so far searched the caller's own boxes, and reported to `contacts`.
  void take_over(PairList& contacts);

  /// After each place() of `boxes`. Empties the kernel's changes, and appends the caller's.
  void translate(Boxes<Dim> boxes, PairChanges& of_slots, PairChanges& changes);

  /// `shifts` has a zero for each pair. Sets what to add to its second box, for its nearest touching image.
  void find_shifts(const PairList& contacts, std::vector<Shift<Dim>>& shifts);

  std::size_t bytes() const;

 private:
  void follow_new_layout(PairChanges& changes);
  void report(Pair slots, std::vector<Pair>& list) const;
  void watch_if_padded(Pair slots);
  void test_padded(Boxes<Dim> boxes, PairChanges& changes);

  const ImageLayout<Dim>& layout_;
  std::size_t generation_ = 0;
  PairList slot_pairs_;
  /// By slot, as of `generation_`.
  std::vector<BoxId> owners_;
  /// The overlapping pairs that have a padded slot.
  std::vector<Pair> padded_;
  /// Those of them whose boxes do not touch, sorted, and their owners.
  std::vector<Pair> near_misses_;
  std::vector<Pair> retracted_;
  std::vector<double> distances_;
};

}  // namespace drumbench::detail
