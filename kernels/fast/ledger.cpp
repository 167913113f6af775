#include "kernels/fast/ledger.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <map>

#include "kernels/common/instruction_set.hpp"
#include "kernels/fast/ledger_repair.hpp"

namespace drumbench::detail::fast {
namespace {

constexpr std::size_t kTubesAhead = 16;

/// Appends the pairs that hang on one gap to `list`. Moves the others to the front, and returns how many.
template <int Dim>
std::size_t take_gaps(Pair* pairs, const Outlook* outlooks, std::size_t count, std::vector<Gap>& list) {
  std::array<Gap, RankPairs::kMaxCount> gaps;
  std::size_t whole = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Pair pair = pairs[whole] = pairs[i];
    gaps[i - whole] = gap_between<Dim>(pair.a, std::countr_zero(outlooks[i] | kApart), pair.b);
    whole += (outlooks[i] & (outlooks[i] - 1)) != 0;
  }
  list.insert(list.end(), gaps.data(), gaps.data() + count - whole);
  return whole;
}

}  // namespace

template <class Shape>
void Ledger<Shape>::sort(const Input& input) {
  if constexpr (Shape::kIsSphere) {
    boxes_to_sort_.resize(input.size());
    for (BoxId slot = 0; slot < input.size(); ++slot)
      boxes_to_sort_[slot] = shape_.bounds(Shape::at(input, slot));
    tree_.sort(boxes_to_sort_, forecasts_.size(), workers_);
  } else {
    tree_.sort(input, forecasts_.size(), workers_);
  }
  pace_.count_sort(tree_.size());
  tubes_.resize(tree_.size());
  move_of_.resize(tree_.size(), kNotMoving);
  // Room for more strays than a steady step has.
  const std::size_t strays = tree_.size() / 16;
  reserve_with_headroom(moves_, strays);
  reserve_with_headroom(departures_, strays / 8);
  for (Repairer& repairer : repairers_) {
    reserve_with_headroom(repairer.neighbours, strays);
    repairer.before.reserve(strays);
    repairer.after.reserve(strays);
  }
}

template <class Shape>
std::size_t Ledger<Shape>::forecast_all(const Input& input, float old_now, float horizon) {
  std::atomic<std::size_t> loose = 0;
  const auto itself = [](std::size_t slot) { return static_cast<BoxId>(slot); };
  const auto take = [shape = shape_, horizon, tubes = tubes_.data(), ranks = tree_.ranks()](
                        std::size_t, BoxId slot, const Forecast<Values>& forecast, float reach) {
    if (slot + kTubesAhead < ranks.size()) __builtin_prefetch(&tubes[ranks[slot + kTubesAhead]].reach, 1);
    tubes[ranks[slot]] = shape.tube(forecast, reach, horizon, slot);
  };
  workers_.split(forecasts_.size(), kSlotsPerThread, [&](std::size_t, std::size_t begin, std::size_t end) {
    loose += run_vectorised([&] {
      return forecasts_.revise(shape_, input, begin, end, itself, old_now, {0.0F, horizon}, take);
    });
  });
  return loose;
}

template <class Shape>
bool Ledger<Shape>::fit(const Input& input) {
  tree_.fit(workers_, [&, tubes = tubes_.data()](Rank rank) { return hull_of(tubes[rank], input); });
  if (seam_.is_open()) return true;
  double most = 0.0;
  for (const Tube<Values>& tube : tubes_) most = std::max(most, widest(tube));
  return seam_.cover(tree_.root(), most);
}

template <class Shape>
void Ledger<Shape>::open(const Input& input, PairChanges& changes) {
  judge_all(input);
  for (const Part& part : parts_) append_in_order(part.always, changes.began);
}

template <class Shape>
void Ledger<Shape>::reopen(const Input& input) {
  watch_list_.forget();
  retracted_.forget();
  judge_all(input);
  watch_list_.remember(shape_, input, workers_);
}

template <class Shape>
void Ledger<Shape>::close(PairChanges& changes) {
  for (Part& part : parts_) {
    append_in_order(part.always, changes.ended);
    part.clear();
  }
  append_in_order(resettled_.began, changes.ended);
  append_in_order(resettled_.ended, changes.began);
  resettled_.began.clear();
  resettled_.ended.clear();
  watch_list_.clear(changes);
  changes.began.swap(changes.ended);
  retracted_.clear(changes);
  changes.began.swap(changes.ended);
}

template <class Shape>
void Ledger<Shape>::judge_all(const Input& input) {
  for (Part& part : parts_) {
    part.clear();
    part.judged = 0;
  }
  tree_.join(workers_, [&](std::size_t part, RankPairs batch) {
    run_vectorised([&] { judge_batch(batch, parts_[part]); });
  });
  judge_seam(parts_[0]);

  std::size_t judged = 0;
  std::size_t always = 0;
  // How many pairs are in doubt swings with the horizon, so every list gets room to spare.
  const std::size_t spare = tree_.size() / 2;
  for (Part& part : parts_) {
    judged += part.judged;
    always += part.always.size();
    watch_list_.add(part);
    reserve_with_headroom(part.whole, part.whole.size() + spare / parts_.size());
    reserve_with_headroom(part.always, part.always.size() + spare / parts_.size());
    if (!Shape::kIsSphere) reserve_with_headroom(part.gaps, part.gaps.size() + spare / parts_.size());
  }
  const std::size_t for_repairs = spare + watch_list_.size() / 4;
  for (WatchList<Shape>* list : {&watch_list_, &retracted_}) {
    if (!Shape::kIsSphere) list->gaps.reserve(list->gaps.size() + for_repairs);
    list->whole.reserve(list->whole.pairs().size() + for_repairs);
    if (!seam_.is_open()) reserve_with_headroom(list->crossings, 2 * watch_list_.crossings.size());
  }
  for (std::vector<Pair>* list : {&resettled_.began, &resettled_.ended}) {
    list->clear();
    reserve_with_headroom(*list, spare);
  }
  watch_list_.gaps.schedule(watch_list_.faces_of(input).size(), parts_[0].gaps);
  const std::size_t touching = always + watch_list_.size() / 2;
  pace_.start_epoch(tree_.size(), touching, judged - touching);
}

template <class Shape>
void Ledger<Shape>::judge_batch(RankPairs batch, Part& part) const {
  std::array<Pair, RankPairs::kMaxCount> always, in_doubt;
  std::array<Outlook, RankPairs::kMaxCount> outlooks;
  std::size_t always_count = 0;
  std::size_t doubts = 0;
  const Tube<Values>* const tubes = tubes_.data();
  DRUMBENCH_COUNT(kOverlapTest, batch.count);
  for (std::size_t i = 0; i < batch.count; ++i) {
    const Tube<Values>& one = tubes[batch.first[i]];
    const Tube<Values>& other = tubes[batch.second[i]];
    const Outlook outlook = Shape::judge(one, other);
    always[always_count] = in_doubt[doubts] = {one.slot, other.slot};
    outlooks[doubts] = outlook;
    always_count += outlook == kAlwaysTouch;
    doubts += outlook - 1 < kLastDoubt;
  }
  const std::size_t whole =
      Shape::kIsSphere ? doubts : take_gaps<kDim>(in_doubt.data(), outlooks.data(), doubts, part.gaps);
  part.keep(std::span(always).first(always_count), std::span(in_doubt).first(whole));
  part.judged += batch.count;
}

template <class Shape>
void Ledger<Shape>::judge_seam(Part& part) {
  std::vector<Rank>& found = repairers_[0].neighbours;
  for (const Shift<kDim>& shift : seam_.shifts().first(seam_.shifts().size() / 2)) {
    if (!touches<kDim>(tree_.root().exact(), tree_.root().exact(), shift)) continue;
    Shift<kDim> back;
    for (int axis = 0; axis < kDim; ++axis) back[axis] = -shift[axis];
    tree_.query(Seam<kDim>::reach_of(tree_.root(), back), on_seam_);
    reserve_with_headroom(on_seam_, tree_.size() / 2);
    for (const Rank one : on_seam_) {
      const Hull hull = tree_.bounds(one);
      tree_.query(Seam<kDim>::reach_of(hull, shift), found);
      part.judged += found.size();
      DRUMBENCH_COUNT(kOverlapTest, found.size());
      for (const Rank other : found) {
        if (other == one) continue;
        part.add(outlook_of(tubes_[one], hull, tubes_[other], tree_.bounds(other), &shift), tubes_[one].slot,
                 tubes_[other].slot, &shift);
      }
    }
  }
  if (!seam_.is_open()) reserve_with_headroom(part.crossings, part.crossings.size());
}

template <class Shape>
void Ledger<Shape>::test_watched(const Input& input, std::size_t tested, PairChanges& changes) {
  watch_list_.test(shape_, input, tested, workers_, changes);
  changes.began.swap(changes.ended);
  retracted_.test(shape_, input, 0, workers_, changes);
  changes.began.swap(changes.ended);
  const std::size_t gaps = watch_list_.gaps.size() + retracted_.gaps.size();
  pace_.count_watched(gaps, watched() - gaps);
}

template <class Shape>
void Ledger<Shape>::validate(const Input& input) const {
  tree_.validate();
  std::map<Pair, int> balance;
  watch_list_.count(input, 1, balance);
  retracted_.count(input, -1, balance);
  for (const Part& part : parts_) {
    for (const Pair pair : part.always) ++balance[Pair::of(pair.a, pair.b)];
  }
  for (const Pair pair : resettled_.began) ++balance[Pair::of(pair.a, pair.b)];
  for (const Pair pair : resettled_.ended) --balance[Pair::of(pair.a, pair.b)];
  std::vector<Rank> found;
  for (BoxId slot = 0; slot < input.size(); ++slot) {
    const auto body = Shape::at(input, slot);
    if (body.is_vacant()) continue;
    require_invariant(contains(hull(slot), in_floats<kDim>(shape_.bounds(body), shape_.origin)),
                      "a body is in its hull");
    for_each_neighbour(hull(slot), found, [&](Rank rank, const Shift<kDim>* shift) {
      const BoxId other = tree_.slot(rank);
      if (other > slot &&
          shape_.touch(body, Shape::at(input, other), shift != nullptr ? *shift : Shift<kDim>{}))
        --balance[{slot, other}];
    });
  }
  for (const auto& entry : balance)
    require_invariant(entry.second == 0, "a pair counts as begun once if it touches, else not at all");
}

template <class Shape>
std::size_t Ledger<Shape>::bytes() const {
  std::size_t total = tree_.bytes() + watch_list_.bytes() + retracted_.bytes() + bytes_of("tubes", tubes_) +
                      bytes_of("work lists", moves_, departures_, move_of_, on_seam_, boxes_to_sort_,
                               resettled_.began, resettled_.ended);
  for (const Part& part : parts_) total += part.bytes();
  for (const Repairer& repairer : repairers_) {
    total += repairer.before.bytes() + repairer.after.bytes() + bytes_of("work lists", repairer.neighbours);
  }
  return total;
}

#define DRUMBENCH_INSTANTIATE(Shape) template class Ledger<Shape>;
DRUMBENCH_FOR_EACH_SHAPE(DRUMBENCH_INSTANTIATE)
#undef DRUMBENCH_INSTANTIATE

}  // namespace drumbench::detail::fast
