#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "drumbench/detail/pair_table.hpp"

namespace drumbench::peers {

/// The pairs that a broad phase has proposed, packed so that the exact test can stream through them.
class CandidateSet {
 public:
  CandidateSet() { table_.reserve(0); }

  std::span<const Pair> pairs() const { return pairs_; }

  /// Does nothing if the pair is there.
  void insert(Pair pair);

  /// Moves the last pair into the gap. Does nothing if the pair is not there.
  void erase(Pair pair);

  /// Erases the pairs in [begin, end) that are `stale`.
  template <class Predicate>
  void erase_if(std::size_t begin, std::size_t end, const Predicate& stale) {
    for (std::size_t index = end; index-- > begin;) {
      if (stale(pairs_[index])) erase(pairs_[index]);
    }
  }

 private:
  std::vector<Pair> pairs_;
  detail::PairTable table_;
};

}  // namespace drumbench::peers
