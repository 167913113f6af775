#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <string>
#include <vector>

#include "kernels/paper/common/scalar_overlap.hpp"
#include "kernels/paper/quadtree/cell_search.hpp"
#include "kernels/paper/quadtree/split_bodies.hpp"

namespace drumbench::detail::DRUMBENCH_VARIANT::paper_quadtree {

/// The tree code as published, in section 3 of Krengel et al. It is here to be measured: do not tune it.
///
/// Invariant: no box is larger than `largest_`, and two boxes whose cells are within that distance are a
/// candidate pair. So the candidates include every overlapping pair until a box's leaf changes.
template <NeighbourRule Rule>
class PaperQuadtree final : public Kernel<2> {
 public:
  void update(Boxes<2> bodies) override {
    if (tree_.size() == 0) return build(bodies);
    bodies_.cut(bodies);
    const Boxes<2> boxes = bodies_.boxes(bodies);
    if (!find_leavers(boxes)) {
      paper::require_same_bodies(bodies, bodies.size());
      measure_largest(boxes);
    }
    for (const BoxId box : leavers_) {
      if (!holds(tree_.cell(kRoot), centre_of(boxes[box]))) {
        throw Declined("box " + std::to_string(bodies_.owner(box)) +
                       " has left the root cell, which the paper's tree fixes at the start");
      }
    }
    // All leave first, so that a leaf is split only around a box that is still in it.
    for (const BoxId box : leavers_) tree_.take_out(box);
    for (const BoxId box : leavers_) tree_.reinsert(box, boxes);
  }

  void find_changes(Boxes<2> bodies, PairChanges& changes) override {
    const Boxes<2> boxes = bodies_.boxes(bodies);
    list_searchers();
    filter_candidates(boxes, changes);
    for (const BoxId box : searchers_) add_candidates(box, boxes, changes);
    for (const BoxId box : searchers_) is_searcher_[box] = 0;
    DRUMBENCH_COUNT(kCandidate, candidates_.size());
  }

  void validate(Boxes<2> bodies) const override {
    const Boxes<2> boxes = bodies_.boxes(bodies);
    tree_.validate(boxes);
    for (const Box<2>& box : boxes) require_invariant(size_of(box) <= largest_, "no box outdoes the largest");
    std::vector<Pair> sorted;
    for (const Candidate& candidate : candidates_) {
      require_invariant(candidate.overlaps == overlap(boxes[candidate.a], boxes[candidate.b]),
                        "a candidate remembers whether it overlaps");
      sorted.push_back(Pair::of(candidate.a, candidate.b));
    }
    std::sort(sorted.begin(), sorted.end());
    require_invariant(
        Rule == NeighbourRule::kPublished || std::adjacent_find(sorted.begin(), sorted.end()) == sorted.end(),
        "no candidate is listed twice");
  }

  std::size_t bytes() const override {
    return tree_.bytes() + search_.bytes() + bodies_.bytes() +
           bytes_of("work lists", leavers_, searchers_, is_searcher_) + bytes_of("candidates", candidates_);
  }

  std::vector<Statistic> statistics() const override {
    return {{"depth", static_cast<double>(tree_.depth())},
            {"nodes", static_cast<double>(tree_.size())},
            {"deepest_leaf", static_cast<double>(tree_.deepest_level())},
            {"candidates", static_cast<double>(candidates_.size())}};
  }

 private:
  struct Candidate {
    BoxId a;
    BoxId b;
    bool overlaps;
  };

  /// A turning polygon's box swells and shrinks, and every new record makes all boxes search again.
  static constexpr double kRoomToSwell = 1.01;
  /// 5.6 million nodes, or 313 MB.
  static constexpr int kMostLevels = 12;

  void build(Boxes<2> bodies) {
    paper::require_same_bodies(bodies, bodies.size());
    bodies_.choose_pieces(bodies);
    bodies_.cut(bodies);
    const Boxes<2> boxes = bodies_.boxes(bodies);
    measure_largest(boxes);
    const Box<2> root = square_around(boxes);
    int most_levels = kMostLevels;
    while (most_levels > 8 && nodes_down_to(most_levels) > 1024 * boxes.size()) --most_levels;
    // Bodies that overlap deeply need more levels than solid ones.
    for (int depth = depth_for_solid_bodies(root, boxes, most_levels);; ++depth) {
      tree_.build(root, depth, boxes);
      if (!two_bodies_share_a_leaf(boxes.size())) break;
      if (depth == most_levels) {
        throw Declined("two centres lie too close together for a full array of " + std::to_string(depth) +
                       " levels, the most for this many boxes");
      }
    }
    is_searcher_.assign(boxes.size(), 0);
  }

  /// The paper is given its domain. Here it is the square around the first step's boxes, and one box more.
  Box<2> square_around(Boxes<2> boxes) {
    Box<2> bounds = boxes.empty() ? Box<2>{} : boxes.front();
    for (const Box<2>& box : boxes) bounds = united(bounds, box);
    const double farthest = std::max({-bounds.min[0], -bounds.min[1], bounds.max[0], bounds.max[1]});
    if (farthest > 1e300) throw Declined("a coordinate is too large for the root cell's arithmetic");
    rounding_ = 64 * std::numeric_limits<double>::epsilon() * farthest + std::numeric_limits<double>::min();
    const Point centre = centre_of(bounds);
    return widened<2>({centre, centre}, 0.5 * size_of(bounds) + largest_ + rounding_);
  }

  /// The paper does not say how it chose its depths. Two solid particles cannot have their centres in one
  /// cell whose diagonal is shorter than they are wide, so the first level with such cells is the last
  /// needed.
  int depth_for_solid_bodies(const Box<2>& root, Boxes<2> boxes, int most_levels) const {
    double narrowest = std::numeric_limits<double>::infinity();
    for (BoxId id = 0; id < boxes.size(); ++id) {
      if (!bodies_.is_whole(id)) continue;
      narrowest =
          std::min({narrowest, boxes[id].max[0] - boxes[id].min[0], boxes[id].max[1] - boxes[id].min[1]});
    }
    int depth = 1;
    while (depth < most_levels && std::ldexp(std::numbers::sqrt2 * size_of(root), 1 - depth) >= narrowest) {
      ++depth;
    }
    return depth;
  }

  bool two_bodies_share_a_leaf(std::size_t boxes) const {
    for (BoxId box = 0; box < boxes; ++box) {
      if (!bodies_.is_whole(box)) continue;
      for (BoxId other = tree_.next_in_leaf(box); other != kNoBox; other = tree_.next_in_leaf(other)) {
        if (bodies_.is_whole(other)) return true;
      }
    }
    return false;
  }

  void measure_largest(Boxes<2> boxes) {
    for (const Box<2>& box : boxes) largest_ = std::max(largest_, kRoomToSwell * size_of(box));
    if (largest_ > 1e300) throw Declined("a box is too large for the root cell's arithmetic");
    all_must_search_ = true;
  }

  /// Tests every box against its cell, in one loop without a call, as the paper's array expression does.
  /// Returns false if a box is invalid or has outgrown the largest.
  bool find_leavers(Boxes<2> boxes) {
    DRUMBENCH_COUNT(kBoxTest, boxes.size());
    leavers_.clear();
    const double largest = largest_;
    bool all_fit = true;
    for (BoxId id = 0; id < boxes.size(); ++id) {
      const Box<2>& box = boxes[id];
      const double width = box.max[0] - box.min[0];
      const double height = box.max[1] - box.min[1];
      if (!(0 <= width && width <= largest && 0 <= height && height <= largest)) all_fit = false;
      if (!holds(tree_.cell(tree_.leaf_of(id)), centre_of(box))) leavers_.push_back(BoxId{id});
    }
    return all_fit;
  }

  /// A box searches again if its leaf has changed: it moved, its leaf was split, or its leaf moved up.
  void list_searchers() {
    searchers_.clear();
    if (all_must_search_) {
      for (BoxId box = 0; box < is_searcher_.size(); ++box) searchers_.push_back(box);
    } else {
      for (const auto& [box, from] : tree_.moves()) {
        if (tree_.leaf_of(box) != from) searchers_.push_back(box);
      }
    }
    for (const BoxId box : searchers_) is_searcher_[box] = 1;
    tree_.forget_moves();
    all_must_search_ = false;
  }

  /// Drops the candidates of the boxes that search again, and tests all others for overlap.
  void filter_candidates(Boxes<2> boxes, PairChanges& changes) {
    const std::uint8_t* const is_searcher = is_searcher_.data();
    Candidate* end = candidates_.data() + candidates_.size();
    for (Candidate* candidate = candidates_.data(); candidate != end;) {
      if ((is_searcher[candidate->a] | is_searcher[candidate->b]) != 0) {
        if (candidate->overlaps) changes.ended.push_back(bodies_of(*candidate));
        *candidate = *--end;
      } else {
        test(*candidate++, boxes, changes);
      }
    }
    candidates_.resize(end - candidates_.data());
  }

  void add_candidates(BoxId box, Boxes<2> boxes, PairChanges& changes) {
    for (const NodeId leaf : search_.around(tree_, tree_.leaf_of(box), largest_ + rounding_)) {
      if (tree_.is_empty(leaf)) continue;
      for (BoxId other = tree_.first_in_leaf(leaf); other != kNoBox; other = tree_.next_in_leaf(other)) {
        // Under the mended rule two searchers find each other, so one of them enters the pair.
        const bool is_entered_by_other =
            Rule == NeighbourRule::kMended && is_searcher_[other] != 0 && other < box;
        if (is_entered_by_other || bodies_.owner(other) == bodies_.owner(box)) continue;
        candidates_.push_back({box, other, false});
        test(candidates_.back(), boxes, changes);
      }
    }
  }

  [[gnu::always_inline]] void test(Candidate& candidate, Boxes<2> boxes, PairChanges& changes) const {
    DRUMBENCH_COUNT(kOverlapTest, 1);
    const bool overlaps = paper::scalar_overlap(boxes[candidate.a], boxes[candidate.b]);
    if (overlaps == candidate.overlaps) return;
    candidate.overlaps = overlaps;
    (overlaps ? changes.began : changes.ended).push_back(bodies_of(candidate));
  }

  /// The contact list counts, so two bodies are in contact while any of their pieces are.
  [[gnu::always_inline]] Pair bodies_of(const Candidate& candidate) const {
    return Pair::of(bodies_.owner(candidate.a), bodies_.owner(candidate.b));
  }

  SplitBodies bodies_;
  FullTree tree_;
  CellSearch<Rule> search_;
  std::vector<BoxId> leavers_;
  std::vector<BoxId> searchers_;
  std::vector<std::uint8_t> is_searcher_;
  std::vector<Candidate> candidates_;
  double largest_ = 0.0;
  /// More than rounding can move a centre or a size.
  double rounding_ = 0.0;
  bool all_must_search_ = false;
};

}  // namespace drumbench::detail::DRUMBENCH_VARIANT::paper_quadtree
