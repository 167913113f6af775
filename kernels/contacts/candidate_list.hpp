#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "drumbench/pair.hpp"
#include "kernels/common/workers.hpp"
#include "kernels/contacts/overlap_filter.hpp"

namespace drumbench::detail {

/// Pairs that may overlap, each with whether it did when last tested. A needless or repeated candidate costs
/// time but does no harm, so a kernel only has to make sure that no overlapping pair is missing.
class CandidateList {
 public:
  /// Adds candidates, as not overlapping so far.
  void add(std::span<const Pair> pairs);

  void reserve(std::size_t size);

  /// Drops every candidate and reports nothing, for a kernel that accounts for them itself.
  void forget() { resize(0); }

  /// Tests every candidate and reports nothing, for candidates whose overlaps have been reported already.
  template <class Bodies>
  void remember(Bodies bodies, const Workers& workers) {
    test(bodies, workers, nullptr);
  }

  /// Drops every candidate. Those that overlapped are reported as ended, which cancels if they are added
  /// again.
  void clear(PairChanges& changes);

  /// Tests every candidate and reports those that began or ceased to overlap. Candidates with a slot past the
  /// end are dropped. The bodies are Boxes or RoundedSpheres.
  template <class Bodies>
  void filter(Bodies bodies, const Workers& workers, PairChanges& changes);

  /// Straight after filter(): drops the candidates that do not overlap.
  void drop_separated();

  /// Straight after filter(): sorts the candidates, so that the filter reads boxes in order, and drops
  /// repeats and those that fail `keep`. Every overlapping pair must pass it.
  template <int Dim, class Keep>
  void tidy(Boxes<Dim> boxes, const Keep& keep, PairChanges& changes) {
    merge_unsorted_tail();
    std::size_t kept = 0;
    Pair previous{0, 0};
    for (const Pair pair : pairs_) {
      const bool repeated = pair == previous;
      if (repeated && overlap(boxes[pair.a], boxes[pair.b])) changes.ended.push_back(pair);
      pairs_[kept] = previous = pair;
      kept += !repeated & keep(pair);
    }
    truncate_and_retest(boxes, kept);
  }

  std::span<const Pair> pairs() const { return pairs_; }
  bool overlapped(std::size_t index) const {
    return (overlapping_[index / kPairsPerWord] >> index % kPairsPerWord & 1) != 0;
  }
  std::size_t added_since_tidy() const { return pairs_.size() - sorted_; }

  /// After filter(): checks that every remembered answer is right.
  template <int Dim>
  void validate(Boxes<Dim> boxes) const;

  std::size_t bytes() const;

 private:
  void set_overlapped(std::size_t index, bool value);
  void resize(std::size_t size);
  void remove(std::size_t index);
  void drop_slots_from(std::size_t slots, PairChanges& changes);
  void merge_unsorted_tail();
  template <class Bodies>
  void test(Bodies bodies, const Workers& workers, PairChanges* changes);
  template <int Dim>
  void truncate_and_retest(Boxes<Dim> boxes, std::size_t size);

  std::vector<Pair> pairs_;
  std::vector<std::uint64_t> overlapping_;
  /// pairs_[0, sorted_) is in order.
  std::size_t sorted_ = 0;
  /// The number of slots at the last filter().
  std::size_t slots_ = 0;
  std::vector<Pair> scratch_;
  /// What the threads after the first have found.
  std::vector<PerThread<PairChanges>> found_;
};

}  // namespace drumbench::detail
