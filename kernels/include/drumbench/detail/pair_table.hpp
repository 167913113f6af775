#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "drumbench/pair.hpp"

namespace drumbench::detail {

/// A hash table from pairs to their place in the contact list. It probes linearly and closes the gap on
/// erasure, so that a steady churn of pairs leaves no tombstones and never makes it rehash.
class PairTable {
 public:
  struct Entry {
    Pair pair{};
    std::uint32_t index = 0;
    /// How many more times the pair has begun than ended. Zero marks a free entry.
    std::uint32_t count = 0;
  };

  /// Makes room for this many pairs in all. Invalidates entries.
  void reserve(std::size_t pairs);

  /// The pair's entry, or the free one where it belongs. Needs a prior reserve().
  Entry& find(Pair pair) { return entries_[position(pair)]; }
  const Entry& find(Pair pair) const { return entries_[position(pair)]; }

  void prefetch(Pair pair) const { __builtin_prefetch(&entries_[home(pair)]); }
  void erase(Entry& entry);
  std::size_t bytes() const;

 private:
  std::size_t home(Pair pair) const { return (pair.key() * 0x9e37'79b9'7f4a'7c15) >> shift_; }
  std::size_t after(std::size_t at) const { return (at + 1) & (entries_.size() - 1); }

  std::size_t position(Pair pair) const {
    std::size_t at = home(pair);
    while (entries_[at].count != 0 && entries_[at].pair != pair) at = after(at);
    return at;
  }

  std::vector<Entry> entries_;
  int shift_ = 0;
};

}  // namespace drumbench::detail
