// Revising the outlooks of the bodies that strayed. All of a step's strays move at once, so that their
// searches only read the tree and threads can share them.
#pragma once

#include <utility>

#include "kernels/fast/ledger.hpp"

namespace drumbench::detail::fast {

inline constexpr std::size_t kMovesPerThread = 64;
inline constexpr std::size_t kMovesAhead = 4;

template <class Shape>
std::size_t Ledger<Shape>::forecast_strays(const Input& input, std::span<const BoxId> strays, Clock clock) {
  reserve_with_headroom(moves_, strays.size());
  moves_.resize(strays.size());
  std::atomic<std::size_t> loose = 0;
  const auto take = [&](std::size_t index, BoxId slot, const Forecast<Values>& forecast, float reach) {
    // The past needs no hull.
    const Forecast<Values> from_now{forecast.at(clock.now), forecast.velocity};
    moves_[index].to = hull_of(shape_.tube(from_now, reach, clock.horizon - clock.now, slot), input);
    moves_[index].tube = shape_.tube(forecast, reach, clock.horizon, slot);
  };
  workers_.split(strays.size(), kMovesPerThread, [&](std::size_t, std::size_t begin, std::size_t end) {
    std::size_t were_loose = 0;
    for (std::size_t i = begin; i < end; ++i) {
      were_loose += forecasts_[strays[i]].is_loose();
      moves_[i].rank = tree_.rank(strays[i]);
      tree_.prefetch_ancestors(moves_[i].rank);
      __builtin_prefetch(&move_of_[moves_[i].rank]);
      // Most of its neighbours share its leaf.
      for (Rank rank = moves_[i].rank & ~(kBranches - 1);
           rank < std::min<std::size_t>((moves_[i].rank | (kBranches - 1)) + 1, tubes_.size()); ++rank)
        __builtin_prefetch(&tubes_[rank]);
    }
    const auto stray = [&](std::size_t index) { return strays[index]; };
    loose += forecasts_.revise(shape_, input, begin, end, stray, clock.now, clock, take) - were_loose;
    for (std::size_t i = begin; i < end; ++i) moves_[i].from = tree_.bounds(moves_[i].rank);
  });
  return loose;
}

template <class Shape>
std::optional<std::size_t> Ledger<Shape>::repair(PairChanges& changes) {
  // A jump takes two moves, out and in, so that the space in between is not searched.
  departures_.clear();
  Hull spread = tree_.root();
  double most = 0.0;
  for (Move& move : moves_) {
    spread = united(spread, move.to);
    most = std::max(most, widest(move.tube));
    if (overlap(move.from.exact(), move.to.exact())) continue;
    departures_.push_back({move.from, empty_bounds<kDim, float>(), move.tube, move.rank});
    move.from = empty_bounds<kDim, float>();
  }
  if (!seam_.cover(spread, most)) return std::nullopt;
  move_all(departures_, changes);
  move_all(moves_, changes);
  return departures_.size();
}

template <class Shape>
void Ledger<Shape>::move_all(std::span<const Move> moves, PairChanges& changes) {
  if (moves.empty()) return;
  // While they move, bodies hold both hulls, so that two of them find each other at either end.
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
  const auto hand_over = [&](Entries<kDim>& entries, WatchList<Shape>& list,
                             std::vector<Pair> PairChanges::*kind) {
    list.add(entries);
    append_in_order(entries.always, changes.*kind);
    append_in_order(entries.always, resettled_.*kind);
    entries.clear();
    if (!seam_.is_open()) reserve_with_headroom(entries.crossings, 0);
  };
  for (Repairer& repairer : repairers_) {
    hand_over(repairer.before, retracted_, &PairChanges::ended);
    hand_over(repairer.after, watch_list_, &PairChanges::began);
    pace_.count_searches(std::exchange(repairer.nodes, 0), std::exchange(repairer.judged, 0));
  }
  pace_.count_repairs(moves.size());
}

template <class Shape>
void Ledger<Shape>::revise_outlooks(std::span<const Move> moves, std::size_t index,
                                    Repairer& repairer) const {
  const Move& move = moves[index];
  const auto revise = [&](Rank other, const Shift<kDim>* shift) {
    ++repairer.judged;
    // Of two bodies that both move, the earlier revises their pair.
    if (move_of_[other] <= index) return;
    const Move* its = move_of_[other] == kNotMoving ? nullptr : &moves[move_of_[other]];
    const Hull hull = tree_.bounds(other);
    const Tube<Values>& tube = tubes_[other];
    DRUMBENCH_COUNT(kOverlapTest, 2);
    const Outlook before =
        outlook_of(tubes_[move.rank], move.from, tube, its != nullptr ? its->from : hull, shift);
    const Outlook after = outlook_of(move.tube, move.to, its != nullptr ? its->tube : tube,
                                     its != nullptr ? its->to : hull, shift);
    if (before == after) return;
    repairer.before.add(before, move.tube.slot, tube.slot, shift);
    repairer.after.add(after, move.tube.slot, tube.slot, shift);
  };
  repairer.nodes += for_each_neighbour(united(move.from, move.to), repairer.neighbours, revise);
}

}  // namespace drumbench::detail::fast
