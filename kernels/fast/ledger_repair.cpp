// Revising the outlooks of the boxes that strayed. All of a step's strays move at once, so that their
// searches only read the tree and threads can share them.

#include <utility>

#include "kernels/common/operations.hpp"
#include "kernels/common/vectors.hpp"
#include "kernels/fast/ledger.hpp"

namespace drumbench::detail::fast {
namespace {

constexpr std::size_t kMovesPerThread = 64;
constexpr std::size_t kMovesAhead = 4;

}  // namespace

template <int Dim>
std::size_t Ledger<Dim>::repair(Boxes<Dim> boxes, std::span<const BoxId> strays, Clock clock,
                                PairChanges& changes) {
  reserve_with_headroom(moves_, strays.size());
  moves_.resize(strays.size());
  workers_.split(strays.size(), kMovesPerThread, [&](std::size_t, std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      if (i + 2 * kMovesAhead < end) tree_.prefetch_rank(strays[i + 2 * kMovesAhead]);
      if (i + kMovesAhead < end) tree_.prefetch_ancestors(tree_.rank(strays[i + kMovesAhead]));
      moves_[i] = plan_move(boxes, strays[i], clock);
    }
  });

  // A jump takes two moves, out and in, so that the space in between is not searched.
  departures_.clear();
  for (Move& move : moves_) {
    if (overlap(move.from, move.to)) continue;
    departures_.push_back({move.from, empty_bounds<Dim>(), move.tube, move.rank});
    move.from = empty_bounds<Dim>();
  }
  move_all(departures_, changes);
  move_all(moves_, changes);
  return departures_.size();
}

template <int Dim>
typename Ledger<Dim>::Move Ledger<Dim>::plan_move(Boxes<Dim> boxes, BoxId slot, Clock clock) const {
  const Rank rank = tree_.rank(slot);
  const Forecast<Dim> forecast = forecasts_[slot];
  const auto tube = Tube<Dim>::of(forecast, clock.horizon);
  return {tree_.bounds(rank), hull_of(forecast, tube, clock.now, boxes.data(), slot), tube, rank};
}

template <int Dim>
void Ledger<Dim>::move_all(std::span<const Move> moves, PairChanges& changes) {
  if (moves.empty()) return;
  // While they move, boxes hold both hulls, so that two of them find each other at either end.
  for (std::size_t i = 0; i < moves.size(); ++i) {
    if (i + kMovesAhead < moves.size()) tree_.prefetch_ancestors(moves[i + kMovesAhead].rank);
    tree_.replace(moves[i].rank, united(moves[i].from, moves[i].to));
    move_of_[moves[i].rank] = static_cast<std::uint32_t>(i);
  }
  workers_.split(moves.size(), kMovesPerThread, [&](std::size_t part, std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      if (i + 1 < end) tree_.prefetch_ancestors(moves[i + 1].rank);
      revise_outlooks(moves, i, repairers_[part]);
    }
  });
  for (const Move& move : moves) {
    tubes_[move.rank] = move.tube;
    tree_.set_within_ancestors(move.rank, move.to);
    move_of_[move.rank] = kNotMoving;
  }
  for (Repairer& repairer : repairers_) {
    repairer.before.hand_over(retracted_, changes.ended);
    repairer.after.hand_over(watch_list_, changes.began);
    pace_.count_searches(std::exchange(repairer.nodes, 0), std::exchange(repairer.judged, 0));
  }
  pace_.count_repairs(moves.size());
}

template <int Dim>
void Ledger<Dim>::revise_outlooks(std::span<const Move> moves, std::size_t index, Repairer& repairer) const {
  const Move& move = moves[index];
  repairer.nodes += tree_.query(united(move.from, move.to), repairer.neighbours);
  repairer.judged += repairer.neighbours.size();
  for (const Rank other : repairer.neighbours) __builtin_prefetch(&tubes_[other]);
  for (const Rank other : repairer.neighbours) {
    // Of two boxes that both move, the earlier revises their pair.
    if (move_of_[other] <= index) continue;
    const Move* its = move_of_[other] == kNotMoving ? nullptr : &moves[move_of_[other]];
    const Box<Dim> hull = tree_.bounds(other);
    DRUMBENCH_COUNT(kOverlapTest, 2);
    const Outlook before =
        outlook_of(tubes_[move.rank], tubes_[other], overlap(move.from, its != nullptr ? its->from : hull));
    const Outlook after = outlook_of(move.tube, its != nullptr ? its->tube : tubes_[other],
                                     overlap(move.to, its != nullptr ? its->to : hull));
    if (before == after) continue;
    repairer.before.add(before, tree_.slot(move.rank), tree_.slot(other));
    repairer.after.add(after, tree_.slot(move.rank), tree_.slot(other));
  }
}

template std::size_t Ledger<1>::repair(Boxes<1>, std::span<const BoxId>, Clock, PairChanges&);
template std::size_t Ledger<2>::repair(Boxes<2>, std::span<const BoxId>, Clock, PairChanges&);
template std::size_t Ledger<3>::repair(Boxes<3>, std::span<const BoxId>, Clock, PairChanges&);

}  // namespace drumbench::detail::fast
