#include "kernels/fast/ledger.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <map>

#include "kernels/common/checks.hpp"
#include "kernels/common/operations.hpp"
#include "kernels/common/vectors.hpp"

namespace drumbench::detail::fast {

template <int Dim>
void Ledger<Dim>::sort(Boxes<Dim> boxes) {
  tree_.sort(boxes, forecasts_.size(), workers_);
  tubes_.resize(tree_.size());
  move_of_.resize(tree_.size(), kNotMoving);
  // Room for more strays than a steady step has.
  const std::size_t strays = tree_.size() / 8;
  reserve_with_headroom(moves_, strays);
  reserve_with_headroom(departures_, strays / 8);
  for (Repairer& repairer : repairers_) {
    reserve_with_headroom(repairer.neighbours, strays);
    repairer.before.reserve(strays);
    repairer.after.reserve(strays);
  }
}

template <int Dim>
void Ledger<Dim>::open(Boxes<Dim> boxes, float horizon, PairChanges& changes) {
  start_epoch(boxes, horizon, &changes.began);
}

template <int Dim>
void Ledger<Dim>::reopen(Boxes<Dim> boxes, float horizon) {
  watch_list_.forget();
  retracted_.forget();
  start_epoch(boxes, horizon, nullptr);
  watch_list_.remember(boxes, workers_);
}

template <int Dim>
void Ledger<Dim>::close(PairChanges& changes) {
  if (tree_.size() != 0) judge_all(&changes.ended);
  watch_list_.clear(changes);
  changes.began.swap(changes.ended);
  retracted_.clear(changes);
  changes.began.swap(changes.ended);
}

template <int Dim>
void Ledger<Dim>::start_epoch(Boxes<Dim> boxes, float horizon, std::vector<Pair>* always) {
  tree_.fit(workers_, [&](Rank rank) {
    forecasts_.prefetch(tree_.slot_ahead(rank));
    const BoxId slot = tree_.slot(rank);
    const Forecast<Dim> forecast = forecasts_[slot];
    const auto tube = Tube<Dim>::of(forecast, horizon);
    tubes_[rank] = tube;
    return hull_of(forecast, tube, 0.0F, boxes.data(), slot);
  });
  judge_all(always);
  std::size_t judged = 0;
  std::size_t overlapping = 0;
  for (const Part& part : parts_) {
    judged += part.judged;
    overlapping += part.always_count + (part.gaps.size() + part.open.size()) / 2;
  }
  // The share of uncertain pairs swings with the horizon, so room is made for all.
  const std::size_t room = judged + tree_.size() / 2;
  watch_list_.reserve(room, room / 2);
  retracted_.reserve(room / 4, room / 4);
  for (Part& part : parts_) {
    watch_list_.gaps.add(part.gaps);
    watch_list_.whole.add(part.open);
    reserve_with_headroom(part.gaps, room / parts_.size());
    reserve_with_headroom(part.open, room / 2 / parts_.size());
  }
  watch_list_.gaps.schedule(faces_of(boxes).size());
  pace_.start_epoch(Dim, tree_.size(), overlapping, judged - overlapping);
}

template <int Dim>
void Ledger<Dim>::judge_all(std::vector<Pair>* always) {
  for (Part& part : parts_) {
    part.clear();
    part.judged = part.always_count = 0;
  }
  tree_.join(workers_,
             [&](std::size_t part, RankPairs batch) { judge_batch(batch, always != nullptr, parts_[part]); });
  if (always == nullptr) return;
  for (const Part& part : parts_) always->insert(always->end(), part.always.begin(), part.always.end());
}

template <int Dim>
void Ledger<Dim>::judge_batch(RankPairs batch, bool list_always, Part& part) const {
  std::array<std::uint32_t, RankPairs::kMaxCount> always, uncertain;
  std::size_t always_count = 0;
  std::size_t uncertain_count = 0;
  const Tube<Dim>* tubes = tubes_.data();
  DRUMBENCH_COUNT(kOverlapTest, batch.count);
  for (std::uint32_t i = 0; i < batch.count; ++i) {
    const Prospects prospects = judge(tubes[batch.first[i]], tubes[batch.second[i]]);
    always[always_count] = uncertain[uncertain_count] = i;
    always_count += prospects.always_overlap;
    uncertain_count += prospects.may_overlap != prospects.always_overlap;
  }
  watch(batch, std::span(uncertain).first(uncertain_count), part);
  if (list_always) {
    for (std::size_t i = 0; i < always_count; ++i) part.always.push_back(tree_.slots_of(batch, always[i]));
  }
  part.judged += batch.count;
  part.always_count += always_count;
}

template <int Dim>
void Ledger<Dim>::watch(RankPairs batch, std::span<const std::uint32_t> uncertain, Part& part) const {
  std::array<Gap, RankPairs::kMaxCount> gaps;
  std::array<std::uint32_t, RankPairs::kMaxCount> open;
  std::size_t gap_count = 0;
  std::size_t open_count = 0;
  DRUMBENCH_COUNT(kOverlapTest, uncertain.size());
  for (const std::uint32_t i : uncertain) {
    const Rank one = batch.first[i];
    const Rank other = batch.second[i];
    const std::uint32_t faces = doubtful_faces(tubes_[one], tubes_[other]);
    const bool several = (faces & (faces - 1)) != 0;
    gaps[gap_count] = gap_between<Dim>(tree_.slot(one), std::countr_zero(faces), tree_.slot(other));
    open[open_count] = i;
    gap_count += !several;
    open_count += several;
  }
  part.gaps.insert(part.gaps.end(), gaps.data(), gaps.data() + gap_count);
  for (std::size_t i = 0; i < open_count; ++i) part.open.push_back(tree_.slots_of(batch, open[i]));
}

template <int Dim>
void Ledger<Dim>::test_watched(Boxes<Dim> boxes, std::size_t tested, PairChanges& changes) {
  watch_list_.test(boxes, tested, workers_, changes);
  changes.began.swap(changes.ended);
  retracted_.test(boxes, 0, workers_, changes);
  changes.began.swap(changes.ended);
  const std::size_t gaps = watch_list_.gaps.size() + retracted_.gaps.size();
  pace_.count_watched(gaps, watched() - gaps);
}

template <int Dim>
void Ledger<Dim>::validate(Boxes<Dim> boxes) const {
  tree_.validate();
  std::map<Pair, int> balance;
  for (const Pair pair : watch_list_.validate(boxes)) ++balance[pair];
  for (const Pair pair : retracted_.validate(boxes)) --balance[pair];
  std::vector<Rank> neighbours;
  for (BoxId slot = 0; slot < boxes.size(); ++slot) {
    require_invariant(boxes[slot].is_vacant() || contains(hull(slot), boxes[slot]), "a box is in its hull");
    tree_.query(hull(slot), neighbours);
    for (const Rank other : neighbours) {
      const Pair pair{slot, tree_.slot(other)};
      if (pair.b <= pair.a) continue;
      require_invariant(pair.b < boxes.size(), "a slot past the end has no hull");
      const int missing = int{overlap(boxes[pair.a], boxes[pair.b])} -
                          int{judge(tubes_[tree_.rank(slot)], tubes_[other]).always_overlap};
      if (missing != 0) balance[pair] -= missing;
    }
  }
  for (const auto& entry : balance) {
    require_invariant(entry.second == 0, "a pair counts as begun once if it overlaps, else not at all");
  }
}

template <int Dim>
std::size_t Ledger<Dim>::bytes() const {
  std::size_t total = tree_.bytes() + watch_list_.bytes() + retracted_.bytes() + bytes_of("tubes", tubes_) +
                      bytes_of("work lists", moves_, departures_, move_of_);
  for (const Part& part : parts_) total += part.bytes();
  for (const Repairer& repairer : repairers_) {
    total += repairer.before.bytes() + repairer.after.bytes() + bytes_of("work lists", repairer.neighbours);
  }
  return total;
}

template class Ledger<1>;
template class Ledger<2>;
template class Ledger<3>;

}  // namespace drumbench::detail::fast
