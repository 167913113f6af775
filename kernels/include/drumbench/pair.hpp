#pragma once

#include <cstdint>
#include <vector>

#include "drumbench/box.hpp"

namespace drumbench {

// Pairs
//
// A search's output names boxes by their slots. A Pair is a plain value of 8 bytes, to be copied freely.
// PairChanges carries one step's news from a Kernel to a PairList; users of NeighbourSearch never meet it.

/// Two slots, with a < b.
struct Pair {
  BoxId a;
  BoxId b;

  static Pair of(BoxId one, BoxId other) { return one < other ? Pair{one, other} : Pair{other, one}; }

  /// Orders pairs by a, then b.
  std::uint64_t key() const { return std::uint64_t{a} << 32 | b; }

  friend bool operator==(Pair left, Pair right) { return left.key() == right.key(); }
  friend bool operator<(Pair left, Pair right) { return left.key() < right.key(); }
};

static_assert(sizeof(Pair) == 8);

/// What a kernel saw change in one step, in any order. Entries are counted: a pair is in contact while it
/// has begun more often than it has ended, so a kernel may track one pair in several places.
struct PairChanges {
  std::vector<Pair> began;
  std::vector<Pair> ended;
};

}  // namespace drumbench
