#include <cmath>
#include <limits>
#include <optional>

#include "drumbench/contact_list.hpp"
#include "harness/replay/peers/peers.hpp"
#include "harness/replay/peers/world_units.hpp"
#include "kernels/box_tree/hilbert_order.hpp"
#include "kernels/cells/keep_overlapping.hpp"
#include "kernels/common/typical_size.hpp"
#include "kernels/contacts/candidate_list.hpp"
#include "kernels/verlet/escapes.hpp"

namespace drumbench::peers {
namespace {

/// Each box has a cage: itself, padded, and stretched along its motion. The tree holds the cages, and hears
/// only of boxes that left theirs. Every pair of overlapping cages is a candidate, and the vector filter of
/// our own kernels tests those on the original doubles.
template <int Dim>
class TreeDriver final : public KernelAdapter {
 public:
  TreeDriver(double padding, MakeTree make_tree) : padding_(padding), make_tree_(make_tree) {}

  void update(std::span<const double> bounds) override {
    boxes_ = as_boxes<Dim>(bounds);
    ++step_;
    if (!units_ || boxes_.size() > capacity_) start();
    if (!units_) return;
    follow_slot_count();
    find_escapes();
    // Where most boxes escape, as between thinned or renumbered frames, it is cheaper to start anew.
    const bool anew = 2 * escaped_.size() > caged_;
    if (anew) release_all();
    if (escaped_.empty()) return;
    place_cages(*units_, anew);
    find_candidates();
  }

  void contacts() override {
    candidates_.filter(boxes_, workers_, changes_);
    if (std::exchange(is_anew_, false)) {
      tidy_by_ = step_ + kStepsBeforeFirstTidy;
    } else if (step_ >= tidy_by_ || added_ > candidates_.pairs().size() / 4) {
      tidy();
    }
    list_.apply(changes_);
  }

  std::span<const Pair> pairs() const override { return list_.pairs(); }
  const PairList* contact_list() const override { return &list_; }

  std::vector<Statistic> statistics() const override {
    return {{"candidates", static_cast<double>(candidates_.pairs().size())}};
  }

 private:
  /// So long that the 0.1 m which Box2D adds to every box does not matter.
  static constexpr double kMetresPerBox = 1024;
  /// A cage reaches this many steps ahead, but at most this many paddings.
  static constexpr double kStepsAhead = 512;
  static constexpr double kMostReach = 8;
  /// A box this many times smaller than the median gets less padding, or a clump of dust would be quadratic.
  static constexpr double kDustRatio = 8;
  static constexpr std::size_t kStepsPerTidy = 128;
  static constexpr std::size_t kStepsBeforeFirstTidy = 8;

  /// Where and when a box got its cage. Step 0 means that it has none.
  struct Origin {
    std::array<double, Dim> centre;
    std::size_t step = 0;
  };

  /// Leaves no units if there is no box yet to take them from.
  void start() {
    detail::require_valid(boxes_);
    detail::Survey<Dim> survey;
    survey.take(boxes_);
    units_.reset();
    candidates_.clear(changes_);
    cages_.clear();
    origins_.clear();
    caged_ = 0;
    if (survey.sizes().empty()) return;
    median_size_ = survey.sizes()[survey.sizes().size() / 2];
    capacity_ = boxes_.size() + boxes_.size() / 2;
    tree_.reset(make_tree_(capacity_));
    if (!tree_) throw Declined("its tree cannot number so many boxes");
    units_.emplace(survey, kMetresPerBox);
  }

  void follow_slot_count() {
    for (std::size_t slot = boxes_.size(); slot < cages_.size(); ++slot) vacate(static_cast<BoxId>(slot));
    cages_.resize(boxes_.size(), detail::empty_bounds<Dim>());
    origins_.resize(boxes_.size());
    old_cage_of_.resize(boxes_.size());
  }

  void vacate(BoxId slot) {
    if (std::exchange(origins_[slot].step, 0) == 0) return;
    cages_[slot] = detail::empty_bounds<Dim>();
    tree_->remove(slot);
    --caged_;
  }

  void find_escapes() {
    escaped_.clear();
    detail::verlet::find_escapes(boxes_, cages_.data(), 0, escaped_);
    std::erase_if(escaped_, [&](BoxId slot) {
      if (!detail::is_finite_and_ordered(boxes_[slot])) detail::require_valid(boxes_[slot], slot);
      if (boxes_[slot].is_vacant()) vacate(slot);
      return boxes_[slot].is_vacant();
    });
  }

  void release_all() {
    candidates_.clear(changes_);
    std::fill(cages_.begin(), cages_.end(), detail::empty_bounds<Dim>());
    // In this order, one insertion or query after another visits the same nodes.
    escaped_.resize(boxes_.size());
    curve_.sort<Dim>(boxes_, workers_, escaped_);
    std::erase_if(escaped_, [&](BoxId slot) { return boxes_[slot].is_vacant(); });
    is_anew_ = true;
  }

  void place_cages(const WorldUnits<Dim>& units, bool are_all) {
    old_cages_.clear();
    placed_.clear();
    for (const BoxId slot : escaped_) {
      old_cages_.push_back(std::exchange(cages_[slot], new_cage(slot)));
      old_cage_of_[slot] = static_cast<std::uint32_t>(old_cages_.size());
      placed_.push_back({slot, {}});
      units.convert(cages_[slot], slot, placed_.back().box);
    }
    tree_->place(placed_, are_all);
  }

  Box<Dim> new_cage(BoxId slot) {
    constexpr double kLargest = std::numeric_limits<double>::max();
    Box<Dim> cage = boxes_[slot];
    Origin& origin = origins_[slot];
    const double padding = padding_ * std::min(median_size_, kDustRatio * detail::size_of(cage));
    const double most = kMostReach * padding;
    std::array<double, Dim> velocity;
    bool is_steady = origin.step != 0;
    for (int axis = 0; axis < Dim; ++axis) {
      const double centre = cage.min[axis] / 2 + cage.max[axis] / 2;
      velocity[axis] =
          (centre - std::exchange(origin.centre[axis], centre)) / static_cast<double>(step_ - origin.step);
      // A cage that the box would cross in two steps is of no use, and a jump is no velocity.
      is_steady &= 2 * std::abs(velocity[axis]) < most;
    }
    for (int axis = 0; axis < Dim; ++axis) {
      const double reach = is_steady ? std::clamp(kStepsAhead * velocity[axis], -most, most) : 0.0;
      cage.min[axis] = std::max(-kLargest, cage.min[axis] - padding + std::min(reach, 0.0));
      cage.max[axis] = std::min(kLargest, cage.max[axis] + padding + std::max(reach, 0.0));
    }
    caged_ += std::exchange(origin.step, step_) == 0 ? 1 : 0;
    return cage;
  }

  const Box<Dim>& old_cage(BoxId slot) const {
    return old_cage_of_[slot] == 0 ? cages_[slot] : old_cages_[old_cage_of_[slot] - 1];
  }

  /// Cages that overlapped before are candidates already. If both have moved, the higher slot lists them.
  void find_candidates() {
    found_.clear();
    for (const auto& [slot, box] : placed_) {
      hits_.clear();
      tree_->query(box, hits_);
      for (const BoxId other : hits_) {
        if (other >= slot && old_cage_of_[other] != 0) continue;
        if (detail::overlap_by_vectors(cages_[slot], cages_[other]) &&
            !detail::overlap_by_vectors(old_cage(slot), old_cage(other))) {
          found_.push_back(Pair::of(slot, other));
        }
      }
      require_room_for(candidates_.pairs().size() + found_.size(), boxes_.size());
    }
    for (const BoxId slot : escaped_) old_cage_of_[slot] = 0;
    candidates_.add(found_);
    added_ = is_anew_ ? 0 : added_ + found_.size();
  }

  /// Sorts the candidates, and drops those whose cages have parted.
  void tidy() {
    const auto are_near = [&](Pair pair) {
      return detail::overlap_by_vectors(cages_[pair.a], cages_[pair.b]);
    };
    candidates_.tidy(boxes_, are_near, changes_);
    tidy_by_ = step_ + kStepsPerTidy;
    added_ = 0;
  }

  double padding_;
  MakeTree make_tree_;
  std::unique_ptr<Tree> tree_;
  std::size_t capacity_ = 0;
  std::optional<WorldUnits<Dim>> units_;
  double median_size_ = 0.0;

  Boxes<Dim> boxes_;
  std::size_t step_ = 0;
  std::vector<Box<Dim>> cages_;
  std::vector<Origin> origins_;
  std::size_t caged_ = 0;

  std::vector<BoxId> escaped_;
  std::vector<PlacedBox> placed_;
  std::vector<Box<Dim>> old_cages_;
  /// During update(), one more than an escaped box's index in old_cages_. Otherwise 0.
  std::vector<std::uint32_t> old_cage_of_;
  std::vector<BoxId> hits_;
  std::vector<Pair> found_;

  detail::Workers workers_{1};
  detail::HilbertOrder curve_;
  detail::CandidateList candidates_;
  bool is_anew_ = false;
  /// Candidates found since the last tidy or new start.
  std::size_t added_ = 0;
  std::size_t tidy_by_ = 0;
  PairChanges changes_;
  PairList list_;
};

}  // namespace

std::unique_ptr<KernelAdapter> drive_tree(int dimension, const KernelSettings& settings, MakeTree make_tree) {
  return make_in_2d_or_3d<TreeDriver>(dimension, settings.value_of(kPadding), make_tree);
}

}  // namespace drumbench::peers
