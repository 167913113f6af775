#include "kernels/contacts/candidate_list.hpp"

#include <bit>

#include "kernels/common/checks.hpp"
#include "kernels/common/operations.hpp"
#include "kernels/common/vectors.hpp"
#include "kernels/contacts/sort_pairs.hpp"

namespace drumbench::detail {
namespace {

/// Fewer words than this are filtered sooner than another thread wakes.
constexpr std::size_t kWordsPerThread = 64;

void move_to_end(std::vector<Pair>& from, std::vector<Pair>& to) {
  to.insert(to.end(), from.begin(), from.end());
  from.clear();
}

}  // namespace

void CandidateList::reserve(std::size_t size) {
  reserve_with_headroom(pairs_, size);
  overlapping_.reserve(pairs_.capacity() / kPairsPerWord + 1);
}

void CandidateList::resize(std::size_t size) {
  reserve(size);
  pairs_.resize(size);
  overlapping_.resize((size + kPairsPerWord - 1) / kPairsPerWord);
  if (size % kPairsPerWord != 0) overlapping_.back() &= (std::uint64_t{1} << size % kPairsPerWord) - 1;
  sorted_ = std::min(sorted_, size);
}

void CandidateList::set_overlapped(std::size_t index, bool value) {
  std::uint64_t& word = overlapping_[index / kPairsPerWord];
  const std::size_t bit = index % kPairsPerWord;
  word = (word & ~(std::uint64_t{1} << bit)) | std::uint64_t{value} << bit;
}

void CandidateList::add(std::span<const Pair> pairs) {
  resize(pairs_.size() + pairs.size());
  std::copy_backward(pairs.begin(), pairs.end(), pairs_.end());
}

void CandidateList::clear(PairChanges& changes) {
  for (std::size_t word = 0; word < overlapping_.size(); ++word) {
    for (std::uint64_t bits = overlapping_[word]; bits != 0; bits &= bits - 1) {
      changes.ended.push_back(pairs_[word * kPairsPerWord + std::countr_zero(bits)]);
    }
  }
  resize(0);
}

void CandidateList::remove(std::size_t index) {
  const std::size_t last = pairs_.size() - 1;
  pairs_[index] = pairs_[last];
  set_overlapped(index, overlapped(last));
  sorted_ = std::min(sorted_, index);
  resize(last);
}

void CandidateList::drop_slots_from(std::size_t slots, PairChanges& changes) {
  std::size_t kept = 0;
  std::size_t kept_sorted = 0;
  for (std::size_t index = 0; index < pairs_.size(); ++index) {
    if (pairs_[index].b < slots) {
      pairs_[kept] = pairs_[index];
      set_overlapped(kept++, overlapped(index));
      kept_sorted += index < sorted_;
    } else if (overlapped(index)) {
      changes.ended.push_back(pairs_[index]);
    }
  }
  sorted_ = kept_sorted;
  resize(kept);
}

template <class Bodies>
void CandidateList::test(Bodies bodies, const Workers& workers, PairChanges* changes) {
  slots_ = bodies.size();
  DRUMBENCH_COUNT(kOverlapTest, pairs_.size());
  found_.resize(workers.threads() - 1);
  workers.split(
      overlapping_.size(), kWordsPerThread, [&](std::size_t part, std::size_t begin, std::size_t end) {
        const auto mine =
            pairs().first(std::min(end * kPairsPerWord, pairs_.size())).subspan(begin * kPairsPerWord);
        filter_overlaps(bodies, mine, overlapping_.data() + begin,
                        part == 0 || changes == nullptr ? changes : &found_[part - 1]);
      });
}

template <class Bodies>
void CandidateList::filter(Bodies bodies, const Workers& workers, PairChanges& changes) {
  if (bodies.size() < slots_) drop_slots_from(bodies.size(), changes);
  DRUMBENCH_COUNT(kCandidate, pairs_.size());
  test(bodies, workers, &changes);
  for (PairChanges& found : found_) {
    move_to_end(found.began, changes.began);
    move_to_end(found.ended, changes.ended);
    reserve_with_headroom(found.ended, found.began.capacity() / 2);
  }
}

void CandidateList::drop_separated() {
  // Backwards, so that the candidate that fills a gap has already been looked at.
  for (std::size_t word = overlapping_.size(); word-- != 0;) {
    for (std::uint64_t apart = ~overlapping_[word]; apart != 0;) {
      const int bit = 63 - std::countl_zero(apart);
      apart ^= std::uint64_t{1} << bit;
      if (word * kPairsPerWord + bit < pairs_.size()) remove(word * kPairsPerWord + bit);
    }
  }
}

void CandidateList::merge_unsorted_tail() {
  const std::span<Pair> tail = std::span(pairs_).subspan(sorted_);
  sort_pairs(tail, scratch_);
  reserve_with_headroom(scratch_, tail.size());
  scratch_.assign(tail.begin(), tail.end());
  // From the back, in place: the tail is short, so long runs of the sorted part move at once.
  std::size_t head = sorted_;
  for (std::size_t left = scratch_.size(); left != 0; --left) {
    const Pair next = scratch_[left - 1];
    for (; head != 0 && next < pairs_[head - 1]; --head) pairs_[head + left - 1] = pairs_[head - 1];
    pairs_[head + left - 1] = next;
  }
}

// Testing again is quicker than carrying each answer through the sort.
template <int Dim>
void CandidateList::truncate_and_retest(Boxes<Dim> boxes, std::size_t size) {
  resize(size);
  sorted_ = size;
  DRUMBENCH_COUNT(kOverlapTest, size);
  filter_overlaps(boxes, pairs(), overlapping_.data(), nullptr);
}

template <int Dim>
void CandidateList::validate(Boxes<Dim> boxes) const {
  require_invariant(std::is_sorted(pairs_.begin(), pairs_.begin() + sorted_),
                    "the tidied candidates are sorted");
  for (std::size_t index = 0; index < pairs_.size(); ++index) {
    const Pair pair = pairs_[index];
    require_invariant(pair.a < pair.b && pair.b < boxes.size(), "a candidate is two slots in order");
    require_invariant(overlapped(index) == overlap(boxes[pair.a], boxes[pair.b]),
                      "a candidate remembers whether it overlaps");
  }
}

std::size_t CandidateList::bytes() const {
  std::size_t total = bytes_of("candidates", pairs_, overlapping_, scratch_);
  for (const PairChanges& found : found_) total += bytes_of("work lists", found.began, found.ended);
  return total;
}

#define DRUMBENCH_INSTANTIATE(Dim)                                                        \
  template void CandidateList::test(Boxes<Dim>, const Workers&, PairChanges*);            \
  template void CandidateList::test(RoundedSpheres<Dim>, const Workers&, PairChanges*);   \
  template void CandidateList::filter(Boxes<Dim>, const Workers&, PairChanges&);          \
  template void CandidateList::filter(RoundedSpheres<Dim>, const Workers&, PairChanges&); \
  template void CandidateList::truncate_and_retest(Boxes<Dim>, std::size_t);              \
  template void CandidateList::validate(Boxes<Dim>) const;
DRUMBENCH_INSTANTIATE(1)
DRUMBENCH_INSTANTIATE(2)
DRUMBENCH_INSTANTIATE(3)
#undef DRUMBENCH_INSTANTIATE

}  // namespace drumbench::detail
