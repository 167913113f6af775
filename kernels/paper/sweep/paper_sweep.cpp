// Sort-and-sweep as published, in section 2 of Krengel et al. It is here to be measured: do not tune it.
//
// Invariant: after a step both lists are sorted, and the contact list holds each overlapping pair once.
//
// The paper names no sub-function of this algorithm. So the helpers are its loops over a whole list, and
// `noinline` makes no call per box or per exchange.

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

#include "kernels/common/operations.hpp"
#include "kernels/common/variant.hpp"
#include "kernels/common/vectors.hpp"
#include "kernels/paper/common/assumptions.hpp"
#include "kernels/paper/common/scalar_overlap.hpp"

namespace drumbench::detail::DRUMBENCH_VARIANT::paper_sweep {

class PaperSweep final : public Kernel<2> {
 public:
  void update(Boxes<2> boxes) override {
    if (!is_built_) return build(boxes);
    keep_boxes(boxes);
    for (int axis = 0; axis < 2; ++axis) {
      copy_bounds(axis);
      find_disorder(axis);
      while (!places_.empty()) exchange_pass(axis);
    }
  }

  /// The paper's loop "for the release of contact".
  void find_changes(Boxes<2> boxes, PairChanges& changes) override {
    DRUMBENCH_COUNT(kCandidate, contacts_.size() + entered_.size());
    DRUMBENCH_COUNT(kOverlapTest, contacts_.size());
    for (std::size_t i = 0; i < contacts_.size();) {
      if (paper::scalar_overlap(boxes[contacts_[i].a], boxes[contacts_[i].b])) {
        ++i;
        continue;
      }
      changes.ended.push_back(contacts_[i]);
      contacts_[i] = contacts_.back();
      contacts_.pop_back();
    }
    contacts_.insert(contacts_.end(), entered_.begin(), entered_.end());
    changes.began.insert(changes.began.end(), entered_.begin(), entered_.end());
    entered_.clear();
  }

  void validate(Boxes<2> boxes) const override {
    for (int axis = 0; axis < 2; ++axis) {
      const std::vector<Bound>& list = lists_[axis];
      require_invariant(list.size() == 2 * boxes.size(), "a list has two bounds per box");
      const auto in_order = [](const Bound& one, const Bound& other) { return is_below(one, other); };
      require_invariant(std::is_sorted(list.begin(), list.end(), in_order), "the bounds are sorted");
      for (const Bound& bound : list) {
        require_invariant(bound.value == value_of(boxes[bound.box], axis, bound), "a bound is its box's");
      }
    }
    std::vector<Pair> sorted = contacts_;
    std::sort(sorted.begin(), sorted.end());
    require_invariant(std::adjacent_find(sorted.begin(), sorted.end()) == sorted.end(),
                      "no pair is entered twice");
  }

  std::size_t bytes() const override {
    return bytes_of("sorted endpoints", lists_[0], lists_[1]) + bytes_of("copied boxes", boxes_, old_boxes_) +
           bytes_of("candidates", contacts_) + bytes_of("work lists", places_, next_places_, entered_);
  }

  std::vector<Statistic> statistics() const override {
    return {{"candidates", static_cast<double>(contacts_.size())}};
  }

 private:
  struct Bound {
    double value;
    BoxId box;
    bool is_upper;
  };

  /// At equal values lower bounds come first, so that touching boxes overlap.
  [[gnu::always_inline]] static bool is_below(const Bound& one, const Bound& other) {
    return one.value <= other.value && (one.value < other.value || (!one.is_upper && other.is_upper));
  }

  [[gnu::always_inline]] static double value_of(const Box<2>& box, int axis, const Bound& bound) {
    const std::array<double, 2> values{box.min[axis], box.max[axis]};
    return values[bound.is_upper];
  }

  /// Sorts the centres, replaces each by its box's two bounds, and runs the incremental sort over that.
  void build(Boxes<2> boxes) {
    paper::require_same_bodies(boxes, boxes.size());
    boxes_.assign(boxes.begin(), boxes.end());
    // The lists start with all boxes apart, and so must the old boxes.
    old_boxes_.assign(boxes.size(), Box<2>::vacant());
    std::vector<BoxId> order(boxes.size());
    std::iota(order.begin(), order.end(), 0);
    for (int axis = 0; axis < 2; ++axis) {
      const auto centre = [&](BoxId id) { return 0.5 * boxes[id].min[axis] + 0.5 * boxes[id].max[axis]; };
      std::stable_sort(order.begin(), order.end(), [&](BoxId a, BoxId b) { return centre(a) < centre(b); });
      for (const BoxId id : order) {
        lists_[axis].push_back({boxes[id].min[axis], id, false});
        lists_[axis].push_back({boxes[id].max[axis], id, true});
      }
      find_disorder(axis);
      while (!places_.empty()) exchange_pass(axis);
    }
    is_built_ = true;
  }

  /// Keeps this step's boxes beside the last step's, which are the paper's "list of old bounding boxes".
  DRUMBENCH_HELPER void keep_boxes(Boxes<2> boxes) {
    if (boxes.size() != boxes_.size()) paper::require_same_bodies(boxes, boxes_.size());
    bool all_valid = true;
    for (std::size_t id = 0; id < boxes.size(); ++id) {
      all_valid &= is_finite_and_ordered(boxes[id]);
      old_boxes_[id] = boxes[id];
    }
    if (!all_valid) paper::require_same_bodies(boxes, boxes_.size());
    boxes_.swap(old_boxes_);
  }

  DRUMBENCH_HELPER void copy_bounds(int axis) {
    for (Bound& bound : lists_[axis]) bound.value = value_of(boxes_[bound.box], axis, bound);
  }

  /// Lists each place whose bound belongs below the one before it.
  DRUMBENCH_HELPER void find_disorder(int axis) {
    const std::vector<Bound>& list = lists_[axis];
    for (std::uint32_t place = 1; place < list.size(); ++place) {
      DRUMBENCH_COUNT(kComparison, 1);
      if (is_below(list[place], list[place - 1])) places_.push_back(place);
    }
  }

  /// One pass of bubble sort, around the listed places only. Lists the places for the next pass.
  DRUMBENCH_HELPER void exchange_pass(int axis) {
    std::vector<Bound>& list = lists_[axis];
    std::uint32_t place = 0;
    for (const std::uint32_t start : places_) {
      if (start <= place) continue;
      for (place = start; place < list.size(); ++place) {
        DRUMBENCH_COUNT(kComparison, 1);
        const Bound falling = list[place];
        const Bound rising = list[place - 1];
        if (!is_below(falling, rising)) break;
        DRUMBENCH_COUNT(kExchange, 1);
        list[place - 1] = falling;
        list[place] = rising;
        if (place > 1) next_places_.push_back(place - 1);
        if (!falling.is_upper && rising.is_upper) enter_if_new(falling.box, rising.box, axis);
      }
    }
    places_.swap(next_places_);
    next_places_.clear();
  }

  /// A new overlap along x is always entered. One along y is entered only if the old boxes overlapped in x,
  /// so that boxes which approach diagonally are not entered twice.
  [[gnu::always_inline]] void enter_if_new(BoxId a, BoxId b, int axis) {
    DRUMBENCH_COUNT(kOverlapTest, 1);
    if (!paper::scalar_overlap(boxes_[a], boxes_[b])) return;
    DRUMBENCH_COUNT(kComparison, 2 * axis);
    const Box<2>& old_a = old_boxes_[a];
    const Box<2>& old_b = old_boxes_[b];
    if (axis == 0 || (old_a.min[0] <= old_b.max[0] && old_b.min[0] <= old_a.max[0])) {
      entered_.push_back(Pair::of(a, b));
    }
  }

  std::array<std::vector<Bound>, 2> lists_;
  std::vector<Box<2>> boxes_;
  std::vector<Box<2>> old_boxes_;
  /// In ascending order.
  std::vector<std::uint32_t> places_;
  std::vector<std::uint32_t> next_places_;
  std::vector<Pair> contacts_;
  std::vector<Pair> entered_;
  bool is_built_ = false;
};

Definition definition() {
  return paper::definition_in_2d<PaperSweep>(
      {.summary = "sort-and-sweep as the paper has it; 2D, for study"});
}

}  // namespace drumbench::detail::DRUMBENCH_VARIANT::paper_sweep
