// Sort-and-sweep, as in section 2 of Krengel et al.
//
// Invariant: after a step the candidates are exactly the overlapping pairs, each once.
//
// It departs from the paper in two ways. An exchange enters a pair only if the boxes overlap on every axis,
// since the paper's release loop would drop any other at once. And a step that scrambles the order is sorted
// afresh, since exchanges would take quadratic time. Large bodies need no splitting here: a wall has two
// endpoints per axis like any other box.

#include <algorithm>

#include "kernels/common/definition.hpp"
#include "kernels/common/operations.hpp"
#include "kernels/common/workers.hpp"
#include "kernels/contacts/candidate_list.hpp"
#include "kernels/sweep/endpoint_list.hpp"

namespace drumbench::detail::DRUMBENCH_VARIANT::sweep {

template <int Dim>
class Sweep final : public Kernel<Dim> {
 public:
  explicit Sweep(const KernelSettings& settings) : workers_(std::min(settings.threads, Dim)) {}

  void update(Boxes<Dim> boxes) override {
    workers_.run(Dim, [&](int axis) { axes_[axis].succeeded = axes_[axis].list.stage(boxes, axis); });
    const bool full = all_axes_succeeded();
    if (!full) require_valid(boxes);
    const bool slots_may_have_changed = !full || boxes.size() != full_slots_;
    const bool first = axes_[0].list.endpoints().empty();
    full_slots_ = full ? boxes.size() : kNotFull;

    for (Axis& axis : axes_) axis.list.commit(slots_may_have_changed);
    workers_.run(Dim, [&](int axis) { axes_[axis].succeeded = !first && repair_axis(boxes, axis); });
    rebuilt_ = !all_axes_succeeded();
    if (rebuilt_) rebuild(boxes);
  }

  void find_changes(Boxes<Dim> boxes, PairChanges& changes) override {
    if (rebuilt_) candidates_.clear(changes);
    for (Axis& axis : axes_) {
      candidates_.add(axis.entered);
      axis.entered.clear();
      reserve_with_headroom(axis.entered, candidates_.pairs().size() / 4);
    }
    candidates_.filter(boxes, workers_, changes);
    candidates_.drop_separated();
    keep_candidates_in_order(boxes, changes);
  }

  void validate(Boxes<Dim> boxes) const override {
    const auto occupied =
        std::count_if(boxes.begin(), boxes.end(), [](auto& box) { return !box.is_vacant(); });
    for (const Axis& axis : axes_) axis.list.validate(occupied);
    candidates_.validate(boxes);
    std::vector<Pair> sorted(candidates_.pairs().begin(), candidates_.pairs().end());
    std::sort(sorted.begin(), sorted.end());
    require_invariant(std::adjacent_find(sorted.begin(), sorted.end()) == sorted.end(),
                      "no pair is entered twice");
  }

  std::size_t bytes() const override {
    std::size_t total = candidates_.bytes() + bytes_of("work lists", by_lower_bound_);
    for (const Axis& axis : axes_) total += axis.list.bytes() + bytes_of("work lists", axis.entered);
    return total;
  }

  std::vector<Statistic> statistics() const override {
    return {{"candidates", static_cast<double>(candidates_.pairs().size())},
            {"rebuilds", static_cast<double>(rebuilds_)}};
  }

 private:
  static constexpr std::size_t kNotFull = ~std::size_t{0};

  struct Axis {
    EndpointList list;
    std::vector<Pair> entered;
    bool succeeded = false;
  };

  struct SortedBox {
    Box<Dim> box;
    BoxId id;
  };

  bool all_axes_succeeded() const {
    return std::all_of(axes_.begin(), axes_.end(), [](const Axis& axis) { return axis.succeeded; });
  }

  bool repair_axis(Boxes<Dim> boxes, int axis) {
    return axes_[axis].list.repair([&](std::span<const EndpointList::Meeting> meetings) {
      for (const auto [lower, upper] : meetings) enter_if_new(boxes, box_of(lower), box_of(upper), axis);
    });
  }

  /// Boxes that approach diagonally meet on several axes in one step. Only the first of them enters the pair.
  DRUMBENCH_HELPER void enter_if_new(Boxes<Dim> boxes, BoxId a, BoxId b, int axis) {
    DRUMBENCH_COUNT(kOverlapTest, 1);
    if (!overlap(boxes[a], boxes[b])) [[likely]]
      return;
    for (int earlier = 0; earlier < axis; ++earlier) {
      DRUMBENCH_COUNT(kComparison, 2);
      if (!axes_[earlier].list.overlapped_before(a, b)) return;
    }
    axes_[axis].entered.push_back(Pair::of(a, b));
  }

  /// Entries and releases slowly shuffle the candidates, and with them the filter's reads.
  void keep_candidates_in_order(Boxes<Dim> boxes, PairChanges& changes) {
    shuffled_ += changes.began.size() + changes.ended.size();
    if (!rebuilt_ && shuffled_ <= candidates_.pairs().size()) return;
    candidates_.tidy(
        boxes, [](Pair) { return true; }, changes);
    shuffled_ = 0;
  }

  void rebuild(Boxes<Dim> boxes) {
    ++rebuilds_;
    std::array<std::size_t, Dim> overlaps;
    workers_.run(Dim, [&](int axis) {
      if (!axes_[axis].succeeded) axes_[axis].list.sort();
      axes_[axis].entered.clear();
      overlaps[axis] = axes_[axis].list.count_overlaps();
    });
    sweep_along(boxes, std::min_element(overlaps.begin(), overlaps.end()) - overlaps.begin());
  }

  void sweep_along(Boxes<Dim> boxes, int axis) {
    by_lower_bound_.clear();
    by_lower_bound_.reserve(boxes.size());
    for (const Endpoint endpoint : axes_[axis].list.endpoints()) {
      if (!is_upper(endpoint)) by_lower_bound_.push_back({boxes[box_of(endpoint)], box_of(endpoint)});
    }
    const auto end = by_lower_bound_.end();
    for (auto one = by_lower_bound_.begin(); one != end; ++one) {
      for (auto other = one + 1; other != end && other->box.min[axis] <= one->box.max[axis]; ++other) {
        DRUMBENCH_COUNT(kComparison, 1);
        DRUMBENCH_COUNT(kOverlapTest, 1);
        if (overlap(one->box, other->box)) axes_[0].entered.push_back(Pair::of(one->id, other->id));
      }
    }
  }

  Workers workers_;
  std::array<PerThread<Axis>, Dim> axes_;
  CandidateList candidates_;
  std::vector<SortedBox> by_lower_bound_;
  /// The last step's number of slots, if none was vacant.
  std::size_t full_slots_ = 0;
  std::size_t shuffled_ = 0;
  std::size_t rebuilds_ = 0;
  bool rebuilt_ = false;
};

Definition definition() {
  return definition_of<Sweep>(
      {.summary = "sort-and-sweep: sorted endpoints, repaired by exchanges", .threaded = true});
}

}  // namespace drumbench::detail::DRUMBENCH_VARIANT::sweep
