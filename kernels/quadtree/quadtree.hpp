#pragma once

#include <algorithm>
#include <vector>

#include "drumbench/kernel.hpp"
#include "kernels/common/definition.hpp"
#include "kernels/common/operations.hpp"
#include "kernels/common/workers.hpp"
#include "kernels/contacts/candidate_list.hpp"
#include "kernels/quadtree/forest_update.hpp"
#include "kernels/quadtree/inspect.hpp"

namespace drumbench::detail::DRUMBENCH_VARIANT::quadtree {

/// The minimum tree of section 3 of Krengel et al.: a binary tree in 1D, a quadtree in 2D, an octree in 3D.
///
/// Invariant: every box lies in its region, and two bodies whose regions overlap are a candidate pair. So the
/// candidates include every overlapping pair, and need redoing only for a body that gets a new region.
template <int Dim, class Layout>
class Quadtree final : public Kernel<Dim> {
 public:
  explicit Quadtree(const KernelSettings& settings)
      : workers_(settings.threads), threads_(settings.threads) {}

  void update(Boxes<Dim> boxes) override {
    find_strays(boxes);
    for (const BoxId id : strays_) {
      if (id < boxes.size() && !is_finite_and_ordered(boxes[id])) require_valid(boxes[id], id);
    }
    remember_old_regions(0);
    strays_seen_ += strays_.size();
    if (2 * strays_.size() > boxes.size() || !forest_.rehouse(boxes, strays_)) rebuild(boxes);
  }

  void find_changes(Boxes<Dim> boxes, PairChanges& changes) override {
    workers_.split(strays_.size(), kWalksPerThread,
                   [&](std::size_t part, std::size_t begin, std::size_t end) {
                     for (std::size_t stray = begin; stray < end; ++stray) {
                       forest_.prefetch(std::span(strays_).subspan(stray, end - stray));
                       find_candidates(stray, threads_[part]);
                     }
                   });
    for (Thread& thread : threads_) {
      candidates_.add(thread.candidates);
      thread.candidates.clear();
    }
    for (const BoxId id : strays_) stray_index_[id] = kAtHome;
    candidates_.filter(boxes, workers_, changes);
    drop_stale_candidates(boxes, changes);
  }

  void validate(Boxes<Dim> boxes) const override {
    validate_forest(forest_, boxes);
    candidates_.validate(boxes);
  }

  std::size_t bytes() const override {
    std::size_t total =
        forest_.bytes() + candidates_.bytes() + bytes_of("work lists", strays_, old_regions_, stray_index_);
    for (const Thread& thread : threads_)
      total += thread.walk.bytes() + bytes_of("work lists", thread.strays, thread.candidates);
    return total;
  }

  std::vector<Statistic> statistics() const override {
    return {{"depth", static_cast<double>(depth_of(forest_.main_tree()))},
            {"nodes", static_cast<double>(forest_.main_tree().nodes_held())},
            {"candidates", static_cast<double>(candidates_.pairs().size())},
            {"rehoused", static_cast<double>(strays_seen_)},
            {"rebuilds", static_cast<double>(rebuilds_)}};
  }

 private:
  static constexpr std::uint32_t kAtHome = ~std::uint32_t{0};
  /// The least work that is worth waking a thread for.
  static constexpr std::size_t kBoxesPerThread = 2048;
  static constexpr std::size_t kWalksPerThread = 16;

  struct Thread {
    std::vector<BoxId> strays;
    std::vector<Pair> candidates;
    NeighbourWalk<Dim> walk;
  };

  /// False for every invalid box too, so that only strays need checking.
  DRUMBENCH_HELPER static bool is_at_home(const Box<Dim>& box, const Home<Dim>& home) {
#pragma GCC unroll 3
    for (int axis = 0; axis < Dim; ++axis) {
      const double min = box.min[axis];
      const double max = box.max[axis];
      const double centre = centre_of(min, max);
      if (!(home.region.min[axis] <= min && min <= max && max <= home.region.max[axis])) return false;
      if (!(home.cell.min[axis] <= centre && centre <= home.cell.max[axis])) return false;
    }
    return true;
  }

  /// Lists, in order, the slots whose box has left its home, appeared or vanished.
  void find_strays(Boxes<Dim> boxes) {
    const auto homes = forest_.homes();
    const std::size_t known = std::min(boxes.size(), homes.size());
    DRUMBENCH_COUNT(kBoxTest, known);
    const auto stays_vacant = [&](BoxId id) {
      return (id >= boxes.size() || boxes[id].is_vacant()) && forest_.kind(id) == Kind::kVacant;
    };
    workers_.split(known, kBoxesPerThread, [&](std::size_t part, std::size_t begin, std::size_t end) {
      const Box<Dim>* box = boxes.data() + begin;
      const Home<Dim>* home = homes.data() + begin;
      for (std::size_t id = begin; id < end; ++id, ++box, ++home) {
        if (!is_at_home(*box, *home) && !stays_vacant(id)) [[unlikely]]
          threads_[part].strays.push_back(id);
      }
    });
    strays_.clear();
    for (Thread& thread : threads_) {
      strays_.insert(strays_.end(), thread.strays.begin(), thread.strays.end());
      thread.strays.clear();
    }
    const std::size_t slots = std::max(boxes.size(), homes.size());
    for (BoxId id = known; id < slots; ++id) {
      if (!stays_vacant(id)) strays_.push_back(id);
    }
    stray_index_.resize(std::max(slots, stray_index_.size()), kAtHome);
  }

  void remember_old_regions(std::size_t first) {
    const auto homes = forest_.homes();
    old_regions_.resize(strays_.size());
    for (std::size_t stray = first; stray < strays_.size(); ++stray) {
      const BoxId id = strays_[stray];
      stray_index_[id] = stray;
      old_regions_[stray] = id < homes.size() ? homes[id].region : empty_bounds<Dim>();
    }
  }

  void rebuild(Boxes<Dim> boxes) {
    ++rebuilds_;
    const std::size_t first = strays_.size();
    for (BoxId id = 0; id < boxes.size(); ++id) {
      if (stray_index_[id] == kAtHome) strays_.push_back(id);
    }
    remember_old_regions(first);
    forest_.rebuild(boxes);
    for (Thread& thread : threads_) {
      thread.strays.reserve(boxes.size());
      reserve_with_headroom(thread.candidates, boxes.size());
    }
  }

  /// Whether the stray's walk should enter this neighbour: not if their regions overlapped already, and, if
  /// both are strays, from one side only.
  DRUMBENCH_HELPER bool is_new_candidate(std::size_t stray, BoxId neighbour) const {
    const std::uint32_t other = stray_index_[neighbour];
    if (other <= stray) return false;
    DRUMBENCH_COUNT(kOverlapTest, 1);
    return !overlap(old_regions_[stray],
                    other == kAtHome ? forest_.homes()[neighbour].region : old_regions_[other]);
  }

  void find_candidates(std::size_t stray, Thread& thread) const {
    const BoxId id = strays_[stray];
    if (forest_.kind(id) == Kind::kVacant) return;
    DRUMBENCH_COUNT(kSearch, 1);
    forest_.find_neighbours(id, thread.walk);
    for (const BoxId neighbour : thread.walk.found()) __builtin_prefetch(&forest_.homes()[neighbour].region);
    for (const BoxId neighbour : thread.walk.found()) {
      if (is_new_candidate(stray, neighbour)) thread.candidates.push_back(Pair::of(id, neighbour));
    }
  }

  /// Candidates whose regions have parted stay in the list until enough have gathered to pay for a pass.
  void drop_stale_candidates(Boxes<Dim> boxes, PairChanges& changes) {
    strays_since_tidy_ += strays_.size();
    if (8 * std::max(candidates_.added_since_tidy(), strays_since_tidy_ / 2) <= candidates_.pairs().size())
      return;
    strays_since_tidy_ = 0;
    const auto homes = forest_.homes();
    DRUMBENCH_COUNT(kOverlapTest, candidates_.pairs().size());
    candidates_.tidy(
        boxes, [homes](Pair pair) { return overlap(homes[pair.a].region, homes[pair.b].region); }, changes);
  }

  Workers workers_;
  std::vector<PerThread<Thread>> threads_;
  Forest<Dim, Layout> forest_;
  CandidateList candidates_;
  /// The bodies that get a new region in this step, the regions that they had, and each slot's index in both.
  std::vector<BoxId> strays_;
  std::vector<Box<Dim>> old_regions_;
  std::vector<std::uint32_t> stray_index_;
  std::size_t strays_since_tidy_ = 0;
  std::size_t rebuilds_ = 0;
  std::size_t strays_seen_ = 0;
};

}  // namespace drumbench::detail::DRUMBENCH_VARIANT::quadtree
