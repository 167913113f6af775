#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "kernels/box_tree/box_tree.hpp"
#include "kernels/common/pairs.hpp"
#include "kernels/common/typical_size.hpp"
#include "kernels/fast/forecast_table.hpp"
#include "kernels/fast/pace.hpp"
#include "kernels/fast/seam.hpp"
#include "kernels/fast/watch_list.hpp"

namespace drumbench::detail::fast {

inline constexpr std::size_t kSlotsPerThread = 4096;

/// Appends pairs whose two slots may be in either order.
inline void append_in_order(std::span<const Pair> pairs, std::vector<Pair>& list) {
  const std::size_t before = list.size();
  list.insert(list.end(), pairs.begin(), pairs.end());
  for (Pair& pair : std::span(list).subspan(before)) pair = pair_without_branch(pair.a, pair.b);
}

/// Turns forecasts into changes of pairs.
///
/// Invariant: a pair counts as begun once for each entry that says it always touches, once for each entry on
/// the watch list that passed its last test, and once less for each such entry that has been retracted. Every
/// entry has a retraction, except the one that the pair's present outlook calls for. So nothing is ever
/// looked up or removed.
template <class Shape>
class Ledger {
 public:
  static constexpr int kDim = Shape::kDim;
  using Input = typename Shape::Input;
  using Hull = FloatBox<kDim>;

  Ledger(const Workers& workers, const Shape& shape, ForecastTable<Shape>& forecasts, Seam<kDim>& seam,
         Pace& pace)
      : workers_(workers),
        shape_(shape),
        forecasts_(forecasts),
        seam_(seam),
        pace_(pace),
        parts_(workers.threads()),
        repairers_(workers.threads()) {}

  /// Orders the tree anew, between two epochs.
  void sort(const Input& input);

  /// Between two epochs: forecasts every slot, and returns how many are loose. The present is `old_now` on
  /// the old epoch's clock.
  std::size_t forecast_all(const Input& input, float old_now, float horizon);
  /// After forecast_all(). Returns false if the seam cannot cover the hulls; then only close() may follow.
  bool fit(const Input& input);

  /// After fit(): starts the epoch from nothing, and reports the pairs that will always touch.
  void open(const Input& input, PairChanges& changes);
  /// The same straight after test_watched(), on the same bodies, which changes no pair.
  void reopen(const Input& input);
  /// Ends an epoch by reporting every pair as ended.
  void close(PairChanges& changes);

  /// Forecasts the bodies that strayed, and returns by how many the loose ones have grown, modulo 2^64.
  std::size_t forecast_strays(const Input& input, std::span<const BoxId> strays, Clock clock);
  /// After forecast_strays(): revises their pairs. Returns how many jumped, appeared or vanished, or nothing
  /// if the seam cannot cover them.
  std::optional<std::size_t> repair(PairChanges& changes);

  /// Tests the watched pairs that start in the slots [begin, end), changing nothing but scratch space.
  void test_ahead(const Input& input, std::size_t begin, std::size_t end) {
    watch_list_.gaps.test_ahead(watch_list_.faces_of(input), begin * 2 * kDim, end * 2 * kDim);
  }

  /// Reports the watched pairs that changed. test_ahead() has covered the first `tested` slots.
  void test_watched(const Input& input, std::size_t tested, PairChanges& changes);

  Hull hull(BoxId slot) const { return tree_.bounds(tree_.rank(slot)); }
  std::size_t watched() const { return watch_list_.size() + retracted_.size(); }
  [[gnu::cold]] void validate(const Input& input) const;
  std::size_t bytes() const;

 private:
  using Values = typename Shape::Values;

  /// What one thread found when it judged its share of the pairs.
  struct Part : Entries<kDim> {
    std::size_t judged = 0;

    [[gnu::noinline]] void keep(std::span<const Pair> settled, std::span<const Pair> in_doubt) {
      this->always.insert(this->always.end(), settled.begin(), settled.end());
      append_in_order(in_doubt, this->whole);
    }
  };

  /// A stray's old hull, and its new hull and tube.
  struct Move {
    Hull from;
    Hull to;
    Tube<Values> tube;
    Rank rank;
  };

  /// What one thread found when it revised its share of the strays' pairs.
  struct Repairer {
    Entries<kDim> before;
    Entries<kDim> after;
    std::vector<Rank> neighbours;
    std::size_t nodes = 0;
    std::size_t judged = 0;
  };

  static constexpr std::uint32_t kNotMoving = ~std::uint32_t{0};

  /// Bounds that hold the body for the rest of the epoch, as long as it does not stray.
  [[gnu::always_inline]] Hull hull_of(const Tube<Values>& tube, const Input& input) const {
    if (tube.reach > 0 && tube.reach < Forecast<Values>::kInfinity) [[likely]]
      return Shape::hull(tube);
    return unusual_hull(input, tube.slot);
  }

  [[gnu::noinline]] Hull unusual_hull(const Input& input, BoxId slot) const {
    constexpr double kLooseMargin = 0.15;
    const Box<kDim> box = shape_.bounds(Shape::at(input, slot));
    if (box.is_vacant()) return empty_bounds<kDim, float>();
    return in_floats<kDim>(widened(box, kLooseMargin * size_of(box)), shape_.origin);
  }

  /// Of a body, and of another or its image at `shift`.
  static Outlook outlook_of(const Tube<Values>& one, const Hull& its_hull, const Tube<Values>& other,
                            const Hull& others_hull, const Shift<kDim>* shift) {
    if (shift == nullptr)
      return overlap(its_hull.exact(), others_hull.exact()) ? std::min(Shape::judge(one, other), kApart)
                                                            : kApart;
    if (!touches<kDim>(its_hull.exact(), others_hull.exact(), *shift)) return kApart;
    const Outlook outlook = Shape::judge(one, other, Shape::values_of_shift(*shift));
    return outlook > kLastDoubt ? kApart : outlook == kAlwaysTouch ? kAlwaysTouch : kInDoubt;
  }

  /// Calls visit(rank, shift) for the hulls, and the images of hulls, that may overlap `hull`. Returns how
  /// many nodes it looked at.
  template <class Visit>
  std::size_t for_each_neighbour(const Hull& hull, std::vector<Rank>& found, const Visit& visit) const {
    std::size_t nodes = tree_.query(hull, found);
    for (const Rank other : found) __builtin_prefetch(&tubes_[other]);
    for (const Rank other : found) visit(other, nullptr);
    for (const Shift<kDim>& shift : seam_.shifts()) {
      if (!touches<kDim>(hull.exact(), tree_.root().exact(), shift)) continue;
      nodes += tree_.query(Seam<kDim>::reach_of(hull, shift), found);
      for (const Rank other : found) visit(other, &shift);
    }
    return nodes;
  }

  double widest(const Tube<Values>& tube) const { return shape_.widest(tube) + 4.0 * tube.reach; }

  void judge_all(const Input& input);
  void judge_batch(RankPairs batch, Part& part) const;
  void judge_seam(Part& part);
  void move_all(std::span<const Move> moves, PairChanges& changes);
  void revise_outlooks(std::span<const Move> moves, std::size_t index, Repairer& repairer) const;

  const Workers& workers_;
  const Shape& shape_;
  ForecastTable<Shape>& forecasts_;
  Seam<kDim>& seam_;
  Pace& pace_;
  BoxTree<kDim, float> tree_;
  /// By rank, so that neighbours are near in memory.
  std::vector<Tube<Values>> tubes_;
  WatchList<Shape> watch_list_;
  WatchList<Shape> retracted_;
  /// The parts keep the epoch's first pairs that always touch. Repairs have begun and ended these.
  PairChanges resettled_;
  std::vector<PerThread<Part>> parts_;
  std::vector<PerThread<Repairer>> repairers_;
  std::vector<Move> moves_;
  std::vector<Move> departures_;
  /// By rank: a body's index among those that are moving.
  std::vector<std::uint32_t> move_of_;
  std::vector<Rank> on_seam_;
  std::vector<Box<kDim>> boxes_to_sort_;
};

}  // namespace drumbench::detail::fast
